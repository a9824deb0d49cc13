"""The admin's Dispatch pages. Importing a module adds its pages to the site."""

from incidents.admin import try_call

__all__ = ["try_call"]
