"""Uploading a file, correcting how it is read, and importing it."""

from importing.admin import views

__all__ = ["views"]
