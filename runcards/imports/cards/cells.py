"""Reading one cell of a run card. What the notation cannot read is taken apart, and unknown names are asked about."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

from common.errors import Refused
from runcards.engine.names import name_key
from runcards.engine.notation import Notation, NotationError, print_assignment
from runcards.engine.notation.parser import MAX_LENGTH
from runcards.engine.notation.terms import MAX_COUNT
from runcards.engine.notation.tokens import quote
from runcards.engine.resources import Assignment, Catalog, Kind, Resource
from runcards.imports.cards.lines.brackets import TRAILING, BracketReader, split_remark
from runcards.imports.cards.lines.phrases import (
    COUNT,
    COUNT_OR_UNIT,
    DIVISION,
    NUMBERED_UNIT,
    QUALIFIER,
    STARTS_WITH_VERB,
    is_prose,
    split_cell,
    split_count,
    whom_to_notify,
)
from runcards.imports.cards.lines.readings import CellReading, read_all, reading_of
from runcards.imports.cards.lines.towns import TownReader
from runcards.imports.fleet_plan import FleetPlan
from runcards.imports.unknowns import NEW_AGENCY, NEW_EQUIPMENT, NEW_TYPE, NEW_UNIT, NOTE, NameResolver
from runcards.imports.usual_names import is_apparatus, singular
from tables.cells.values import NUMBER_WORDS
from tables.choices import Questions, try_all

__all__ = ["CellReader", "CellReading", "read_all", "split_cell"]

COUNT_LAST = re.compile(
    r"(.+?)(?<![Bb]o) ?[x×] ?(\d{1,2})|(.+?) [x×] ?(\d+)|(.+s) ?(?:\((\d{1,2})\)|[:=–-] ?(\d{1,2}))"
)
REPEATED_COUNT = re.compile(rf"\b(?:{'|'.join(NUMBER_WORDS)}) \((\d{{1,2}})\)", re.IGNORECASE)
COUNT_IN_BRACKETS = re.compile(r"\A\((\d{1,2})\) ?(?=[^\W\d])")
LABELLED_COUNT = re.compile(r"([^\W\d][^\d:=]*?) ?[:=] ?(\d+)")
# "Engine - 2" and "Engine (2)".
LOOSE_NUMBER = re.compile(r"(\D+?)(?: ?[(\[/*]| [-–—]|[-–—] ) ?\d+[)\]]?")
# A range, a fraction, or a number that is too small or too large.
ODD_COUNT = re.compile(r"(?:[-−]\d+|\d+ ?(?:[-–/.,]|to|or) ?\d+|\d{3,}) ?(\D+)", re.IGNORECASE)
BETWEEN_COUNTS = r"(?<!\d)(?: ?/ ?| [-–—] )(?=\d{1,2} ?[a-z])"
NO_UNITS = re.compile(r"variable|varies|tbd|as (needed|required|requested)|.*\b(discretion|request)\b.*", re.IGNORECASE)
ALL_ANSWERS = (NEW_TYPE, NEW_UNIT, NEW_AGENCY, NEW_EQUIPMENT, NOTE)


class CellReader:
    """Reads the cells of a run card table against the planned fleet. `classes` holds the class codes known so far."""

    def __init__(self, plan: FleetPlan, unknowns: NameResolver, questions: Questions, department: str) -> None:
        self.plan = plan
        self.unknowns = unknowns
        self.questions = questions
        self.brackets = BracketReader(self)
        self.towns = TownReader(self, department)
        self.classes: list[str] = []
        self._notation: tuple[Catalog, int, Notation] | None = None

    def cell(self, text: str, *, bare_classes: bool = True) -> CellReading:
        """Read an assignment such as "2 Engines, 1 Ladder". With `bare_classes`, a code alone may name a class."""
        if len(text) > MAX_LENGTH:
            raise Refused(f"“{text[:30]}…” is too long. An assignment has at most {MAX_LENGTH:,} characters.")
        text, *footnotes = re.split(r"[ \t]\*+ ?(?=[A-Za-z]{3})", REPEATED_COUNT.sub(r"\1", text), maxsplit=1)
        return read_all(
            [
                *(partial(self._piece, piece, bare_classes) for piece in split_cell(text)),
                *(partial(self._footnote, note) for note in footnotes),
            ]
        )

    def is_assignment(self, text: str) -> bool:
        """Return whether the text seems to count or name units, as "2E 1L" and "Ladder: 2" do."""
        if text.isdecimal() or not re.search(rf"\d|\A{COUNT}", text, re.IGNORECASE):
            return False
        with suppress(NotationError):
            return bool(self._parse(text, False).requirements)
        names = re.findall(r"[^\W\d]{3,}|(?<=\d)[A-Z]{1,3}\b", text[:200])
        return not is_prose(text.partition(" from ")[0]) and any(map(self.plan.catalog.spelled, map(singular, names)))

    def column(self, heading: str, text: str) -> CellReading:
        """Read a cell under a heading such as Engines, which holds a count, or the towns or units that supply them."""
        return read_all(partial(self.towns.under, heading, piece) for piece in split_cell(text))

    def notation(self, piece: str, *, bare_classes: bool = False) -> CellReading | None:
        """Return the text as the notation reads it, or None if it does not."""
        try:
            assignment = self._parse(piece, bare_classes)
        except NotationError:
            return None
        # "1 Rescue Squad" must not become a rescue and a squad.
        is_one_name = re.fullmatch(r"(?!.*\b(and|with)\b)[^\W\d]{4,}( [^\W\d]{4,})+", split_count(piece)[1])
        return None if len(assignment.requirements) > 1 and is_one_name else CellReading.of(assignment)

    def with_words(self, reading: CellReading, words: str, *, must_parse: bool = False) -> CellReading | None:
        """Return the reading's one place with words such as "within 8 min" after it, or None if they say no more."""
        text = f"{print_assignment(reading.assignment, self.plan.catalog)} {words.strip()}"
        try:
            places = self._parse(text, False).places
        except NotationError as error:
            if must_parse:
                raise Refused(str(error)) from error
            return None
        is_same_place = len(places) == 1 and not places[0].is_plain and places[0].options == reading.places[0].options
        return reading.with_places(places) if is_same_place or must_parse else None

    def instruction(self, piece: str) -> CellReading | None:
        """Return a line such as "Notify Coast Guard" or "Ask command if…" as what it tells the dispatcher, or None."""
        if not STARTS_WITH_VERB.match(piece) or self.plan.find(piece):
            return None
        if who := whom_to_notify(piece):
            return CellReading(notify=(who,))
        return reading_of(self._resolve_unknown(piece), 1, piece)

    def _piece(self, piece: str, bare_classes: bool) -> CellReading:
        """Read one part of a cell: as notation if it parses, and otherwise by splitting it or asking about it."""
        read = partial(self._piece, bare_classes=bare_classes)
        is_radio_number = NUMBERED_UNIT.fullmatch(piece) and not is_prose(piece)
        piece = self._with_count_first(piece)
        if reading := self.towns.supplied(piece):
            return reading
        remark = split_remark(piece, self._is_optional_units)
        team = split_remark(piece, lambda inner: False)
        if team and self.brackets.members(*team):
            return self.brackets.read(piece, *team, read)
        if reading := self.notation(piece, bare_classes=bare_classes) or self.instruction(piece):
            return reading
        loose = LOOSE_NUMBER.fullmatch(piece)
        if loose and self.plan.find(loose[1], Kind.TYPE, Kind.GROUP):
            raise Refused(COUNT_OR_UNIT.format(piece))
        if known := self.plan.find(piece):
            return reading_of(known, 1, piece)
        if is_radio_number:
            return reading_of(self._resolve_unknown(piece), 1, piece)
        parts = split_cell(piece, BETWEEN_COUNTS) if re.match(COUNT, piece, re.IGNORECASE) else []
        if not remark and (trailing := TRAILING.fullmatch(piece)) and not is_prose(trailing[1]):
            remark = trailing[1], trailing[2]
        if remark and len(parts) < 2:
            return self.brackets.read(piece, *remark, read)
        return self._unparsed(piece, parts, bare_classes)

    def _with_count_first(self, piece: str) -> str:
        """Return "2 Engines" from "(2) Engines", "Engines: 2" or "Engines x2"."""
        piece = COUNT_IN_BRACKETS.sub(r"\1 ", piece)
        labelled = LABELLED_COUNT.fullmatch(piece)
        if labelled and not self.plan.has_unit(labelled[1]):
            piece = f"{labelled[2]} {labelled[1]}"
        last = None if QUALIFIER.search(piece) else COUNT_LAST.fullmatch(piece)
        return " ".join(reversed([part for part in last.groups() if part])) if last else piece

    def _unparsed(self, piece: str, parts: list[str], bare_classes: bool) -> CellReading:
        """Read text that the notation refuses, in its `parts` if it has several, or by asking about its names."""
        count, name = split_count(piece)
        error = None
        try:
            self._parse(piece, bare_classes)
        except NotationError as fault:
            error = fault
        if error and error.is_about_count:
            raise Refused(str(error))
        odd = ODD_COUNT.fullmatch(piece)
        if odd and (is_apparatus(odd[1]) or self.plan.find(odd[1])):
            raise Refused(f"“{piece}” cannot be sent. A count must be from 1 to {MAX_COUNT}, and be one number.")
        if len(parts) < 2 and not is_prose(piece) and self._starts_known(piece):
            parts = split_cell(piece, r"&|\band\b")
        if len(parts) > 1:
            return read_all(partial(self._piece, part, bare_classes) for part in parts)
        if error and self._starts_known(piece) and _is_notation(piece, error):
            return self._substituted(piece, error, bare_classes)
        if error and not error.unknown and (error.meanings or self.plan.find(name) or not re.search(r"\w{3}", name)):
            raise Refused(str(error))
        if re.match(r"(?i)class\b", name):
            raise Refused(str(error))
        if error and error.is_about_form:
            return reading_of(self.unknowns.resource(piece, tuple(Kind), ALL_ANSWERS, NOTE), 1, piece)
        # "2E from Ash and Pine" is no instruction.
        kind, _, source = name.partition(" from ")
        if error and source[:1].isupper() and not is_prose(source) and self.plan.find(kind, Kind.TYPE, Kind.GROUP):
            raise Refused(str(error))
        return reading_of(self._resolve_unknown(piece if is_prose(piece) else name), count, piece)

    def _resolve_unknown(self, name: str) -> Resource | str:
        """Return the resource for an unknown name, or NOTE, asking the user with the likeliest answer suggested."""
        if is_prose(name) or NO_UNITS.fullmatch(name) or DIVISION.match(name):
            likely = NOTE
        elif re.search(r"(?i)\bor\b", name):
            likely = ""
        elif re.fullmatch(r"[^\W\d]+( [^\W\d]+)?[ -]?\d+", name) or NUMBERED_UNIT.fullmatch(name):
            likely = NEW_UNIT
        else:
            likely = NEW_TYPE
        return self.unknowns.resource(name, tuple(Kind), ALL_ANSWERS, likely)

    def _substituted(self, piece: str, error: NotationError, bare_classes: bool) -> CellReading:
        """Read several terms that run together, as in "2E 1T 1BC", replacing each unknown name with a code."""
        if not error.unknown or error.is_about_form:
            raise Refused(str(error))
        try_all(partial(self._resolve_unknown, name) for name in error.unknown)
        notes = []
        for name in sorted(error.unknown, key=len, reverse=True):
            found = self._resolve_unknown(name)
            spelled = rf"(?<![^\W\d]|\"){re.escape(name)}(?![\w\"])"
            if isinstance(found, Resource):
                piece = re.sub(spelled, f" {quote(found.code)} ", piece)
            else:
                with_count = rf"(?:\d+ ?)?{spelled}"
                notes += re.findall(with_count, piece)
                piece = re.sub(r"\(\s*\)", "", re.sub(with_count, "", piece))
        try:
            assignment = self._parse(piece, bare_classes) if piece.strip() else Assignment()
        except NotationError as fault:
            raise Refused(str(fault)) from fault
        return replace(CellReading.of(assignment), notes=tuple(notes))

    def _footnote(self, note: str) -> CellReading:
        """Return a footnote as a note, once the user has been told that it may be a rule."""
        question = f"The footnote “{note}” may be a rule, which a table cannot say. Add the rule to the draft yourself."
        self.questions.ask(note, question, [(NOTE, "Keep it as a note until then")], suggestion=NOTE, lasting=True)
        return CellReading(notes=(note,))

    def _is_optional_units(self, inner: str) -> bool:
        """Return whether the text inside brackets is units, as in (1Med), and not a role or a remark."""
        with suppress(NotationError):
            return bool(self._parse(inner, False))
        # A count glued to a code is never a role, so a slip such as (1Medd) is asked about.
        return bool(re.fullmatch(r"(\d+(?!st|nd|rd|th)[A-Za-z]+ ?)+", inner))

    def _starts_known(self, piece: str) -> bool:
        """Return whether the text starts with a count, a class or a known resource."""
        first = re.split(r"[\s\d]+", piece)[0]
        is_class = name_key(first) in map(name_key, ("class", *self.classes))
        return bool(re.match(rf"(?i)\(?{COUNT}", piece) or is_class or self.plan.find(first))

    def _parse(self, text: str, bare_classes: bool) -> Assignment:
        """Parse the text as notation. The parser is rebuilt whenever the catalog or the classes have changed."""
        catalog = self.plan.catalog
        if not self._notation or self._notation[:2] != (catalog, len(self.classes)):
            self._notation = catalog, len(self.classes), Notation(catalog, self.classes)
        return self._notation[2].parse(text, bare_classes=bare_classes)


def _is_notation(piece: str, error: NotationError) -> bool:
    """Return whether text that did not parse was meant as notation, and is not one unknown name or an instruction."""
    more = re.search(rf"{QUALIFIER.pattern}| else ", piece, re.IGNORECASE)
    if more and not is_prose(piece[: more.start()].replace(" from ", " ")):
        return not error.is_about_form
    return not is_prose(piece) and _has_several_terms(split_count(piece)[1])


def _has_several_terms(name: str) -> bool:
    """Return whether the text looks like several codes or counts with no separator between them."""
    is_codes = re.fullmatch(r"[A-Z]{1,2}\d*( [A-Z]{1,3}\d*)+", name)
    return bool(is_codes or re.search(r"(?i)[ (]\d{1,2} ?[a-z]|\bor\b|\(|^[a-z]{1,3}\d+[a-z]", name))
