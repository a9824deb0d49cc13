"""Files as people save them, read as rows of text. Every import uses this, and docs/imports.md gives its limits."""
