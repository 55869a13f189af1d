"""`satgrade review`: the pages in which people mark a class. `desk/` does the marking, and this shows it."""
