"""What the checks' messages share."""

from collections.abc import Iterable

from runcards.engine.calls import Facts
from runcards.engine.findings import Finding, Severity
from runcards.engine.names import listed
from runcards.engine.notation.hours import DAY, DAY_NAMES
from runcards.engine.policy import Policy

MAX_NAMED = 4


def warning(code: str, message: str, section: str, key: str = "") -> Finding:
    return Finding(Severity.WARNING, code, message, section, key)


def some(names: Iterable[str], conjunction: str = "and") -> str:
    """ "A, B, C, D and 12 more"."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - MAX_NAMED
    return listed([*distinct[:MAX_NAMED], f"{more} more"] if more > 1 else distinct, conjunction)


def call_words(policy: Policy, call: Facts) -> str:
    """ "Business Alarm at a site tagged school on Monday at 07:00". The time is given only where it matters."""
    day, minute = divmod(call.minute, DAY)
    timed = call.minute or any(rule.hours for rule in policy.rule_index.matching(call.call_type, call))
    clauses = (
        ("in {}", call.zones),
        ("at a site tagged {}", call.site_tags),
        ("in occupancy {}", call.occupancies),
        ("with {}", call.conditions),
        ("in {} mode", call.modes),
        ("on {}", [f"{DAY_NAMES[day].title()} at {minute // 60:02}:{minute % 60:02}"] if timed else []),
    )
    return " ".join([call.call_type, *(clause.format(listed(names)) for clause, names in clauses if names)])
