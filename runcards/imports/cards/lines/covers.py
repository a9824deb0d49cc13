"""A column of changes of quarters: who comes, and to which station."""

import re
from functools import partial

from runcards.engine.resources import Kind
from runcards.imports.cards.cells import CellReader
from runcards.imports.cards.lines.phrases import split_cell
from runcards.imports.cards.lines.readings import CellReading, qualified, read_all
from runcards.imports.unknowns import LABELS, NOTE

STATION = re.compile(
    r"(?i)[(\[]?(?:\b(?:to cover|covers?|covering|moves? (?:up )?to|to|into|at)|@|->|→|[-–—])? ?"
    r"(?:our )?\b(?:station|sta|stn)\b\.? ?#?(\w[\w-]*)[)\]]?(?: ?[:–—-] )?"
)
COVER_STATION, NEW_STATION = "station to cover", "new station"


def read_covers(cells: CellReader, heading: str, text: str) -> CellReading:
    """Read a cell such as "Pine (Engine)" or "Engine 2 to Station 1" as changes of quarters."""
    return read_all(partial(_read_cover, cells, heading, piece) for piece in split_cell(text))


def _read_cover(cells: CellReader, heading: str, piece: str) -> CellReading:
    as_note = CellReading(notes=(f"{heading}: {piece}",))
    reading = cells.notation(piece)
    if reading and reading.places and all(place.is_cover for place in reading.places):
        return reading
    # "1E from station 2" says where it comes from.
    named = [found for found in STATION.finditer(piece) if not piece[: found.start()].rstrip().endswith("from")]
    who = " ".join(piece.replace(named[-1][0], " ").split()) if named else piece
    if not who or len(named) > 1 or cells.towns.is_bare_town(who):
        return as_note.with_doubt(f"“{piece}” does not say which unit moves up, so it is a note.")
    reading = cells.cell(who, bare_classes=False)
    codes = [code for place in reading.places for code in place.options]
    is_equipment = any(cells.plan.catalog.are_all(Kind.EQUIPMENT, [code]) for code in codes)
    has_job = any(part.qualifiers.role for place in reading.places for part in place.parts)
    if reading.notify or not (reading.has_units or reading.notes):
        return reading
    if not reading.places or reading.classes or reading.conditional or is_equipment or has_job:
        return as_note
    station = _named_station(cells, named[-1][1]) if named else _usual_station(cells)
    if station == NOTE:
        return as_note
    covers = reading.with_places(qualified(place, covers=station) for place in reading.places)
    return CellReading(notes=reading.notes).with_places(covers.places)


def _named_station(cells: CellReader, written: str) -> str:
    """Return the number of the station that a line names, or NOTE. It asks before creating one."""
    number = cells.plan.number_of(written)
    if number in cells.plan.parts["stations"]:
        return number
    return _new_station(cells, f"Station {number}", f"The department has no Station {number} to cover.", number)


def _usual_station(cells: CellReader) -> str:
    """Return the station for the lines that name none, or NOTE. It asks unless the department has just one."""
    numbers = list(cells.plan.parts["stations"])
    if len(numbers) == 1:
        return numbers[0]
    if not numbers:
        return _new_station(cells, COVER_STATION, "The department has no station for a change of quarters.", "1")
    options = [*((number, f"Station {number}") for number in numbers), (NOTE, LABELS[NOTE])]
    question = "Some changes of quarters name no station. Which do they cover?"
    return cells.questions.ask(COVER_STATION, question, options, suggestion=numbers[0], lasting=True)


def _new_station(cells: CellReader, key: str, question: str, number: str) -> str:
    options = [(NEW_STATION, f"Create Station {number}"), (NOTE, LABELS[NOTE])]
    answer = cells.questions.ask(key, question, options, suggestion=NEW_STATION)
    return NOTE if answer == NOTE else cells.plan.new_station(number)
