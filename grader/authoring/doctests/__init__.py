"""Running the doctests of a sheet, or of a solution, in a process of their own."""
