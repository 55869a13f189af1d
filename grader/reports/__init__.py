"""Stage 6: a result, written out for a reader."""
