"""The way in: `Grader`, and the order in which things run."""
