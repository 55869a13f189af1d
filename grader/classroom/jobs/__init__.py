"""Grading what has changed, on this machine or on several, and storing the results."""
