"""Any file as rows of text under named columns. docs/chiefs/files.md gives the limits."""
