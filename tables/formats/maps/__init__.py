"""Maps of every format, each read as a sheet with a row for every feature."""
