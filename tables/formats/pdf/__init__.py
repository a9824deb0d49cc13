"""A PDF holds only letters and lines at positions. These modules rebuild its paragraphs and tables."""
