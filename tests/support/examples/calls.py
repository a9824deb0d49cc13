"""Put a call to an example department, with no database."""

import re
from collections import Counter
from datetime import datetime
from functools import cache

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing, Duty, StationDuty, readiness
from runcards.engine.fleet import Status, UnitState
from runcards.engine.policy import compile_policy
from tests.support.department_files import example_file

MONDAY_MORNING = "2026-03-02T10:00:00-06:00"


class Example:
    """An example department, compiled from its file."""

    def __init__(self, slug):
        self.file = example_file(slug)
        self.document = self.file.policy
        self.policy = compile_policy(
            self.document, self.file.catalog(), self.file.department.time_zone, self.file.map_source()
        )
        self.units = self.file.engine_units()

    def answer(self, call_type, *, at=MONDAY_MORNING, busy=(), duty=None, **facts):
        """Answer a call. The units in `busy` are on scene elsewhere."""
        facts = {name: tuple(value) if isinstance(value, list) else value for name, value in facts.items()}
        call = Call(call_type=call_type, at=datetime.fromisoformat(at), **facts)
        states = dict.fromkeys(busy, UnitState(Status.ON_SCENE))
        return answer_call(self.policy, call, self.units, states=states, crewing=Crewing(self.policy, self.units, duty))

    def readiness(self, duty=None):
        return readiness(Crewing(self.policy, self.units, duty), {})

    def crews(self, call_type, **facts):
        return {pick.unit: pick.crew for pick in self.answer(call_type, **facts).selection.picks}

    def card(self, call_type, expected=(), **facts):
        """Return what a call requires. It must get no warnings but those `expected`."""
        answer = self.answer(call_type, **facts)
        assert {warning.code for warning in answer.warnings} <= {"below_reserve", *expected}
        return tally(answer.card.requirements)

    def sent(self, call_type, **facts):
        return {pick.unit for pick in self.answer(call_type, **facts).selection.picks}

    def notified(self, call_type, **facts):
        return [notification.who for notification in self.answer(call_type, **facts).card.notify]

    def class_card(self, code):
        return tally(self.policy.assignments.of_class(code).requirements)


example = cache(Example)


def reported(station, **report):
    """Return a day on which only this station has reported its staffing."""
    return Duty(stations={station: StationDuty(**report)})


def tally(requirements):
    """Return requirements as counts by resource, in the form that `needs` gives."""
    counts = Counter()
    for requirement in requirements:
        counts[f"{requirement.resource}?" if requirement.optional else requirement.resource] += requirement.count
    return counts


def needs(*texts):
    """Return counts read without the product's notation: "2E R1 MED?" is two E, one R1 and an optional MED."""
    counts = Counter()
    for count, resource in re.findall(r"(\d*)(\S+)", " ".join(texts)):
        counts[resource] += int(count or 1)
    return counts
