"""Stage 1: what the instructor wrote, read and validated."""
