"""Uploading a file, correcting how it is read, and importing it."""

from departments.admin.imports import views

__all__ = ["views"]
