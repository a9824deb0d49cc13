"""Numbering new rules."""

from django.db.models import Max

from departments.models import Department
from runcards.models import Rule


def next_rule_number(department: Department) -> int:
    """Return a number that no rule of the department has ever had, so that "rule 7" always means the same rule.

    The caller must hold the drafts lock.
    """
    used = Rule.history.filter(revision__department=department)
    return (used.aggregate(last=Max("number"))["last"] or 0) + 1
