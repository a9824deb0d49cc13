"""Determinant patterns that leave a code's call type in doubt."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, product

from runcards.engine.document import Document
from runcards.engine.document.glossary import CallTypeGlossary
from runcards.engine.document.patterns import ANY, Claim, Pattern, sample_codes
from runcards.engine.findings import Finding, Severity


def tied_patterns(document: Document) -> Iterator[Finding]:
    """Yield an error for each two patterns of different call types that match a code equally well, and best."""
    if not any(entry.patterns for entry in document.call_types):
        return
    glossary = CallTypeGlossary.of(document.call_types)
    for first, second in _rivals(glossary.patterns.claims):
        if code := _tied_code(glossary, first.pattern, second.pattern):
            if first.pattern == second.pattern:
                message = (
                    f"{first.call_type} and {second.call_type} both have the pattern {first.pattern}, so the code "
                    f"{code} could mean either. Take it off one of them."
                )
            else:
                message = (
                    f"The code {code} could mean {first.call_type} ({first.pattern}) or {second.call_type} "
                    f"({second.pattern}), since those patterns have equally many fixed characters. "
                    f"{_remedy(first.pattern, second.pattern)}"
                )
            yield Finding(Severity.ERROR, "tied_patterns", message, "call_types", second.call_type)


def _rivals(claims: Sequence[Claim]) -> Iterator[tuple[Claim, Claim]]:
    """Yield the pairs of equal rank and different call types, except those that fix different protocols."""
    by_protocol: dict[str, list[Claim]] = {}
    for claim in claims:
        by_protocol.setdefault(claim.pattern.protocol, []).append(claim)
    general = by_protocol.pop(ANY, [])
    pairs = chain(
        combinations(general, 2),
        *(chain(product(general, group), combinations(group, 2)) for group in by_protocol.values()),
    )
    for first, second in pairs:
        if first.call_type != second.call_type and first.pattern.rank == second.pattern.rank:
            yield first, second


def _tied_code(glossary: CallTypeGlossary, first: Pattern, second: Pattern) -> Pattern | None:
    """Return a code that both patterns match and nothing more specific wins, or None."""
    shared = first.overlap(second)
    if shared is None:
        return None
    for code in sample_codes(shared, glossary.determinants):
        winner = glossary.claim(str(code))
        if winner and winner.pattern.rank == first.rank:
            return code
    return None


def _remedy(first: Pattern, second: Pattern) -> str:
    shared = first.overlap(second)
    if shared and shared.rank > first.rank:
        return f"Add the pattern {shared} to the call type that should win."
    return "Change one of them."
