"""A platform's download, read into students and their files."""
