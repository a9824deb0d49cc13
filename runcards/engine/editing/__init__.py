"""Comparing, merging and renaming the entries of documents, and running a faulty draft."""
