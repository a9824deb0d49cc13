"""The determinant codes that get another call type when a policy's patterns change."""

from dataclasses import dataclass

from runcards.engine.document.glossary import CallTypeGlossary
from runcards.engine.document.patterns import ANY, Pattern, sample_codes
from runcards.engine.names import listed
from runcards.engine.policy.compiled import Policy

EVERY_CODE = Pattern(ANY, ANY, ANY, ANY)
MAX_EXAMPLES = 3


@dataclass(frozen=True, slots=True)
class CodeChange:
    """Codes that move from one call type to another. A call type is blank in a policy that refuses them."""

    old: str
    new: str
    # The pattern that matches them in each policy. It is blank where they are refused, or listed as exact codes.
    old_pattern: str
    new_pattern: str
    examples: tuple[str, ...]

    @property
    def sentence(self) -> str:
        old, new = _with_pattern(self.old, self.old_pattern), _with_pattern(self.new, self.new_pattern)
        codes = f"A call coded {listed(self.examples, 'or')}"
        if not self.new:
            return f"{codes} will be refused. It was {old}."
        if not self.old:
            return f"{codes} is now {new}. It was refused."
        return f"{codes} is now {new}, not {old}."


def code_changes(before: Policy, after: Policy) -> list[CodeChange]:
    """Return every way in which patterns give a code another call type, each with example codes.

    A call type that is renamed and keeps its old name as an alias is the same call type.
    """
    was, now = (CallTypeGlossary.of(policy.document.call_types) for policy in (before, after))
    if not (was.patterns.claims or now.patterns.claims):
        return []
    examples: dict[tuple[str, str, str, str], list[str]] = {}
    for code in map(str, sample_codes(EVERY_CODE, [*was.determinants, *now.determinants])):
        old, new = was.find(code) or "", now.find(code) or ""
        old_pattern, new_pattern = (str(claim.pattern) if claim else "" for claim in (was.claim(code), now.claim(code)))
        is_same = bool(old and new) and now.named(old) == new
        if (old_pattern or new_pattern) and not is_same:
            examples.setdefault((old, new, old_pattern, new_pattern), []).append(code)
    return [CodeChange(*change, tuple(codes[:MAX_EXAMPLES])) for change, codes in sorted(examples.items())]


def _with_pattern(call_type: str, pattern: str) -> str:
    return f"{call_type} by the pattern {pattern}" if pattern else call_type
