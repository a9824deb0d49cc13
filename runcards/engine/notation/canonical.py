"""The form that snapshots store. It is read back by exact codes alone, so no other name can change its meaning."""

import re
from collections.abc import Container, Iterable
from dataclasses import replace

from runcards.engine.notation.terms import STATION, Choices, Item, Term
from runcards.engine.notation.tokens import QUOTED, quote, unquote
from runcards.engine.resources import (
    EVERYTHING,
    UNQUALIFIED,
    Assignment,
    Catalog,
    Kind,
    NoUnits,
    Qualifiers,
    Requirement,
)

NOTHING = "NONE"
NO_UNITS = {NOTHING: None, **{f"{NOTHING} ({meaning})": meaning for meaning in NoUnits}}
# Codes that would read as part of the grammar. "2X" looks like "two times".
KEYWORDS = frozenset({"all", "and", "assignment", "class", "none", "or", "x"})
PLAIN_CLASS = r"[A-Za-z0-9(][A-Za-z0-9()/-]*(?: [A-Za-z0-9()/-]+)*"
CLASS = re.compile(rf"Class (?:({QUOTED})|({PLAIN_CLASS}))(?: \+ (?=.)|\Z)")
TERM = rf"(?:([0-9]{{1,2}})([A-Za-z]+)|(?:([0-9]{{1,2}}) )?({QUOTED}))"
CHOICE = rf"{TERM}(?: or {TERM})*"
REQUIREMENT = re.compile(rf"(?P<body>{EVERYTHING}|{CHOICE}|\({CHOICE}\))(?: (?=.)|\Z)")
PLAIN_CODE = r"[A-Z][A-Z0-9-]*"
CODE = rf"(?:{PLAIN_CODE}|{QUOTED})"
SOURCE = rf"(?:station:? {STATION}|{CODE})"
# A number after "or" starts the next term, so each station has its own "station".
QUALIFIED_TERM = re.compile(
    TERM + rf"(?: from:? (?P<sources>{SOURCE}(?: or {SOURCE})*))?"
    rf"(?: carrying:? (?P<carrying>{CODE}(?: and {CODE})*))?"
    r"(?P<apart> from:? different stations)?"
    r"(?: within:? (?P<time>[1-9][0-9]{0,5}) (?P<unit>min|sec))?"
    rf"(?: to cover:? station:? (?P<covers>{STATION}))?"
    rf"(?: as:? (?P<role>{QUOTED}))?"
    # Left bare, it would be read as a class called Emergency.
    r"(?: driving:? (?P<response>emergency|non-emergency))?"
)
JOINT = re.compile(r" (or|with|else):? ")
SEPARATOR = re.compile(r", (?=.)|\Z")
WORD = re.compile(rf"{QUOTED}|(?<= )(from|carrying|within|to cover|as|driving|with|else|station)(?= ([^ ,)]+))")


def print_assignment(assignment: Assignment, catalog: Catalog) -> str:
    """Return notation that parses back to this assignment, whatever the classes are called."""
    parts = [f"Class {code if re.fullmatch(PLAIN_CLASS, code) else quote(code)}" for code in assignment.classes]
    if assignment.places:
        parts.append(Printer(catalog).places(assignment.places))
    return " + ".join(parts) or (f"{NOTHING} ({assignment.no_units})" if assignment.no_units else NOTHING)


class Printer:
    """Writes requirements in the stored form."""

    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog

    def places(self, requirements: Iterable[Requirement]) -> str:
        """Return the requirements in the order given, with commas between them if any says more."""
        requirements = tuple(requirements)
        texts = []
        for requirement in requirements:
            if requirement.choices:
                text = " else ".join(" with ".join(map(self._place, choice)) for choice in requirement.choices)
            else:
                text = self._place(requirement)
            texts += [f"({text})" if requirement.optional else text] * (requirement.count if requirement.choices else 1)
        if all(requirement.is_plain for requirement in requirements):
            return " ".join(texts)
        return _with_colons(", ".join(texts), self.catalog)

    def term(self, count: int, code: str) -> str:
        if count == 1 and self.catalog[code].kind is Kind.UNIT:
            # Left bare, it would be read as a class of the same name.
            return quote(code)
        return f"{count}{code}" if _can_glue(count, code, self.catalog) else f"{count} {quote(code)}"

    def job(self, role: str) -> str:
        return quote(role)

    def driving(self, response_type: str) -> str:
        return f"driving {response_type}"

    def _place(self, requirement: Requirement) -> str:
        if requirement.is_everything:
            return EVERYTHING
        terms = [self.term(requirement.count, code) for code in requirement.options]
        if requirement.is_plain:
            return " or ".join(terms)
        qualifiers = requirement.qualifiers
        # These go on each side of "or", where they would otherwise have two meanings.
        each = ""
        if sources := [*map(_code, qualifiers.agencies), *(f"station {number}" for number in qualifiers.stations)]:
            each += f" from {' or '.join(sources)}"
        if qualifiers.carrying:
            each += f" carrying {' and '.join(map(_code, qualifiers.carrying))}"
        words = [" or ".join(term + each for term in terms)]
        if qualifiers.apart:
            words.append("from different stations")
        if seconds := qualifiers.within_seconds:
            words.append(f"within {seconds} sec" if seconds % 60 else f"within {seconds // 60} min")
        if qualifiers.covers:
            words.append(f"to cover station {qualifiers.covers}")
        if qualifiers.role:
            words.append(f"as {self.job(qualifiers.role)}")
        if qualifiers.response_type:
            words.append(self.driving(qualifiers.response_type))
        return " ".join(words)


