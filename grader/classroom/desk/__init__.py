"""Marking a graded class by hand, a change at a time, while others do the same. `review/` is its web page.

Each change is an edit of the adjustments. The marks, their history and the class's files follow from those.
"""
