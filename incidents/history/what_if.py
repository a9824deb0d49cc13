"""The history under a revision, beside the same history under the revision that it would replace."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from incidents.history.reading import StudyInputs
from runcards.engine.answers import Answer
from runcards.engine.cards.matrix import shorthand
from runcards.engine.fleet import Unit
from runcards.engine.history.records import NO_SUCH_ALARM, NotJudged, PastCall
from runcards.engine.history.what_if import Rerun, travel_of
from runcards.engine.requirements import tally
from runcards.lifecycle.standing import latest_approved
from runcards.models import Revision
from runcards.policies import compiled_revision

MAX_CHANGES = 200
NO_CARD = "No such call type"
NO_ALARM = "No such alarm"


def what_if(reading: StudyInputs) -> dict[str, Any]:
    """Dispatch every past call under the study's revision and the one before it, and return the comparison."""
    study = reading.study
    units = reading.fleet.engine_units()
    assert study.revision
    is_open = study.revision.status in (Revision.Status.DRAFT, Revision.Status.IN_REVIEW)
    base = latest_approved(reading.department) if is_open else study.revision.base
    revisions = [base, study.revision] if base else [study.revision]
    sides = [Rerun(compiled_revision(revision).policy, units, reading.names) for revision in revisions]
    changes: Counter[tuple[str, ...]] = Counter()
    left_out: Counter[str] = Counter()
    actual: Counter[str] = Counter()
    other_units = 0
    for past, modes in reading.calls("Dispatching the calls again"):
        answers = [_answer(side, past, modes) for side in sides]
        known = [answer for answer in answers if isinstance(answer, Answer)]
        if not known:
            name = past.call_type or "(blank)"
            left_out[f"{name} at alarm “{past.alarm}”" if answers[-1] == NO_ALARM else name] += 1
            continue
        sent = (reading.names.unit(run.unit, run.kind) for run in past.first_dispatch)
        actual.update({unit.code for unit in sent if isinstance(unit, Unit)})
        if _meaning(answers[0]) != _meaning(answers[-1]):
            changes[known[-1].card.call_type, *map(_words, answers)] += 1
        elif _units(known[0]) != _units(known[-1]):
            other_units += 1
    runs = {unit.code: [side.runs[unit.code] for side in sides] for unit in units}
    return {
        "revisions": [revision.number for revision in revisions],
        "changed": changes.total(),
        "changes": [(*change, count) for change, count in changes.most_common(MAX_CHANGES)],
        "other_units": other_units,
        "left_out": left_out.total(),
        "left_out_types": left_out.most_common(MAX_CHANGES),
        "calls": [side.calls for side in sides],
        "short_calls": [side.short_calls for side in sides],
        "shortfalls": [
            (code, [side.shortfalls[code] for side in sides])
            for code in sorted({code for side in sides for code in side.shortfalls})
        ],
        "runs": [
            (code, actual[code], counts, counts[-1] - counts[0])
            for code, counts in runs.items()
            if any(counts) or actual[code]
        ],
        "first_unit": [asdict(travel_of(side.first_unit, study.first_unit_seconds)) for side in sides],
        "first_arrival": [travel_of(side.first_arrival, 0).ninetieth for side in sides],
        "full_card": [asdict(travel_of(side.full_card, study.full_card_seconds)) for side in sides],
    }


def _answer(side: Rerun, past: PastCall, modes: tuple[str, ...]) -> Answer | str:
    """Return the answer, or the words for why there is none."""
    try:
        return side.answer(past, modes)
    except NotJudged as error:
        return NO_ALARM if error.reason == NO_SUCH_ALARM else NO_CARD


def _meaning(answer: Answer | str) -> object:
    """Return what must be equal for two cards to count as the same."""
    if isinstance(answer, str):
        return answer
    return tally(answer.card.requirements), answer.card.response_type, answer.card.no_units


def _units(answer: Answer) -> set[tuple[str, str]]:
    return {(pick.unit, pick.covers) for pick in (*answer.selection.picks, *answer.move_ups.picks)}


def _words(answer: Answer | str) -> str:
    if isinstance(answer, str):
        return answer
    card = answer.card
    words = card.no_units.capitalize() if card.no_units else shorthand(card.places, answer.catalog)
    return words if card.response_type == "emergency" else f"{words}, non-emergency"
