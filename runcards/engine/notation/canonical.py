"""The form that snapshots store. It is read back by exact codes alone, so no other name can change its meaning."""

import re
from collections.abc import Container

from runcards.engine.notation.terms import Item, Term
from runcards.engine.notation.tokens import QUOTED, quote, unquote
from runcards.engine.resources import EVERYTHING, Assignment, Catalog, Kind, Requirement

NOTHING = "NONE"
# Codes that would read as part of the grammar. "2X" looks like "two times".
KEYWORDS = frozenset({"all", "and", "assignment", "class", "none", "or", "x"})
PLAIN_CLASS = r"[A-Za-z0-9(][A-Za-z0-9()/-]*(?: [A-Za-z0-9()/-]+)*"
CLASS = re.compile(rf"Class (?:({QUOTED})|({PLAIN_CLASS}))(?: \+ (?=.)|\Z)")
TERM = rf"(?:([0-9]{{1,2}})([A-Za-z]+)|(?:([0-9]{{1,2}}) )?({QUOTED}))"
CHOICE = rf"{TERM}(?: or {TERM})*"
REQUIREMENT = re.compile(rf"(?P<body>{EVERYTHING}|{CHOICE}|\({CHOICE}\))(?: (?=.)|\Z)")


def print_assignment(assignment: Assignment, catalog: Catalog) -> str:
    """Return notation that parses back to this assignment, whatever the classes are called."""
    parts = [f"Class {code if re.fullmatch(PLAIN_CLASS, code) else quote(code)}" for code in assignment.classes]
    if assignment.requirements:
        parts.append(" ".join(_requirement(requirement, catalog) for requirement in assignment.requirements))
    return " + ".join(parts) or NOTHING


def read_canonical(text: str, catalog: Catalog, classes: Container[str]) -> list[Item] | None:
    """Return the items of text that is in printed form, or None if it is in any other."""
    if text == NOTHING:
        return []
    items = []
    position = 0
    while match := CLASS.match(text, position):
        code = unquote(match[1]) if match[1] else match[2]
        if code not in classes:
            return None
        items.append(Item((Term(f"Class {code}", code, is_class=True),), optional=False))
        position = match.end()
    while match := REQUIREMENT.match(text, position):
        terms = _read_terms(match["body"], catalog)
        if not terms:
            return None
        items.append(Item(terms, optional=match["body"].startswith("(")))
        position = match.end()
    return items if position == len(text) else None


def _read_terms(text: str, catalog: Catalog) -> tuple[Term, ...]:
    if text == EVERYTHING:
        return (Term(text, None),)
    terms = []
    for match in re.finditer(TERM, text):
        digits = match[1] or match[3]
        code = match[2] or unquote(match[4])
        if code not in catalog or (match[2] and not _can_glue(int(digits), code, catalog)):
            return ()
        terms.append(Term(match[0], code, int(digits) if digits else None))
    return tuple(terms)


def _requirement(requirement: Requirement, catalog: Catalog) -> str:
    if requirement.is_everything:
        return EVERYTHING
    text = " or ".join(_term(requirement.count, code, catalog) for code in requirement.options)
    return f"({text})" if requirement.optional else text


def _term(count: int, code: str, catalog: Catalog) -> str:
    if count == 1 and catalog[code].kind is Kind.UNIT:
        # Left bare, it would be read as a class of the same name.
        return quote(code)
    return f"{count}{code}" if _can_glue(count, code, catalog) else f"{count} {quote(code)}"


def _can_glue(count: int, code: str, catalog: Catalog) -> bool:
    """Return whether the count and the code can be printed as one word, as in 2E, and still be read back."""
    return code.isascii() and code.isalpha() and code.lower() not in KEYWORDS and not catalog.spelled(f"{count}{code}")
