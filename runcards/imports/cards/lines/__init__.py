"""Reading the lines of a cell that the notation cannot: towns, brackets, changes of quarters and instructions."""
