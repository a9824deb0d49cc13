"""Lines that say who supplies a unit: a town under Engines, "Oak Hill Rehab", or "Pine (Engine)" as a cover."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from common.errors import Refused
from runcards.engine.names import name_key
from runcards.engine.notation import in_words
from runcards.engine.notation.terms import MAX_COUNT
from runcards.engine.resources import Kind, Requirement, Resource
from runcards.imports.cards.lines.brackets import TRAILING, split_remark
from runcards.imports.cards.lines.phrases import (
    BRACKET,
    DIVISION,
    NUMBERED_UNIT,
    QUALIFIER,
    VAGUE,
    is_name,
    is_prose,
    split_cell,
    split_count,
)
from runcards.imports.cards.lines.readings import CellReading, qualified, read_all, reading_of
from runcards.imports.fleet_plan import type_and_number
from runcards.imports.unknowns import LABELS, NEW_AGENCY, NEW_TYPE, NEW_UNIT, NOTE, OURS
from runcards.imports.usual_names import is_apparatus, singular, town_key
from tables.cells.values import YES, whole_number
from tables.choices import try_all
from tables.table import Row

if TYPE_CHECKING:
    from runcards.imports.cards.cells import CellReader

# A larger number under Engines is as likely a unit's.
MAX_PLAIN_COUNT = 9
MAX_LINE_LENGTH = 120
OURSELVES = frozenset({"us", "own", "ours", "home", "local", "host", "stricken"})
# Where a town would stand, these start the name of a type.
DESCRIPTIVE = re.compile(
    r"(?i)(duty|deputy|assistant|asst|fire|district|shift|safety|heavy|light|reserve|[AB]LS|air)\b"
)
ONE_UNIT = "one unit"
TWO_PARTS = re.compile(r"(.+?) ?\((.+)\)|(.+?)(?: [-–—] |: | (from) )(.+)")
COUNT_LAST = re.compile(r"(.+?) [x×] ?(\d{1,2})")


class TownReader:
    """Reads lines that name a town. Show it the whole table with `learn` first, so that it knows a town by sight."""

    def __init__(self, cells: "CellReader", department: str) -> None:
        self._cells = cells
        self._plan = cells.plan
        self._department = department
        # The keys of the names that the table uses for towns, and for the department that it belongs to.
        self._towns: set[str] = set()
        self._authors: set[str] = set()
        # The types and groups of which the table sends this department's own.
        self.own_kinds: set[str] = set()

    def learn(self, rows: Iterable[Row]) -> None:
        """Note the towns that stand in the columns of resources and of changes of quarters."""
        for row in rows:
            if row["department"]:
                self._authors.add(town_key(row["department"]))
            for _, text in (*row.each("resource"), *row.each("cover")):
                for piece in split_cell(text[:2000]):
                    words = re.split(r"(?i) [-–—] |: | (?:to|at|or|else|and|&) ", BRACKET.sub("", piece))
                    self._towns.update(filter(None, map(self._town_key_in, [] if is_prose(words[0]) else words)))

    def _town_key_in(self, text: str) -> str:
        words = split_count(text)[1].split()
        while words and (self._is_kind(words[-1]) or re.search(r"\d", words[-1])):
            words.pop()
        name = " ".join(words)
        is_other = self._is_kind(text) or re.match(r"(?i)(sta(tion)?|div(ision)?|yes|no(ne)?)\b", name)
        is_town = len(name) > 2 and is_name(name) and not (is_other or VAGUE.match(name) or DESCRIPTIVE.fullmatch(name))
        return town_key(name) if is_town else ""

    def under(self, heading: str, piece: str) -> CellReading:
        """Read one line under a heading such as Engines: a count, a unit, this department or another."""
        read = partial(self.under, heading)
        kinds = (Kind.TYPE, Kind.GROUP, Kind.EQUIPMENT)
        kind = partial(self._cells.unknowns.resource, heading, kinds, (NEW_TYPE, NOTE), NEW_TYPE)
        note = f"{heading}: {piece}"
        if optional := re.fullmatch(r"\(([^()]+)\)", piece):
            return read(optional[1]).made_optional()
        if (count := self._count_under(heading, piece)) is not None:
            return reading_of(kind(), count, note) if count else CellReading()
        is_town = self._plan.agency_named(piece)
        reading = None if is_town else self._cells.instruction(piece) or self.supplied(piece) or self._notation(piece)
        if reading:
            return reading
        trailing = TRAILING.fullmatch(piece)
        if parts := split_remark(piece, lambda inner: False) or (trailing and (trailing[1], trailing[2])):
            reading = self._cells.brackets.read(piece, *parts, read)
            return replace(reading, notes=tuple(note if text == piece else text for text in reading.notes))
        reading = None if is_town else self._compound(piece, read)
        if reading:
            return reading
        last = COUNT_LAST.fullmatch(piece)
        count, name = (int(last[2]), last[1]) if last else split_count(piece)
        name = re.sub(rf"(?i)\Afrom | {re.escape(singular(heading))}s?\Z", "", name)
        source = partial(self._source_under, heading, piece, name, kind)
        wanted, found = try_all(list[Callable[[], Resource | str]]([kind, source]))
        return self._place(wanted, found, count, note)

    def _count_under(self, heading: str, piece: str) -> int | None:
        """Return the number in a cell, counting a yes as 1 and a no as 0, or None if it is not a count."""
        count = {**dict.fromkeys(YES, 1), "no": 0, "none": 0}.get(piece.lower(), whole_number(piece))
        is_unit = self._plan.has_unit(piece)
        if count and is_unit and piece.isdecimal() and MAX_PLAIN_COUNT < count <= MAX_COUNT:
            raise Refused(f"“{piece}” under {heading} could be a count or the unit. Write the unit's name.")
        if count is not None and count <= MAX_COUNT:
            return count
        if not is_unit and re.fullmatch(r"[-+]?[\d.,/ –-]+", piece):
            raise Refused(f"“{piece}” under {heading} is not a unit. A count must be from 1 to {MAX_COUNT}.")
        return None

    def _notation(self, piece: str) -> CellReading | None:
        """Return the line as notation, unless it names only an agency, which here means one of the column's kind."""
        reading = self._cells.notation(piece)
        codes = [code for place in reading.places for part in place.parts for code in part.options] if reading else []
        is_whole = codes and not any(self._plan.catalog.are_all(Kind.AGENCY, [code]) for code in codes)
        return reading if is_whole else None

    def _compound(self, piece: str, read: Callable[[str], CellReading]) -> CellReading | None:
        """Read "Ash as RIT", "Ash else Pine", "Ash or Pine" and "Ash & Pine". Return None for any other line."""
        more = QUALIFIER.search(piece)
        if is_prose(piece[: more.start()] if more else piece):
            return None
        if more:
            reading = read(piece[: more.start()])
            if not reading.has_units:
                return CellReading(notes=(piece,))
            return self._cells.with_words(reading, piece[more.start() :], must_parse=True)
        if len(parts := split_cell(piece, r" & | and ")) > 1:
            return read_all(partial(read, part) for part in parts)
        joint = " else " if " else " in piece else " or "
        if joint not in piece:
            return None
        choices = [each.places for each in try_all(partial(read, part) for part in piece.split(joint))]
        if not all(choices):
            return CellReading(notes=(piece,))
        if joint == " else ":
            return CellReading().with_places([Requirement.first_of(choices)])
        sources = [code for places in choices for place in places for code in place.qualifiers.agencies]
        if len(sources) != len(choices) or len({qualified(places[0], agencies=()) for places in choices}) > 1:
            raise Refused(f"“{piece}” could mean the closer or the first of them. Write “else” for the first.")
        return CellReading().with_places([qualified(choices[0][0], agencies=tuple(sorted(sources)))])

    def _source_under(self, heading: str, piece: str, name: str, kind: Callable[[], Resource | str]) -> Resource | str:
        """Return the unit or agency that a line in a column names, or OURS, or NOTE."""
        if is_prose(name) or VAGUE.match(name):
            return self._cells.unknowns.resource(piece, tuple(Kind), (NOTE, NEW_AGENCY, OURS, NEW_UNIT), NOTE)
        if DESCRIPTIVE.fullmatch(name.split()[0]) and not self._is_town(name):
            ways = (NEW_TYPE, NEW_UNIT, NEW_AGENCY, OURS, NOTE)
            return self._cells.unknowns.resource(split_count(piece)[1], tuple(Kind), ways, NEW_TYPE)
        if DIVISION.fullmatch(name):
            question = f"“{piece}” under {heading} does not say how many go."
            options = [(NOTE, LABELS[NOTE]), (ONE_UNIT, f"Send one from {name}")]
            if (
                self._cells.questions.ask(f"{heading} {piece}", question, options, suggestion=NOTE, lasting=True)
                == NOTE
            ):
                return NOTE
        elif type_and_number(name)[1] or NUMBERED_UNIT.fullmatch(name):
            return self._unit(name, kind)
        return self._source(name)

    def _unit(self, name: str, kind: Callable[[], Resource | str]) -> Resource | str:
        """Return the unit with a name such as "Engine 21" or "Oak Hill 21". A new one is of the column's type."""
        town, rest = next(((town, rest) for town, rest in _splits(name) if self._is_town(town)), ("", name))
        source = self._source(town) if town else OURS

        def create(name: str) -> str:
            wanted = kind()
            is_type = isinstance(wanted, Resource) and wanted.kind is Kind.TYPE
            agency = source.code if isinstance(source, Resource) and source.kind is Kind.AGENCY else ""
            return self._plan.new_unit(name, wanted.code if isinstance(wanted, Resource) and is_type else "", agency)

        if source == NOTE:
            return NOTE
        ways = (NEW_UNIT, NEW_AGENCY, OURS, NOTE)
        name = rest if source == OURS else name
        return self._cells.unknowns.resource(name, tuple(Kind), ways, NEW_UNIT, new_unit=create)

    def _source(self, name: str) -> Resource | str:
        """Return the agency with this name, or OURS. The user may say that it is something else, or a NOTE."""
        if agency := self._plan.agency_named(name):
            return agency
        if town_key(name) == town_key(self._department):
            return OURS
        likely = OURS if self._may_be_ours(name) else NEW_AGENCY
        ways = (NEW_AGENCY, OURS, NEW_UNIT, NOTE)
        # A slash may mean both towns, either of them, or one with two names.
        return self._cells.unknowns.resource(name, tuple(Kind), ways, "" if "/" in name else likely)

    def _may_be_ours(self, name: str) -> bool:
        initials = "".join(word[0] for word in self._department.split())
        is_start = f"{self._department.lower()} ".startswith(f"{name.lower()} ")
        return is_start or town_key(name) in self._authors or name.lower() in OURSELVES or name == initials

    def _place(self, wanted: Resource | str, source: Resource | str, count: int, note: str) -> CellReading:
        """Return `count` of a kind from a source. If the source is a unit or a type, it is what goes."""
        if source == NOTE or isinstance(wanted, str):
            return CellReading(notes=(note,))
        if not isinstance(source, Resource):
            self.own_kinds.add(wanted.code)
            return reading_of(wanted, count, note)
        if source.kind is not Kind.AGENCY:
            return reading_of(source, count, note)
        if wanted.kind is Kind.EQUIPMENT:
            place = qualified(Requirement((source.code,), count), carrying=(wanted.code,))
        else:
            place = qualified(Requirement((wanted.code,), count), agencies=(source.code,))
        return CellReading().with_places([place] if count else [])

    def supplied(self, piece: str) -> CellReading | None:
        """Read "Oak Hill Rehab", "Pine (Engine)" or "Boat - Division 9". Return None if it names no town and kind."""
        count, text = split_count(piece)
        if len(piece) > MAX_LINE_LENGTH or self._is_town(text) or self._plan.is_named_resource(text):
            return None
        found = next(self._towns_and_kinds(text), None)
        if found is None:
            return None
        towns, kind = found
        if kind != (name := split_count(kind)[1]):
            count = split_count(kind)[0]
        elif (
            text == piece
            and len(towns) == 1
            and singular(name).lower() != name.lower()
            and DIVISION.fullmatch(towns[0])
        ):
            return None

        def from_town(town: str) -> CellReading:
            ask = partial(self._cells.unknowns.resource, name, (Kind.TYPE, Kind.GROUP), (NEW_TYPE, NOTE), NEW_TYPE)
            wanted, source = try_all(list[Callable[[], Resource | str]]([ask, partial(self._source, town)]))
            return self._place(wanted, source, count, piece)

        reading = read_all(partial(from_town, town) for town in towns)
        if not reading.has_units:
            return reading
        return reading.with_doubt(f"“{piece}” is read as {in_words(reading.places, self._plan.catalog)}.")

    def _towns_and_kinds(self, text: str) -> Iterator[tuple[list[str], str]]:
        """Yield the ways to read the text as some towns and a kind of apparatus, the likeliest first."""
        ways: list[tuple[str, str]] = list(_splits(text))
        if found := TWO_PARTS.fullmatch(text):
            first, second = found[1] or found[3], found[2] or found[5]
            ways = [(second, first)] if found[4] else [(first, second), (second, first)]
            is_new_town = (
                found[4]
                and is_name(second)
                and second[0].isupper()
                and not VAGUE.match(second)
                and not re.search(r"\d| (or|and|&) ", second)
            )
            if is_new_town and self._is_kind(first) and not self._cells.notation(text):
                yield [second], first
        for names, kind in ways:
            towns = [names] if self._is_town(names) else re.split(r" (?:&|and) ", names)
            name = split_count(kind)[1]
            is_in_brackets = bool(found and found[2] == kind)
            if not all(map(self._is_town, towns)):
                continue
            # The notation says what a bare code beside an agency could mean.
            is_clear = not self._is_only_a_code(name) or town_key(towns[0]) in self._towns
            if is_clear and (self._is_kind(name) or self._may_be_kind(name, is_in_brackets)):
                yield towns, kind

    def _is_town(self, name: str) -> bool:
        key = town_key(name)
        is_ours = key == town_key(self._department) or key in self._authors
        return bool(key in self._towns or is_ours or DIVISION.fullmatch(name) or self._plan.agency_named(name))

    def _is_kind(self, name: str) -> bool:
        return is_apparatus(name) or bool(self._plan.find(name, Kind.TYPE, Kind.GROUP))

    def _may_be_kind(self, name: str, is_in_brackets: bool) -> bool:
        """Return whether unknown words beside a town could be a kind of apparatus. In brackets they are a remark."""
        is_plain = (
            is_name(name)
            and not is_prose(name)
            and re.fullmatch(r"[^\W\d][^\d()]*", name)
            and not QUALIFIER.search(f" {name}")
        )
        is_other = re.search(r"(?i)\b(or|else|with|and)\b|\A[&-]", name) or self._plan.find(name) or self._is_town(name)
        return bool(is_plain and not is_other and not is_in_brackets and not TRAILING.fullmatch(f"it {name}"))

    def _is_only_a_code(self, name: str) -> bool:
        kind = self._plan.find(name, Kind.TYPE, Kind.GROUP)
        return bool(kind and name_key(name) == name_key(kind.code) != name_key(kind.name))

    def is_bare_town(self, piece: str) -> bool:
        """Return whether the line is a town and no more, which does not say what the town sends."""
        return self._is_town(piece) and not self._plan.has_unit(piece)


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Yield the text split at each space, the longest first part first."""
    words = text.split()
    for size in range(len(words) - 1, 0, -1):
        yield " ".join(words[:size]), " ".join(words[size:])
