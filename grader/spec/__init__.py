"""What the instructor wrote, read and validated."""
