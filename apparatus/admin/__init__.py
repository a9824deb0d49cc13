from apparatus.admin import home, kinds, status, units

__all__ = ["home", "kinds", "status", "units"]
