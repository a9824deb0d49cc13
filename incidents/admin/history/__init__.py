"""The pages on imported history: the audit, what if, the first draft, and CAD's names."""

from incidents.admin.history import audit, exports, first_draft, what_if

__all__ = ["audit", "exports", "first_draft", "what_if"]
