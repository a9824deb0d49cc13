"""Exporting a revision as the book, flat tables, a department file or a bundle."""
