"""What a student handed in, read as text and never run."""
