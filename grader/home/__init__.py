"""What `python check.py` does in a handout.

It starts before any package is installed, so the engine is imported only once `install.provide` has run.
"""
