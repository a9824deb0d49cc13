"""Past calls held against a policy: the audit, what a draft would have done, and a first draft."""
