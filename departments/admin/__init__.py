"""The bases that scope and audit every admin page, and the pages for departments, stations, people and keys."""
