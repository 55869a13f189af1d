"""A class's marks, written out for its readers."""
