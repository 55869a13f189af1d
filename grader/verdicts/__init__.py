"""Stage 4: whether an answer is right, and if not, the smallest way to show it."""
