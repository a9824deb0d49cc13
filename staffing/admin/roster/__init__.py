"""The pages of the named roster."""

from staffing.admin.roster import leave, personnel, postings

__all__ = ["leave", "personnel", "postings"]
