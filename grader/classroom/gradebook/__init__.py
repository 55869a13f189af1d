"""The instructor's spreadsheets, and final marks."""
