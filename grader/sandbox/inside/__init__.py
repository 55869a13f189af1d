"""The code that runs in the student's process.

It is imported there as a top-level package, so it uses relative imports and the standard library
alone. Nothing in it is trusted once a submission has been loaded.
"""