class PaperPrinter(Printer):
    """Writes requirements as on a paper card, without the quotes and words that only the stored form needs."""

    def term(self, count: int, code: str) -> str:
        return code if count == 1 and self.catalog[code].kind is Kind.UNIT else f"{count}{code}"

    def job(self, role: str) -> str:
        return role if role.isalpha() and role.isupper() else super().job(role)

    def driving(self, response_type: str) -> str:
        return super().driving(response_type) if self.catalog.spelled(response_type) else response_type


def read_canonical(text: str, catalog: Catalog, classes: Container[str]) -> list[Item | Choices] | None:
    """Return the items of text that is in printed form, or None if it is in any other."""
    if text in NO_UNITS:
        return []
    items: list[Item | Choices] = []
    position = 0
    while match := CLASS.match(text, position):
        code = unquote(match[1]) if match[1] else match[2]
        if code not in classes:
            return None
        items.append(Item((Term(f"Class {code}", code, is_class=True),), optional=False))
        position = match.end()
    places = _read_plain(text[position:], catalog)
    if places is None:
        places = _read_qualified(text[position:], catalog)
    return None if places is None else items + places


def _read_plain(text: str, catalog: Catalog) -> list[Item | Choices] | None:
    """Return the items of text that has only counts and codes, or None."""
    items: list[Item | Choices] = []
    position = 0
    while match := REQUIREMENT.match(text, position):
        body = match["body"]
        read = [_read_term(term, catalog) for term in re.finditer(TERM, body)]
        if None in read:
            return None
        terms = tuple(filter(None, read)) or (Term(EVERYTHING, None),)
        items.append(Item(terms, optional=body.startswith("(")))
        position = match.end()
    return items if position == len(text) else None


def _read_qualified(text: str, catalog: Catalog) -> list[Item | Choices] | None:
    """Return the items of text in which some place says more, or None."""
    items = []
    position = 0
    while position < len(text):
        item, position = _read_item(text, position, catalog)
        separator = SEPARATOR.match(text, position)
        if item is None or separator is None:
            return None
        items.append(item)
        position = separator.end()
    is_plain = all(isinstance(item, Item) and item.is_plain for item in items)
    return None if is_plain or _with_colons(text, catalog) != text else items


def _read_item(text: str, position: int, catalog: Catalog) -> tuple[Item | Choices | None, int]:
    """Return the item that starts here, or None, and the position after it."""
    if text.startswith(EVERYTHING, position):
        return Item((Term(EVERYTHING, None),), optional=False), position + len(EVERYTHING)
    optional = text.startswith("(", position)
    position += 1 if optional else 0
    # The terms of each part of each choice.
    choices: list[list[list[Term]]] = [[[]]]
    while True:
        match = QUALIFIED_TERM.match(text, position)
        term = _read_term(match, catalog) if match else None
        if match is None or term is None:
            return None, position
        choices[-1][-1].append(term)
        position = match.end()
        if not (joint := JOINT.match(text, position)):
            break
        position = joint.end()
        if joint[1] == "else":
            choices.append([[]])
        elif joint[1] == "with":
            choices[-1].append([])
    if optional:
        if not text.startswith(")", position):
            return None, position
        position += 1
    parts = tuple(tuple(Item(tuple(terms), optional=False) for terms in choice) for choice in choices)
    if len(parts) > 1:
        return Choices(parts, optional), position
    return (replace(parts[0][0], optional=optional) if len(parts[0]) == 1 else None), position


def _read_term(match: re.Match[str], catalog: Catalog) -> Term | None:
    digits = match[1] or match[3]
    code = match[2] or unquote(match[4])
    if code not in catalog or (match[2] and not _can_glue(int(digits), code, catalog)):
        return None
    # Only the qualifiers' groups have names.
    qualifiers = _read_qualifiers(match) if match.lastgroup else UNQUALIFIED
    if not catalog.are_all(Kind.AGENCY, qualifiers.agencies) or not catalog.are_all(
        Kind.EQUIPMENT, qualifiers.carrying
    ):
        return None
    return Term(match[0], code, int(digits) if digits else None, qualifiers=qualifiers)


def _read_qualifiers(match: re.Match[str]) -> Qualifiers:
    sources = re.findall(SOURCE, match["sources"] or "")
    return Qualifiers(
        agencies=tuple(_read_code(source) for source in sources if not source.startswith("station")),
        stations=tuple(source.split()[1] for source in sources if source.startswith("station")),
        apart=bool(match["apart"]),
        carrying=tuple(map(_read_code, re.findall(CODE, match["carrying"] or ""))),
        within_seconds=int(match["time"]) * (60 if match["unit"] == "min" else 1) if match["time"] else None,
        role=unquote(match["role"]) if match["role"] else "",
        response_type=match["response"] or "",
        covers=match["covers"] or "",
    )


def _code(code: str) -> str:
    return code if re.fullmatch(PLAIN_CODE, code) else quote(code)


def _read_code(text: str) -> str:
    return unquote(text) if text.startswith('"') else text


def _with_colons(text: str, catalog: Catalog) -> str:
    """Return the text with a colon after each of its words that is also a name of the department's: "as: "."""

    def marked(match: re.Match[str]) -> str:
        name = f"station {match[2]}" if match[1] == "station" else match[1]
        return f"{match[0]}:" if name and catalog.spelled(name) else match[0]

    return WORD.sub(marked, text)


def _can_glue(count: int, code: str, catalog: Catalog) -> bool:
    """Return whether the count and the code can be printed as one word, as in 2E, and still be read back."""
    return code.isascii() and code.isalpha() and code.lower() not in KEYWORDS and not catalog.spelled(f"{count}{code}")
