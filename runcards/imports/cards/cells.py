"""One cell of a run card. What the notation cannot read is taken apart, and each stray name is asked about."""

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
from runcards.imports.unknowns import NEW_AGENCY, NEW_EQUIPMENT, NEW_TYPE, NEW_UNIT, NOTE, OURS, Unknowns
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
ANY_WAY = (NEW_TYPE, NEW_UNIT, NEW_AGENCY, NEW_EQUIPMENT, NOTE)


@dataclass(frozen=True)
class Reading:
    classes: tuple[str, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    # Roles, conditions and instructions, for the dispatcher.
    notes: tuple[str, ...] = ()

    @property
    def assignment(self) -> Assignment:
        return Assignment(self.classes, self.requirements)

    def made_optional(self) -> "Reading":
        if self.classes:
            raise Refused(f"Class {self.classes[0]} cannot be optional. Add a rule for when it is sent.")
        return replace(self, requirements=tuple(replace(each, optional=True) for each in self.requirements))


def together(reads: Iterable[Callable[[], Reading]]) -> Reading:
    parts = try_all(reads)
    return Reading(
        tuple(code for part in parts for code in part.classes),
        total(each for part in parts for each in part.requirements),
        tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )


class CellReader:
    def __init__(self, plan: FleetPlan, unknowns: Unknowns, questions: Questions, department: str) -> None:
        self._plan, self._unknowns, self._questions, self._department = plan, unknowns, questions, department
        self.classes: list[str] = []
        self._notation: tuple[Catalog, int, Notation] | None = None

    def cell(self, text: str, *, bare_classes: bool = True) -> Reading:
        if len(text) > MAX_LENGTH:
            raise Refused(f"“{text[:30]}…” is too long. An assignment has at most {MAX_LENGTH:,} characters.")
        text, *footnotes = re.split(r"[ \t]\*+ ?(?=[A-Za-z]{3})", REPEATED_COUNT.sub(r"\1", text), maxsplit=1)
        return together(
            [
                *(partial(self._piece, piece, bare_classes) for piece in pieces(text)),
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

    def column(self, heading: str, text: str) -> Reading:
        """A cell under a heading such as Engines: a count, or the towns or units that supply them."""

        def kind() -> Resource | str:
            return self._unknowns.resource(heading, (Kind.TYPE, Kind.GROUP, Kind.EQUIPMENT), (NEW_TYPE, NOTE), NEW_TYPE)

        def supplied(piece: str) -> Reading:
            if found := re.fullmatch(r"\((.+)\)", piece):
                return supplied(found[1]).made_optional()
            count = 1 if piece.lower() in YES else 0 if piece.lower() in ("no", "none") else whole_number(piece)
            is_unit = self._plan.has_unit(piece)
            if count and is_unit and piece.isdecimal() and MAX_PLAIN_COUNT < count <= MAX_COUNT:
                raise Refused(f"“{piece}” under {heading} could be a count or the unit. Write the unit's name.")
            if count is not None and count <= MAX_COUNT:
                return _of(kind(), count, f"{heading}: {piece}") if count else Reading()
            if not is_unit and re.fullmatch(r"[-+]?[\d.,/ –-]+", piece):
                raise Refused(f"“{piece}” under {heading} is not a unit. A count must be from 1 to {MAX_COUNT}.")
            return self._supplier(piece, heading, kind)

        return together(partial(supplied, piece) for piece in pieces(text))

    def _supplier(self, piece: str, heading: str, kind: Callable[[], Resource | str]) -> Reading:
        count, name = _counted(re.sub(rf"(?i) {re.escape(heading)}\Z", "", BRACKET.sub("", piece)))
        is_ours = f"{self._department.lower()} ".startswith(f"{name.lower()} ")
        if count == 1 and self._plan.has_unit(name) and (unit := self._plan.find(name, Kind.UNIT)):
            return self._with_brackets(_of(unit, 1, piece), piece, BRACKET.findall(piece))
        likely = NOTE if _is_prose(name) else OURS if is_ours else NEW_AGENCY
        ways = (NEW_AGENCY, OURS, NEW_UNIT, NOTE)
        asked = partial(self._unknowns.resource, piece if likely == NOTE else name, tuple(Kind), ways, likely)
        wanted, found = try_all(list[Callable[[], Resource | str]]([kind, asked]))
        if found == NOTE or isinstance(wanted, str):
            return Reading(notes=(f"{heading}: {piece}",))
        if isinstance(found, Resource) and found.kind is Kind.AGENCY and wanted.kind is Kind.TYPE:
            if count > 1:
                raise Refused(f"“{piece}” under {heading}: name each of those units, or write the cell in codes.")
            code = self._plan.outside_unit(found, wanted)
            found = self._plan.catalog[code]
        reading = _of(wanted if found == OURS else found, count, piece)
        return self._with_brackets(reading, piece, BRACKET.findall(piece))

    def _piece(self, piece: str, bare_classes: bool) -> Reading:
        piece = COUNT_IN_BRACKETS.sub(r"\1 ", piece)
        if (labelled := LABELLED_COUNT.fullmatch(piece)) and not self._plan.has_unit(labelled[1]):
            piece = f"{labelled[2]} {labelled[1]}"
        if last := COUNT_LAST.fullmatch(piece):
            piece = " ".join(reversed([part for part in last.groups() if part]))
        count, name = _counted(piece)
        error = None
        try:
            assignment = self._parse(piece, bare_classes)
            # "1 Rescue Squad" must not become a rescue and a squad.
            if len(assignment.requirements) < 2 or not re.fullmatch(r"(?!.*\band\b)[^\W\d]{4,}( [^\W\d]{4,})+", name):
                return Reading(assignment.classes, assignment.requirements)
        except NotationError as fault:
            error = fault
        if (loose := LOOSE_NUMBER.fullmatch(piece)) and self._plan.find(loose[1], Kind.TYPE, Kind.GROUP):
            raise Refused(COUNT_OR_UNIT.format(piece))
        if known := self._plan.find(piece):
            return _of(known, 1, piece)
        if error and error.is_about_count:
            raise Refused(str(error))
        if (odd := ODD_COUNT.fullmatch(piece)) and (is_apparatus(odd[1]) or self._plan.find(odd[1])):
            raise Refused(f"“{piece}” cannot be sent. A count must be from 1 to {MAX_COUNT}, and be one number.")
        if re.match(COUNT, piece, re.IGNORECASE) and len(parts := pieces(piece, BETWEEN_COUNTS)) > 1:
            return together(partial(self._piece, part, bare_classes) for part in parts)
        if roles := [inner for inner in BRACKET.findall(piece) if not self._is_optional_units(inner)]:
            rest = BRACKET.sub(lambda found: "" if found[1] in roles else found[0], piece)
            return self._with_brackets(self._piece(rest, bare_classes), piece, roles)
        if not _is_prose(piece) and len(parts := pieces(piece, r"&|\band\b")) > 1 and self._starts_known(piece):
            return together(partial(self._piece, part, bare_classes) for part in parts)
        if error and not _is_prose(piece) and (_has_several_terms(name) and self._starts_known(piece)):
            return self._substituted(piece, error, bare_classes)
        if error and not error.unknown and (error.meanings or self._plan.find(name) or not re.search(r"\w{3}", name)):
            raise Refused(str(error))
        if re.match(r"(?i)class\b", name):
            raise Refused(str(error))
        return _of(self._stranger(piece if _is_prose(piece) else name), count, piece)

    def _stranger(self, name: str) -> Resource | str:
        if _is_prose(name) or NO_UNITS.fullmatch(name):
            likely = NOTE
        else:
            is_unit = re.fullmatch(r"[^\W\d]+( [^\W\d]+)?[ -]?\d+", name)
            likely = "" if re.search(r"(?i)\bor\b", name) else NEW_UNIT if is_unit else NEW_TYPE
        return self._unknowns.resource(name, tuple(Kind), ANY_WAY, likely)

    def _substituted(self, piece: str, error: NotationError, bare_classes: bool) -> Reading:
        """Several terms run together, as in "2E 1T 1BC". Each stray name gives way to a code."""
        if not error.unknown:
            raise Refused(str(error))
        try_all(partial(self._stranger, name) for name in error.unknown)
        notes = []
        for name in sorted(error.unknown, key=len, reverse=True):
            found, spelled = self._stranger(name), rf"(?<![^\W\d]|\"){re.escape(name)}(?![\w\"])"
            if isinstance(found, Resource):
                piece = re.sub(spelled, f" {quote(found.code)} ", piece)
            else:
                notes += re.findall(spelled := rf"(?:\d+ ?)?{spelled}", piece)
                piece = re.sub(r"\(\s*\)", "", re.sub(spelled, "", piece))
        try:
            assignment = self._parse(piece, bare_classes) if piece.strip() else Assignment()
        except NotationError as fault:
            raise Refused(str(fault)) from fault
        return Reading(assignment.classes, assignment.requirements, tuple(notes))

    def _with_brackets(self, reading: Reading, piece: str, brackets: list[str]) -> Reading:
        if any(inner.strip().isdecimal() for inner in brackets):
            raise Refused(COUNT_OR_UNIT.format(piece))
        if any(CONDITION.match(inner.strip()) for inner in brackets):
            reading = reading.made_optional()
        return replace(reading, notes=(piece,)) if brackets else reading

    def _footnote(self, note: str) -> Reading:
        asking = f"The footnote “{note}” may be a rule, which a table cannot say. Add the rule to the draft yourself."
        self._questions.ask(note, asking, [(NOTE, "Keep it as a note until then")], suggestion=NOTE, lasting=True)
        return Reading(notes=(note,))

    def _is_optional_units(self, inner: str) -> bool:
        with suppress(NotationError):
            return bool(self._parse(inner, False))
        # A count glued to a code is never a role, so a slip such as (1Medd) is asked about.
        return bool(re.fullmatch(r"(\d+(?!st|nd|rd|th)[A-Za-z]+ ?)+", inner))

    def _starts_known(self, piece: str) -> bool:
        first = re.split(r"[\s\d]+", piece)[0]
        is_class = name_key(first) in map(name_key, ("class", *self.classes))
        return bool(re.match(rf"(?i)\(?{COUNT}", piece) or is_class or self._plan.find(first))

    def _parse(self, text: str, bare_classes: bool) -> Assignment:
        catalog = self._plan.catalog
        if not self._notation or self._notation[:2] != (catalog, len(self.classes)):
            self._notation = catalog, len(self.classes), Notation(catalog, self.classes)
        return self._notation[2].parse(text, bare_classes=bare_classes)


def pieces(text: str, separators: str = r"[,;+\n•]") -> list[str]:
    """Cut at separators that are outside brackets and quotes. A line that ends in "or" runs on."""

    def cut() -> Iterator[str]:
        depth, start = 0, 0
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


def _counted(piece: str) -> tuple[int, str]:
    found = COUNT_FIRST.fullmatch(piece)
    count = found and whole_number(found[1] or "")
    return (1 if count is None else count, found[2]) if found else (1, piece)


def _of(found: Resource | str, count: int, written: str) -> Reading:
    if not isinstance(found, Resource):
        return Reading(notes=(written,))
    if not count:
        return Reading()
    if count > 1 and found.kind is Kind.UNIT:
        raise Refused(f"“{written}” asks for {found.name} {count} times, but a named unit can go only once.")
    return Reading(requirements=(Requirement((found.code,), count),))


def _is_prose(text: str) -> bool:
    words = re.findall(
        r"\b(?:from|each|if|is|to|upon|ask|contact|notify|request|call|all additional|level)\b", text.lower()
    )
    return bool(words) and len(text.split()) > 2


def _has_several_terms(name: str) -> bool:
    is_codes = re.fullmatch(r"[A-Z]{1,2}\d*( [A-Z]{1,3}\d*)+", name)
    return bool(is_codes or re.search(r"(?i)[ (]\d{1,2} ?[a-z]|\bor\b|\(|^[a-z]{1,3}\d+[a-z]", name))
