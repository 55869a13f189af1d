"""From a submission to its marks. Start at `exercise.py`; docs/grading.md has the rules that it numbers."""
