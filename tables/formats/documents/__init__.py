"""Whole documents, as paragraphs and rows, and the tables and lists among them."""
