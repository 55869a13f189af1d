"""`satgrade new --from`: a whole exercise from one annotated solution. `make.py` has the steps."""
