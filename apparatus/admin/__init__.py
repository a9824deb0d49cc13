"""The fleet's admin pages. Importing a module registers its pages."""

from apparatus.admin import aid, home, kinds, status, units

__all__ = ["aid", "home", "kinds", "status", "units"]
