"""Small edits to a syntax tree. The audit makes them to spoil the reference, and rule 4 to put a task right.

No mutation library fits: cosmic-ray's parser does not read `match`, and mutmut offers its operators
only through its own test runner and configuration.
"""
