from apparatus.admin import kinds, status, units

__all__ = ["kinds", "status", "units"]
