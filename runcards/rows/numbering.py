from django.db.models import Max

from departments.models import Department
from runcards.models import Rule


def next_rule_number(department: Department) -> int:
    """Never one that any revision has had, so that "rule 7" means one rule for good. Hold the drafts lock."""
    used = Rule.history.filter(revision__department=department)
    return (used.aggregate(last=Max("number"))["last"] or 0) + 1
