"""Reading one cell of a run card. What the notation cannot read is taken apart, and unknown names are asked about."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from common.errors import Refused
from runcards.engine.names import name_key
from runcards.engine.notation import Notation, NotationError
from runcards.engine.notation.parser import MAX_LENGTH
from runcards.engine.notation.terms import MAX_COUNT
from runcards.engine.notation.tokens import quote
from runcards.engine.requirements import total
from runcards.engine.resources import Assignment, Catalog, Kind, Requirement, Resource
from runcards.imports.fleet_plan import FleetPlan
from runcards.imports.unknowns import NEW_AGENCY, NEW_EQUIPMENT, NEW_TYPE, NEW_UNIT, NOTE, OURS, NameResolver
from runcards.imports.usual_names import is_apparatus, singular
from tables.cells.values import NUMBER_WORDS, YES, whole_number
from tables.choices import Questions, try_all

COUNT = rf"(?:\d{{1,2}}(?!\d)|(?:{'|'.join(NUMBER_WORDS)}|an?)\b)"
COUNT_FIRST = re.compile(rf"(?:({COUNT})(?: ?[x×] | ?- ?| ?))?(.+)", re.IGNORECASE)
COUNT_LAST = re.compile(r"(.+?) ?[x×] ?(\d{1,2})|(.+?) [x×] ?(\d+)|(.+s) ?(?:\((\d{1,2})\)|[:=–-] ?(\d{1,2}))")
REPEATED_COUNT = re.compile(rf"\b(?:{'|'.join(NUMBER_WORDS)}) \((\d{{1,2}})\)", re.IGNORECASE)
COUNT_IN_BRACKETS = re.compile(r"\A\((\d{1,2})\) ?(?=[^\W\d])")
LABELLED_COUNT = re.compile(r"([^\W\d][^\d:=]*?) ?[:=] ?(\d+)")
# "Engine - 2" and "Engine (2)".
LOOSE_NUMBER = re.compile(r"(\D+?)(?: ?[(\[/*]| [-–—]|[-–—] ) ?\d+[)\]]?")
COUNT_OR_UNIT = "“{}” could be a count or one unit. Put a count first, as in 2 Engines."
# A range, a fraction, or a number that is too small or too large.
ODD_COUNT = re.compile(r"(?:[-−]\d+|\d+ ?(?:[-–/.,]|to|or) ?\d+|\d{3,}) ?(\D+)", re.IGNORECASE)
BETWEEN_COUNTS = r"(?<!\d)(?: ?/ ?| [-–—] )(?=\d{1,2} ?[a-z])"
BRACKET = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]*)[)\]]")
CONDITION = re.compile(r"(if|when|where|unless|as (needed|required)|(up)?on request|optional)\b", re.IGNORECASE)
NO_UNITS = re.compile(r"variable|varies|tbd|as (needed|required|requested)|.*\b(discretion|request)\b.*", re.IGNORECASE)
# A larger number under Engines is as likely a unit's.
MAX_PLAIN_COUNT = 9
ALL_ANSWERS = (NEW_TYPE, NEW_UNIT, NEW_AGENCY, NEW_EQUIPMENT, NOTE)


@dataclass(frozen=True)
class CellReading:
    """What a cell asks for: classes, units, and notes for the dispatcher."""

    classes: tuple[str, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    # Roles, conditions and instructions, for the dispatcher.
    notes: tuple[str, ...] = ()

    @property
    def assignment(self) -> Assignment:
        return Assignment(self.classes, self.requirements)

    def made_optional(self) -> "CellReading":
        """Return the reading with every unit optional. Raises Refused if it names a class."""
        if self.classes:
            raise Refused(f"Class {self.classes[0]} cannot be optional. Add a rule for when it is sent.")
        return replace(
            self, requirements=tuple(replace(requirement, optional=True) for requirement in self.requirements)
        )


def read_all(reads: Iterable[Callable[[], CellReading]]) -> CellReading:
    """Run each read and return their sum. The questions of all of them are gathered before any is raised."""
    parts = try_all(reads)
    return CellReading(
        tuple(code for part in parts for code in part.classes),
        total(requirement for part in parts for requirement in part.requirements),
        tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )


class CellReader:
    """Reads the cells of a run card table against the planned fleet. `classes` holds the class codes known so far."""

    def __init__(self, plan: FleetPlan, unknowns: NameResolver, questions: Questions, department: str) -> None:
        self._plan = plan
        self._unknowns = unknowns
        self._questions = questions
        self._department = department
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
        return not _is_prose(text) and any(map(self._plan.catalog.spelled, map(singular, names)))

    def column(self, heading: str, text: str) -> CellReading:
        """Read a cell under a heading such as Engines, which holds a count, or the towns or units that supply them."""

        def kind() -> Resource | str:
            return self._unknowns.resource(heading, (Kind.TYPE, Kind.GROUP, Kind.EQUIPMENT), (NEW_TYPE, NOTE), NEW_TYPE)

        def supplied(piece: str) -> CellReading:
            if found := re.fullmatch(r"\((.+)\)", piece):
                return supplied(found[1]).made_optional()
            count = _count_in(piece)
            is_unit = self._plan.has_unit(piece)
            if count and is_unit and piece.isdecimal() and MAX_PLAIN_COUNT < count <= MAX_COUNT:
                raise Refused(f"“{piece}” under {heading} could be a count or the unit. Write the unit's name.")
            if count is not None and count <= MAX_COUNT:
                return _reading_of(kind(), count, f"{heading}: {piece}") if count else CellReading()
            if not is_unit and re.fullmatch(r"[-+]?[\d.,/ –-]+", piece):
                raise Refused(f"“{piece}” under {heading} is not a unit. A count must be from 1 to {MAX_COUNT}.")
            return self._supplier(piece, heading, kind)

        return read_all(partial(supplied, piece) for piece in split_cell(text))

    def _supplier(self, piece: str, heading: str, kind: Callable[[], Resource | str]) -> CellReading:
        """Read a name under a heading such as Engines: a unit, this department, or an outside agency."""
        count, name = _split_count(re.sub(rf"(?i) {re.escape(heading)}\Z", "", BRACKET.sub("", piece)))
        is_ours = f"{self._department.lower()} ".startswith(f"{name.lower()} ")
        unit = self._plan.find(name, Kind.UNIT) if count == 1 and self._plan.has_unit(name) else None
        if unit:
            return self._with_brackets(_reading_of(unit, 1, piece), piece, BRACKET.findall(piece))
        likely = OURS if is_ours else NEW_AGENCY
        if _is_prose(name):
            likely = NOTE
        ways = (NEW_AGENCY, OURS, NEW_UNIT, NOTE)
        asked = partial(self._unknowns.resource, piece if likely == NOTE else name, tuple(Kind), ways, likely)
        wanted, found = try_all(list[Callable[[], Resource | str]]([kind, asked]))
        if found == NOTE or isinstance(wanted, str):
            return CellReading(notes=(f"{heading}: {piece}",))
        if isinstance(found, Resource) and found.kind is Kind.AGENCY and wanted.kind is Kind.TYPE:
            if count > 1:
                raise Refused(f"“{piece}” under {heading}: name each of those units, or write the cell in codes.")
            code = self._plan.outside_unit(found, wanted)
            found = self._plan.catalog[code]
        reading = _reading_of(wanted if found == OURS else found, count, piece)
        return self._with_brackets(reading, piece, BRACKET.findall(piece))

    def _piece(self, piece: str, bare_classes: bool) -> CellReading:
        """Read one part of a cell: as notation if it parses, and otherwise by splitting it or asking about it."""
        piece = COUNT_IN_BRACKETS.sub(r"\1 ", piece)
        labelled = LABELLED_COUNT.fullmatch(piece)
        if labelled and not self._plan.has_unit(labelled[1]):
            piece = f"{labelled[2]} {labelled[1]}"
        if last := COUNT_LAST.fullmatch(piece):
            piece = " ".join(reversed([part for part in last.groups() if part]))
        count, name = _split_count(piece)
        error = None
        try:
            assignment = self._parse(piece, bare_classes)
            # "1 Rescue Squad" must not become a rescue and a squad.
            if len(assignment.requirements) < 2 or not re.fullmatch(r"(?!.*\band\b)[^\W\d]{4,}( [^\W\d]{4,})+", name):
                return CellReading(assignment.classes, assignment.requirements)
        except NotationError as fault:
            error = fault
        loose = LOOSE_NUMBER.fullmatch(piece)
        if loose and self._plan.find(loose[1], Kind.TYPE, Kind.GROUP):
            raise Refused(COUNT_OR_UNIT.format(piece))
        if known := self._plan.find(piece):
            return _reading_of(known, 1, piece)
        if error and error.is_about_count:
            raise Refused(str(error))
        odd = ODD_COUNT.fullmatch(piece)
        if odd and (is_apparatus(odd[1]) or self._plan.find(odd[1])):
            raise Refused(f"“{piece}” cannot be sent. A count must be from 1 to {MAX_COUNT}, and be one number.")
        parts = split_cell(piece, BETWEEN_COUNTS) if re.match(COUNT, piece, re.IGNORECASE) else []
        if len(parts) > 1:
            return read_all(partial(self._piece, part, bare_classes) for part in parts)
        if roles := [inner for inner in BRACKET.findall(piece) if not self._is_optional_units(inner)]:
            rest = BRACKET.sub(lambda found: "" if found[1] in roles else found[0], piece)
            return self._with_brackets(self._piece(rest, bare_classes), piece, roles)
        parts = [] if _is_prose(piece) else split_cell(piece, r"&|\band\b")
        if len(parts) > 1 and self._starts_known(piece):
            return read_all(partial(self._piece, part, bare_classes) for part in parts)
        if error and not _is_prose(piece) and (_has_several_terms(name) and self._starts_known(piece)):
            return self._substituted(piece, error, bare_classes)
        if error and not error.unknown and (error.meanings or self._plan.find(name) or not re.search(r"\w{3}", name)):
            raise Refused(str(error))
        if re.match(r"(?i)class\b", name):
            raise Refused(str(error))
        return _reading_of(self._resolve_unknown(piece if _is_prose(piece) else name), count, piece)

    def _resolve_unknown(self, name: str) -> Resource | str:
        """Return the resource for an unknown name, or NOTE, asking the user with the likeliest answer suggested."""
        if _is_prose(name) or NO_UNITS.fullmatch(name):
            likely = NOTE
        elif re.search(r"(?i)\bor\b", name):
            likely = ""
        elif re.fullmatch(r"[^\W\d]+( [^\W\d]+)?[ -]?\d+", name):
            likely = NEW_UNIT
        else:
            likely = NEW_TYPE
        return self._unknowns.resource(name, tuple(Kind), ALL_ANSWERS, likely)

    def _substituted(self, piece: str, error: NotationError, bare_classes: bool) -> CellReading:
        """Read several terms that run together, as in "2E 1T 1BC", replacing each unknown name with a code."""
        if not error.unknown:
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
        return CellReading(assignment.classes, assignment.requirements, tuple(notes))

    def _with_brackets(self, reading: CellReading, piece: str, brackets: list[str]) -> CellReading:
        """Return the reading with the bracketed text as a note. A condition in brackets makes its units optional."""
        if any(inner.strip().isdecimal() for inner in brackets):
            raise Refused(COUNT_OR_UNIT.format(piece))
        if any(CONDITION.match(inner.strip()) for inner in brackets):
            reading = reading.made_optional()
        return replace(reading, notes=(piece,)) if brackets else reading

    def _footnote(self, note: str) -> CellReading:
        """Return a footnote as a note, once the user has been told that it may be a rule."""
        question = f"The footnote “{note}” may be a rule, which a table cannot say. Add the rule to the draft yourself."
        self._questions.ask(note, question, [(NOTE, "Keep it as a note until then")], suggestion=NOTE, lasting=True)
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
        return bool(re.match(rf"(?i)\(?{COUNT}", piece) or is_class or self._plan.find(first))

    def _parse(self, text: str, bare_classes: bool) -> Assignment:
        """Parse the text as notation. The parser is rebuilt whenever the catalog or the classes have changed."""
        catalog = self._plan.catalog
        if not self._notation or self._notation[:2] != (catalog, len(self.classes)):
            self._notation = catalog, len(self.classes), Notation(catalog, self.classes)
        return self._notation[2].parse(text, bare_classes=bare_classes)


def split_cell(text: str, separators: str = r"[,;+\n•]") -> list[str]:
    """Split the text at separators that are outside brackets and quotes, but never next to an "or"."""

    def cut() -> Iterator[str]:
        depth = 0
        start = 0
        for found in re.finditer(rf'"[^"]*"|[()\[\]]|(?P<cut>{separators})', text, re.IGNORECASE):
            depth += (found[0] in "([") - (found[0] in ")]")
            runs_on = re.search(r"(?i)\bor\s*\Z", text[start : found.start()]) or re.match(
                r"(?i)\s*or\b", text[found.end() :]
            )
            if found["cut"] and not depth and not runs_on:
                yield text[start : found.start()]
                start = found.end()
        yield text[start:]

    tidy = (re.sub(r"(?i)\A(and|&|[-–*]) ", "", " ".join(piece.split())).rstrip("* ") for piece in cut())
    return list(filter(None, tidy))


def _count_in(text: str) -> int | None:
    """Return the number in a cell, counting a yes as 1 and a no as 0, or None if it is not a count."""
    if text.lower() in YES:
        return 1
    return 0 if text.lower() in ("no", "none") else whole_number(text)


def _split_count(piece: str) -> tuple[int, str]:
    """Return a leading count, or else 1, and the rest of the text."""
    found = COUNT_FIRST.fullmatch(piece)
    if not found:
        return 1, piece
    count = whole_number(found[1] or "")
    return 1 if count is None else count, found[2]


def _reading_of(found: Resource | str, count: int, written: str) -> CellReading:
    """Return a reading of `count` of the resource, or of the text as a note if `found` is not a resource."""
    if not isinstance(found, Resource):
        return CellReading(notes=(written,))
    if not count:
        return CellReading()
    if count > 1 and found.kind is Kind.UNIT:
        raise Refused(f"“{written}” asks for {found.name} {count} times, but a named unit can go only once.")
    return CellReading(requirements=(Requirement((found.code,), count),))


def _is_prose(text: str) -> bool:
    """Return whether the text reads like an instruction, and not like a name."""
    words = re.findall(
        r"\b(?:from|each|if|is|to|upon|ask|contact|notify|request|call|all additional|level)\b", text.lower()
    )
    return bool(words) and len(text.split()) > 2


def _has_several_terms(name: str) -> bool:
    """Return whether the text looks like several codes or counts with no separator between them."""
    is_codes = re.fullmatch(r"[A-Z]{1,2}\d*( [A-Z]{1,3}\d*)+", name)
    return bool(is_codes or re.search(r"(?i)[ (]\d{1,2} ?[a-z]|\bor\b|\(|^[a-z]{1,3}\d+[a-z]", name))
