"""A department's audit trail: every history table and every registered log, as one list."""

from departments.trail.differences import register_parts, register_words
from departments.trail.logs import Entry, Log, fold_additions, register_log

__all__ = ["Entry", "Log", "fold_additions", "register_log", "register_parts", "register_words"]
