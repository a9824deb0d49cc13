"""The Staffing tab: a revision's staffing standards."""
