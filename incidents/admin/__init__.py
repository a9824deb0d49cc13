"""The admin's Dispatch pages. Importing a module adds its pages to the site."""

from incidents.admin import notifications, try_call

__all__ = ["notifications", "try_call"]
