"""Files as people save them, read as rows of text. Every import uses this, and docs/files.md gives its limits."""
