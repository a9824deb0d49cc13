"""Random sequences of everything that CAD can do, on each example, against the eight laws.

RUNCARDS_SEQUENCES=300 runs that many for each example, from a new seed, and has the machine find each sabotage unaided.
"""

import os
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from incidents.api import actions
from incidents.dispatch.unit_status import ReportEffects
from incidents.reports import effects
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Status, UnitState
from runcards.engine.ledger import STEPS, Ledger, card, corrections, events, officers
from runcards.engine.ledger.state import Place
from runcards.engine.ledger.working import WorkingLedger
from tests.support.incidents.cad import lend
from tests.support.incidents.laws import LawBroken
from tests.support.incidents.machine import CALLS, Dispatching

LONG = int(os.environ.get("RUNCARDS_SEQUENCES", "0"))


def run(cads, sequences, *, is_long=False):
    tally = Counter()
    options = settings(
        max_examples=sequences,
        stateful_step_count=40 if is_long else 20,
        phases=[Phase.generate],
        derandomize=False,
        deadline=None,
        database=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )

    def machine():
        return Dispatching(cads, tally)

    slugs = [cad.department.slug for cad in cads]
    run_state_machine_as_test(machine if is_long else seed(" ".join(slugs))(machine), settings=options)
    print(dict(tally))
    return tally


@pytest.mark.parametrize("slug", CALLS)
def test_no_sequence_breaks_a_law_or_fails_to_replay(dispatch, slug):
    tally = run([dispatch(slug)], LONG or 5, is_long=bool(LONG))
    assert min(tally[action] for action in ("open", "report", "retry", "refused")) > 0


def test_no_sequence_breaks_a_law_when_a_unit_is_shared(dispatch):
    borrower, lender = dispatch("springdale"), dispatch("rogers")
    lend(lender.department, "E7", borrower.department, "ROGERS")
    assert run([borrower, lender], LONG or 4, is_long=bool(LONG))["open"] > 0


def ignore_where_cad_says_a_unit_is(monkeypatch):
    monkeypatch.setattr(effects, "_at_another_call", lambda *args: ReportEffects())


def forget_places_that_are_over(monkeypatch):
    monkeypatch.setattr(
        Ledger,
        "card_places",
        property(lambda ledger: [each for each in ledger.places if not each.is_over and each.origin != "request"]),
    )


def start_a_corrected_call_at_its_first_alarm(monkeypatch):
    def correct(working, event):
        working.change(strikes=())
        card.summarise(working, working.facts(), working.escalation(working.facts()))
        return corrections.correct(working, event)

    monkeypatch.setitem(STEPS, events.Correct, correct)


def never_reopen_a_place(monkeypatch):
    monkeypatch.setattr(Place, "is_wanted", False)


def let_any_unit_take_any_place(monkeypatch):
    monkeypatch.setattr(WorkingLedger, "can_take", lambda *args: True)


def send_a_broken_down_crew_home(monkeypatch):
    pools = Crewing.pools

    def with_crews_at_home(crewing, states):
        broken = (code for code, state in states.items() if state.status == Status.OUT_OF_SERVICE)
        return pools(crewing, {**states, **dict.fromkeys(broken, UnitState(Status.OUT_OF_SERVICE))})

    monkeypatch.setattr(Crewing, "pools", with_crews_at_home)


def ignore_the_idempotency_key(monkeypatch):
    monkeypatch.setattr(actions, "with_request_id", lambda values, request: values)


def stay_an_emergency_when_reduced(monkeypatch):
    def reduce(working, event):
        result = officers.reduce(working, event)
        summary = replace(result.ledger.summary, response_type=working.escalation(working.facts()).response_type)
        return replace(result, ledger=replace(result.ledger, summary=summary))

    monkeypatch.setitem(STEPS, events.Reduce, reduce)


# The machine's own steps, on a first incident that it opens with the example's first call type.
RELEASE = ("deviate", {"which": 0, "number": 0, "what": 0, "in_header": False})
MOVE = ("correct", {"which": 0, "number": 1, "what": 1, "in_header": False})
ALARM = ("alarm", {"which": 0, "up": 1, "in_header": False})
OPEN = ("open", {"which": 0, "call": 0, "place": 0, "manner": 0})
AT_THE_OTHER_CALL = (
    "report_any_unit_here",
    {"which": 1, "number": 0, "status": "on_scene", "is_timed": False, "is_busy": True},
)
TURN_BACK = ("report", {"which": 0, "number": 0, "statuses": ["available"], "how": 0})
BREAK_DOWN = ("report", {"which": 0, "number": 0, "statuses": ["en_route", "out_of_service"], "how": 0})
# An engine takes the place of the medic.
SWAP = ("self_assign", {"which": 0, "number": 5, "replaces": 1, "in_header": False})
REQUEST = ("request", {"which": 0, "number": 0, "additional": False, "in_header": True})
REDUCE = ("reduce_add_an_extra_or_close", {"which": 0, "number": 0, "what": 0, "in_header": False})
SABOTAGES = [
    (1, "russellville", ignore_where_cad_says_a_unit_is, [OPEN, AT_THE_OTHER_CALL]),
    (2, "rogers", forget_places_that_are_over, [RELEASE, MOVE]),
    (3, "springdale", start_a_corrected_call_at_its_first_alarm, [ALARM, MOVE]),
    (4, "county", never_reopen_a_place, [TURN_BACK]),
    (5, "russellville", let_any_unit_take_any_place, [SWAP]),
    (6, "county", send_a_broken_down_crew_home, [BREAK_DOWN]),
    (7, "rogers", ignore_the_idempotency_key, [REQUEST, REQUEST]),
    (8, "county", stay_an_emergency_when_reduced, [REDUCE]),
]


def take(cad, steps):
    machine = Dispatching([cad], Counter())
    try:
        for name, arguments in [OPEN, *steps]:
            getattr(machine, name)(**arguments)
    finally:
        machine.teardown()


@pytest.mark.parametrize(("law", "slug", "sabotage", "steps"), SABOTAGES, ids=[f"law {each[0]}" for each in SABOTAGES])
def test_a_law_that_is_broken_on_purpose_is_caught(dispatch, monkeypatch, law, slug, sabotage, steps):
    cad = dispatch(slug)
    take(cad, steps)
    sabotage(monkeypatch)
    with pytest.raises(LawBroken) as caught:
        run([cad], LONG, is_long=True) if LONG else take(cad, steps)
    assert caught.value.law == law, caught.value
