"""What the messages about the ground share."""

from collections.abc import Iterable, Iterator, Sequence

from runcards.engine.checks.messages import first_few, warning
from runcards.engine.findings import Finding

# One redrawn border often mends several, so a longer list would not help.
MAX_REPORTED = 10


def worst_few(findings: Sequence[Finding], others: str) -> Iterator[Finding]:
    """Yield the first few findings, and one that counts the rest. `others` has `{count}` and `{names}`."""
    rest = findings[MAX_REPORTED:]
    if len(rest) < 2:
        yield from findings
        return
    yield from findings[:MAX_REPORTED]
    message = others.format(count=f"{len(rest):,}", names=first_few(finding.key for finding in rest))
    yield warning(rest[0].code, message, rest[0].section, rest[0].key)


def street_words(names: Iterable[str]) -> str:
    """Return the first few streets that have a name, or say that none has."""
    return first_few(filter(None, names)) or "streets with no name"


def position_words(longitude: float, latitude: float) -> str:
    return f"{latitude:.5f}, {longitude:.5f}"
