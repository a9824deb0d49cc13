"""Small policies for engine tests, written as plain dictionaries over one fleet."""

from datetime import UTC, datetime

from pydantic import TypeAdapter

from runcards.engine.calls import Call
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import look_up
from runcards.engine.document import Document
from runcards.engine.policy import compile_policy
from runcards.engine.resources import Catalog, Kind, Resource
from tests.support.examples.calls import tally

MONDAY_MORNING = datetime(2026, 3, 2, 16, tzinfo=UTC)  # 10:00 in Chicago
CATALOG = Catalog(
    [
        Resource(Kind.TYPE, "E", "Engine"),
        Resource(Kind.TYPE, "L", "Ladder"),
        Resource(Kind.TYPE, "R", "Rescue"),
        Resource(Kind.TYPE, "MED", "Medic"),
        Resource(Kind.GROUP, "FC", "Fire company", types=("E", "L")),
        Resource(Kind.UNIT, "E1", "Engine 1", types=("E",)),
        Resource(Kind.UNIT, "L5", "Ladder 5", types=("L",)),
        Resource(Kind.AGENCY, "AID", "Neighbouring department"),
        Resource(Kind.EQUIPMENT, "GAS", "Gas monitor"),
    ]
)
TERMS = {
    "conditions": [{"name": "exposures"}, {"name": "entrapment", "aliases": ["trapped"]}],
    "occupancies": [{"name": "hotel"}, {"name": "garage"}],
    "site_tags": [{"name": "school"}],
    "modes": [{"name": "Storm"}],
    "zones": [{"name": "North"}, {"name": "South"}, {"name": "Highway", "layer": "Roads"}],
}
ADAPTER = TypeAdapter(Document)


def document(assignment="1E", *, alarms=(), rules=(), call_types=(), **sections):
    """Return a document with TERMS and a call type Fire that has this assignment. Rules and alarms are numbered."""
    levels = [{"level": level, **alarm} for level, alarm in enumerate(alarms, 2)]
    fire = {"name": "Fire", "assignment": assignment, "alarms": levels}
    numbered = [{"number": number, **rule} for number, rule in enumerate(rules, 1)]
    return ADAPTER.validate_python({**TERMS, "call_types": [fire, *call_types], "rules": numbered, **sections})


def policy(*args, catalog=CATALOG, **sections):
    """Return `document(…)`, compiled."""
    return compile_policy(document(*args, **sections), catalog, "America/Chicago")


def facts(policy, call_type="Fire", *, at=MONDAY_MORNING, **call):
    return read_call(policy, Call(call_type=call_type, at=at, **call))


def card(policy, call_type="Fire", **call):
    return look_up(policy, facts(policy, call_type, **call))


def required(policy, call_type="Fire", **call):
    """Return the card's counts, to compare with `tests.support.examples.calls.needs`."""
    return tally(card(policy, call_type, **call).requirements)
