"""Run cards written as a list: "Car fire: 1 Engine", or a title with its units on the lines below."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from tables.cells.values import NUMBER_WORDS

BULLET = re.compile(r"(?:[•◦▪▫●○■□‣·\uf0a7\uf0b7]\s*|(?:[-–—*o>]|\(?\d{1,2}[.)]|[a-z][.)])\s+)")
COUNT = rf"(?:\d{{1,2}}|\(\d{{1,2}}\)|(?:{'|'.join(NUMBER_WORDS)}|an?)\b)"
COUNTED = re.compile(rf"\(?{COUNT}(?: ?[x×] | ?[-–] ?| ?)(?!(?:st|nd|rd|th)\b)[^\W\d]", re.IGNORECASE)
BEFORE_COUNT = re.compile(rf" [-–—=] (?={COUNTED.pattern})", re.IGNORECASE)
# A count of something that the department may not have yet. A sentence that starts with a number is longer.
SHORT_COUNT = re.compile(r"\d{1,2} ?-? ?[^\W\d]+( [^\W\d]+){0,2}\s*([,;&+/]|\d|\Z)")
COLON = re.compile(r":(?!\d\d\b)")
# The fields that a labelled line under a card's title can give, as "Assignment: 2 Engines" does.
OWN_FIELDS = ("assignment", "alarm", "note", "response", "priority", "code", "zone")
CALL_TYPE, ASSIGNMENT, NOTE = "Call type", "Assignment", "Note"
# The heading for a line that could be the next card's title or more units. Its row is refused.
UNCLEAR = "Unclear line"
MAX_WORDS_IN_NAME = 4


@dataclass
class ListedCard:
    """One card of a list, while its lines are being gathered."""

    # The lines under each heading.
    cells: dict[str, list[str]] = field(default_factory=dict)
    # The heading that its next bullet goes under.
    heading: str = ASSIGNMENT
    has_colon: bool = False
    is_on_one_line: bool = False
    has_bullet: bool = False

    def cell(self, heading: str) -> str:
        return ("; " if heading == NOTE else "\n").join(self.cells.get(heading, ()))

    def add(self, heading: str, text: str) -> None:
        self.cells.setdefault(heading, []).extend([text] if text else [])


class ListReader:
    """Turns a list of cards into a table.

    `field_of` returns the field that a heading stands for, and `is_resource` whether a name is apparatus.
    """

    def __init__(self, field_of: Callable[[str], str], is_resource: Callable[[str], bool]) -> None:
        self._field_of = field_of
        self._is_resource = is_resource

    def as_table(self, lines: Sequence[str]) -> list[list[str]] | None:
        """Return any titles, then headings and a row for each card. None if no line gives a call type its units."""
        cards: list[ListedCard] = []
        texts = ["", *(" ".join(line.replace("**", "").lstrip("# ").split()) for line in lines), ""]
        for above, text, below in zip(texts, texts[1:], texts[2:], strict=False):
            if text:
                self._read(text, cards, may_be_title=not above or bool(_bullet(below)))
        first = next((index for index, card in enumerate(cards) if self._has_units(card)), None)
        if first is None:
            return None
        # What comes before is a title only if it has no units, known or not.
        while first and len(cards[first - 1].cells) > 1:
            first -= 1
        headings = list({heading: None for card in cards[first:] for heading in card.cells})
        titles = [[" ".join(text for texts in card.cells.values() for text in texts)] for card in cards[:first]]
        rows = [[card.cell(heading) for heading in headings] for card in cards[first:]]
        return [*titles, headings, *rows]

    def _read(self, line: str, cards: list[ListedCard], *, may_be_title: bool) -> None:
        """Add a line to the last card, or start a new card with it."""
        bullet = _bullet(line)
        text = line[len(bullet) :]
        label, rest = self._split(text)
        card = cards[-1] if cards else None
        if card and label and self._is_part_of(card, label, is_bullet=bool(bullet)):
            card.add(label.capitalize(), rest)
            # Bullets under "Assignment: 2 Engines" say what it is for.
            card.heading = NOTE if rest and not bullet else label.capitalize()
        elif card and label and self._field_of(label) == "resource" and rest.isdecimal():
            card.add(card.heading, f"{rest} {label}")
        elif card and bullet and card.heading == NOTE:
            card.add(NOTE, text)
        elif card and not label and (bullet or self._continues(card, text, may_be_title)):
            card.add(ASSIGNMENT if card.heading == NOTE else card.heading, text)
        elif not card and label.lower() in ("assignment", "units", "resources"):
            cards.append(ListedCard({CALL_TYPE: [], ASSIGNMENT: [rest]}, heading=NOTE))
        elif label:
            cards.append(
                ListedCard({CALL_TYPE: [label]}, has_colon=True, is_on_one_line=bool(rest), has_bullet=bool(bullet))
            )
            cards[-1].add(ASSIGNMENT, rest)
        elif card and len(card.cells) > 1 and not may_be_title and (card.has_colon or self._lists_units(text)):
            card.add(UNCLEAR, text)
        else:
            cards.append(ListedCard({CALL_TYPE: [text]}))

    def _is_part_of(self, card: ListedCard, label: str, *, is_bullet: bool) -> bool:
        """Return whether a labelled line adds to the card. In a list of one-line cards, "Still alarm:" is the next."""
        own = self._field_of(label)
        if card.is_on_one_line:
            is_under = (is_bullet and not card.has_bullet) or re.search(r"(?i)\d|second|third|fourth|fifth", label)
            return own == "note" or (own == "alarm" and bool(is_under))
        return own in OWN_FIELDS or (is_bullet and card.heading not in (ASSIGNMENT, NOTE))

    def _split(self, text: str) -> tuple[str, str]:
        """Return a line's label and what follows it. The label is blank if it has none."""
        if found := COLON.search(text):
            # The call type may have a colon of its own, as in "Fire: vehicle: 1 Engine".
            found = next((colon for colon in COLON.finditer(text) if self._starts_units(text[colon.end() :])), found)
        elif not self._lists_units(text):
            found = BEFORE_COUNT.search(text)
        return (text[: found.start()].strip(), text[found.end() :].strip(" ,")) if found else ("", text)

    def _continues(self, card: ListedCard, text: str, may_be_title: bool) -> bool:
        """Return whether a line with no bullet holds more of the card's units, and is not the next card's title."""
        if re.search(r"(?i)([,&+]|\b(and|or))\Z", "".join(card.cells.get(card.heading, [])[-1:])):
            return True
        if self._lists_units(text):
            # "Rescue" alone may be a call type.
            return bool(re.search(r"\d|,", text) or COUNTED.match(text)) or (card.has_colon and not may_be_title)
        return bool(COUNTED.match(text)) and not may_be_title

    def _has_units(self, card: ListedCard) -> bool:
        fields = ("assignment", "alarm")
        texts = (text for heading, texts in card.cells.items() if self._field_of(heading) in fields for text in texts)
        return any(SHORT_COUNT.match(text) or self._lists_units(text) for text in texts)

    def _starts_units(self, text: str) -> bool:
        return bool(COUNTED.match(text.strip())) or self._lists_units(text.strip())

    def _lists_units(self, text: str) -> bool:
        """Return whether it starts with apparatus, as "2 Engines" does, and "2 Car Crash" and "Truck Fire" do not."""
        first = re.split(r"(?i)[,;+&/|]| \(|\b(?:and|or)\b| [-–] | (?=\d+ ?-? ?[a-z])", text)[0].strip()
        counted = COUNTED.match(first)
        name = first[counted.end() - 1 :] if counted else first
        return 0 < len(name.split()) <= MAX_WORDS_IN_NAME and (self._is_resource(name) or self._is_resource(first))


def _bullet(line: str) -> str:
    """Return the bullet or item number that starts the line, or "". The "(2)" of "(2) Engines" is a count."""
    found = None if re.match(r"\(\d", line) else BULLET.match(line)
    return found[0] if found else ""
