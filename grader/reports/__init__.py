"""One result, written out for a reader."""
