"""The history under a revision, beside the same history under the revision that it would replace."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from incidents.history.reading import StudyInputs
from runcards.engine.cards.lookup import Card
from runcards.engine.cards.matrix import shorthand
from runcards.engine.fleet import Unit
from runcards.engine.history.records import NotJudged, PastCall
from runcards.engine.history.what_if import Rerun, travel_of
from runcards.engine.requirements import tally
from runcards.lifecycle.standing import latest_approved
from runcards.models import Revision
from runcards.policies import compiled_revision

MAX_CHANGES = 200
NO_CARD = "No such call type"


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
    for past, modes in reading.calls("Dispatching the calls again"):
        cards = [_card(side, past, modes) for side in sides]
        if not any(cards):
            left_out[past.call_type or "(blank)"] += 1
            continue
        sent = (reading.names.unit(run.unit, run.kind) for run in past.first_dispatch)
        actual.update({unit.code for unit in sent if isinstance(unit, Unit)})
        if _meaning(cards[0]) != _meaning(cards[-1]):
            name = next(card.call_type for card in reversed(cards) if card)
            changes[name, *(_words(side, card) for side, card in zip(sides, cards, strict=True))] += 1
    runs = {unit.code: [side.runs[unit.code] for side in sides] for unit in units}
    return {
        "revisions": [revision.number for revision in revisions],
        "changed": changes.total(),
        "changes": [(*change, count) for change, count in changes.most_common(MAX_CHANGES)],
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
        "full_card": [asdict(travel_of(side.full_card, study.full_card_seconds)) for side in sides],
    }


def _card(side: Rerun, past: PastCall, modes: tuple[str, ...]) -> Card | None:
    try:
        return side.dispatch(past, modes)
    except NotJudged:
        return None


def _meaning(card: Card | None) -> object:
    """Return what must be equal for two cards to count as the same."""
    return (tally(card.requirements), card.response_type) if card else None


def _words(side: Rerun, card: Card | None) -> str:
    if card is None:
        return NO_CARD
    words = shorthand(card.requirements, side.policy.catalog)
    return words if card.response_type == "emergency" else f"{words}, non-emergency"
