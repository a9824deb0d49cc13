"""A department's CAD history: storing it, and the audit, what-if and first draft that read it."""
