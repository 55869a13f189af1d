"""A class folder's record of its final marks: whose they are, what they rest on, and how they have moved."""
