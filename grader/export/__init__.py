"""Copies of a course for other machines: for students, for Gradescope, for workers."""
