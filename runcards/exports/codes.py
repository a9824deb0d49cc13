"""Determinant codes and patterns, in the order in which they are tried."""

from runcards.engine.document.patterns import Claim, PatternIndex, read_code
from runcards.engine.policy import Policy
from runcards.exports.parts import Chapter, Grid

HOW_MATCHED = (
    "Read down the table: the first row that matches the code gives the call type.",
    "A code is a protocol, a level and a determinant, and may end in a suffix letter. Leading zeros and dashes mean "
    "nothing, so 10D02 is 10-D-2, and Ω is O. A star stands for a whole part: 17-D-1* is 17-D-1 with any suffix or "
    "none, and never 17-D-10. A row with no star matches only that very code.",
)


def determinants(policy: Policy) -> list[Claim]:
    """Return the codes that call types go by, and then their patterns, so that the first to match a code wins it."""
    call_types = policy.document.call_types
    labels = (
        (read_code(label), entry.name)
        for entry in call_types
        for label in (entry.name, entry.code, *(alias.label for alias in entry.aliases))
    )
    exact = sorted({Claim(code, name) for code, name in labels if code}, key=_numerically)
    claims = sorted(PatternIndex((entry.name, entry.patterns) for entry in call_types).claims, key=_numerically)
    return list(dict.fromkeys([*exact, *sorted(claims, key=lambda claim: claim.pattern.rank, reverse=True)]))


def determinant_codes(policy: Policy) -> Chapter:
    rows = [[str(claim.pattern), claim.call_type] for claim in determinants(policy)]
    return Chapter("Determinant codes", HOW_MATCHED, [Grid("", [("Code or pattern", 1), ("Call type", 3)], rows)])


def _numerically(claim: Claim) -> list[str]:
    return [part.rjust(3) for part in claim.pattern]
