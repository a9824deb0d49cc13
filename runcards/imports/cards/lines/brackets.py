"""What a card says after a resource, mostly in brackets: jobs, a team's units, or when it goes."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from common.errors import Refused
from runcards.engine.names import listed
from runcards.engine.resources import Kind, Requirement
from runcards.imports.cards.lines.phrases import BRACKET, COUNT, COUNT_OR_UNIT, VAGUE, is_name, split_cell, split_count
from runcards.imports.cards.lines.readings import CellReading, Conditional, qualified, read_all, reading_of
from runcards.imports.fleet_plan import type_and_number
from runcards.imports.unknowns import LABELS, NEW_UNIT, NOTE
from runcards.imports.usual_names import is_apparatus

if TYPE_CHECKING:
    from runcards.imports.cards.cells import CellReader

ON_REQUEST = re.compile(
    r"(?:only )?(?:(?:if|as|when|where) (?:needed|required|necessary|requested)|(?:up)?on request|by request)\b.*",
    re.IGNORECASE,
)
IF_AVAILABLE = re.compile(r"(?:if|when|where) (?:available|staffed|manned|in service|possible)|optional", re.IGNORECASE)
CONDITION = re.compile(r"(?:only )?(?:if|when) (.+?)\.?", re.IGNORECASE)
# The same without brackets: "Tanker 3 if fire is indicated", "1105 - upon request".
TRAILING = re.compile(
    r"(.+?),?(?: [-–—])? ((?:only )?(?:if|when|as (?:needed|required|requested)|(?:up)?on request|by request)\b.*)",
    re.IGNORECASE,
)
RULE, OPTIONAL, UNITS = "rule", "optional", "units"
AS_COUNTED, ONE_EACH, ALL, ONE = "as counted", "one for each job", "all", "one"
MAX_CONDITION_LENGTH = 100

Read = Callable[[str], CellReading]


class BracketReader:
    """Reads a line that says more than the notation can. Whatever it cannot use is kept as a note."""

    def __init__(self, cells: "CellReader") -> None:
        self._cells = cells
        self._ask = partial(cells.questions.ask, lasting=True)

    def read(self, piece: str, rest: str, inner: str, read: Read) -> CellReading:
        """Return the line `piece`, which is `rest` and the bracketed text `inner`. `read` reads the rest."""
        inner = inner.strip()
        if inner.isdecimal():
            raise Refused(COUNT_OR_UNIT.format(piece))
        if ON_REQUEST.fullmatch(inner) or IF_AVAILABLE.fullmatch(inner) or CONDITION.fullmatch(inner):
            return self._on_condition(piece, rest, inner, read)
        if members := self.members(rest, inner):
            return self._team(piece, rest, members)
        reading = read(rest)
        if not reading.has_units and not reading.conditional:
            return replace(reading, notes=(piece,))
        if re.match(r"(?i)unless\b", inner):
            return reading.made_optional().with_note(piece)
        if len(reading.places) != 1 or reading.classes:
            return reading.with_note(piece)
        for words in (inner, f"from {inner}"):
            if more := self._cells.with_words(reading, words):
                return more
        return self._with_jobs(piece, reading, split_cell(inner, "[,;]"))

    def members(self, team: str, inner: str) -> list[str]:
        """Return the units that the brackets list after a team's name, or nothing if they hold something else."""
        names = split_cell(inner, r"[,;&+]|\band\b")

        def is_unit(name: str) -> bool:
            word, number = type_and_number(name)
            return self._cells.plan.has_unit(name) or bool(number and is_apparatus(word))

        are_numbered = all(is_unit(name) or re.fullmatch(r"[A-Z]*\d[\d-]*", name) for name in names)
        is_whole = split_count(team)[0] in (1, len(names))
        return names if len(names) > 1 and are_numbered and is_whole and any(map(is_unit, names)) else []

    def _team(self, piece: str, team: str, members: list[str]) -> CellReading:
        team = split_count(team)[1]
        options = [(UNITS, f"Send {listed(members)}, with the job {team}"), (NOTE, LABELS[NOTE])]
        if self._ask(piece, f"“{piece}” seems to name a team's units.", options, suggestion=UNITS) == NOTE:
            return CellReading(notes=(piece,))

        def member(name: str) -> CellReading:
            # A bare number does not say what it is.
            create = None if type_and_number(name)[1] else partial(self._cells.plan.new_unit, kind=team)
            found = self._cells.unknowns.resource(name, [Kind.UNIT], [NEW_UNIT, NOTE], NEW_UNIT, new_unit=create)
            return reading_of(found, 1, piece)

        reading = read_all(partial(member, name) for name in members)
        if is_name(team) and not is_apparatus(team):
            reading = reading.with_places(qualified(place, role=team) for place in reading.places)
        return reading.with_doubt(f"“{team}” is read as the units in its brackets.")

    def _on_condition(self, piece: str, rest: str, when: str, read: Read) -> CellReading:
        """Read a resource that goes only sometimes."""
        notation = self._cells.notation(rest)
        is_several = bool(re.search(rf"(?i)(\band|&) {COUNT}|\S \d{{1,2}} ?[A-Z]", rest)) and rest[0].isdigit()
        if is_several or (notation and len(notation.places) + len(notation.classes) > 1):
            raise Refused(f"In “{piece}”, “{when}” could hold for all of it or for its last part. Put commas between.")
        condition = CONDITION.fullmatch(when)
        options = [(NOTE, LABELS[NOTE]), (OPTIONAL, "Make it optional, and show it as a note")]
        default = NOTE
        if IF_AVAILABLE.fullmatch(when):
            default = OPTIONAL
        elif condition and len(when) <= MAX_CONDITION_LENGTH and not ON_REQUEST.fullmatch(when):
            options.insert(0, (RULE, "Send it by a rule, when the call has that condition"))
            default = RULE
        answer = self._ask(piece, f"“{piece}” does not always go.", options, default=default)
        if answer == NOTE:
            return CellReading(notes=(piece,))
        reading = read(rest)
        if not reading.has_units:
            return CellReading(notes=(piece,))
        if answer == OPTIONAL or condition is None:
            return reading.made_optional().with_note(piece)
        if reading.classes:
            raise Refused(f"“{piece}” sends a class on a condition. Leave it off, and add a rule for it.")
        # The note stays, since CAD may not know to send the condition.
        conditional = (Conditional(condition[1], reading.places, piece),)
        return CellReading(notes=(piece,), conditional=conditional, doubts=reading.doubts)

    def _with_jobs(self, piece: str, reading: CellReading, items: list[str]) -> CellReading:
        """Return the reading's one requirement as its places with no job, and then one for each job."""
        [place] = reading.places
        jobs = [split_count(item) if re.match(rf"(?i){COUNT} ", item) else (0, item) for item in items]
        is_unit_place = not self._cells.plan.catalog.are_all(Kind.EQUIPMENT, place.options) and not place.is_everything
        is_free = not any(part.qualifiers.role or part.qualifiers.covers for part in place.parts)
        if not (jobs and is_unit_place and is_free and all(_is_job(job) for _, job in jobs)):
            return reading.with_note(piece)
        if place.count == 1 and len(jobs) > 1 and not any(count for count, _ in jobs):
            jobs = [(1, ", ".join(items))] if is_name(", ".join(items)) else []
        elif place.count > 1 and len(jobs) == 1 and not jobs[0][0]:
            options = [(ALL, f"All {place.count} have that job"), (ONE, "One has it"), (NOTE, "Keep it as a note")]
            answer = self._ask(piece, f"“{piece}” does not say how many have the job.", options, suggestion=NOTE)
            jobs = [] if answer == NOTE else [(place.count if answer == ALL else 1, jobs[0][1])]
        roles = [_tidied(job) for count, job in jobs for _ in range(count or 1)]
        if not roles:
            return reading.with_note(piece)
        if len(roles) > place.count:
            reading, roles = self._with_too_many(piece, reading, roles)
        places: list[Requirement] = [qualified(replace(place, count=1), role=role) for role in roles]
        if place.count > len(roles):
            places.insert(0, replace(place, count=place.count - len(roles)))
        return reading.with_places(places)

    def _with_too_many(self, piece: str, reading: CellReading, roles: list[str]) -> tuple[CellReading, list[str]]:
        """Ask about more jobs than units. Return the reading with a note of it, and a job for each unit to send."""
        count = reading.places[0].count
        left = listed(dict.fromkeys(roles[count:]))
        meanings = {
            AS_COUNTED: f"{count}, with {left} left for command to assign",
            ONE_EACH: f"{len(roles)}, one for each job",
        }
        question = f"“{piece}” counts {count} but lists {len(roles)} jobs."
        options = [(key, f"Send {meaning}") for key, meaning in meanings.items()]
        answer = self._ask(
            piece, f"{question} It could mean {', or '.join(meanings.values())}.", options, suggestion=AS_COUNTED
        )
        other = meanings[ONE_EACH if answer == AS_COUNTED else AS_COUNTED]
        reading = reading.with_note(piece).with_doubt(f"{question} It is read as {meanings[answer]}, and not {other}.")
        return reading, roles[:count] if answer == AS_COUNTED else roles


def split_remark(piece: str, is_units: Callable[[str], bool]) -> tuple[str, str] | None:
    """Return a line without its last brackets, and their text. Brackets for which `is_units` holds are passed over."""
    for found in reversed(list(BRACKET.finditer(piece))):
        if not is_units(found[1]):
            return piece[: found.start()] + piece[found.end() :], found[1]
    return None


def _is_job(text: str) -> bool:
    """Return whether bracketed words could be a job. Others, such as "closest" or "ALS", say which unit should go."""
    return is_name(text) and text[0].isalnum() and not VAGUE.match(text) and text.upper() not in ("ALS", "BLS")


def _tidied(job: str) -> str:
    """Return "standby" from "for standby.", but leave "R.I.T." as it is."""
    return re.sub(r"\A(?:for|as) |(?<=\w\w)\.\Z", "", job)
