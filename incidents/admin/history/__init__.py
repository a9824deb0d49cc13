"""The pages on imported history: the audit, what if, the first draft, travel times, and CAD's names."""

from incidents.admin.history import audit, exports, first_draft, travel, what_if

__all__ = ["audit", "exports", "first_draft", "travel", "what_if"]
