"""`satgrade init`: a course of one's own, from some exercises of another. `make.py` has the steps."""
