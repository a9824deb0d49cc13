"""Random sequences of everything that CAD can do, in three crew styles and with a shared unit."""

from collections import Counter
from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from apparatus.models import UnitStatus
from incidents.models import Commitment, Decision, IncidentEvent
from incidents.record.verifying import verify
from tests.incidents.support import WHO, lend

CALLS = {
    "rogers": ["House Fire", "Business Alarm", "Grass Fire", "Car Fire"],
    "winchester": ["Structure Fire", "Alarm Sounding", "Cardiac Arrest", "Motor Vehicle Crash"],
    "county": ["Street Alarm", "BLS Call"],
}
# From the examples: the people at each Winchester station. A County station has one crew.
PEOPLE = {"1": 3, "2": 2, "4": 3, "5": 3}
numbers = st.integers(0, 99)


def stored():
    rows = Commitment.objects.values_list("id", "released_at"), UnitStatus.objects.values_list("unit", "status")
    return [set(each) for each in rows], Decision.objects.count(), IncidentEvent.objects.count()


class Dispatching(RuleBasedStateMachine):
    def __init__(self, cads):
        super().__init__()
        self.cads, self.opened, self.requests = cads, [], 0
        self.undo = transaction.atomic()
        self.undo.__enter__()

    def teardown(self):
        try:
            assert [verify(cad.department).faults for cad in self.cads.values()] == [[]] * len(self.cads)
        finally:
            transaction.set_rollback(True)
            self.undo.__exit__(None, None, None)

    def twice(self, cad, method, path, body):
        """A refusal saves nothing. A retry changes nothing, and is told of the same units."""
        before = stored()
        first = cad.send(method, path, body)
        assert first.status_code in (200, 201, 400, 403, 409), first.content
        after = stored()
        again = cad.send(method, path, body)
        assert stored() == after
        if first.status_code >= 400:
            assert after == before
        else:
            assert (again.status_code, again.json().get("units")) == (200, first.json().get("units"))

    def incident(self, number):
        return self.opened[number % len(self.opened)]

    def unit(self, cad, number):
        codes = list(cad.department.unit_set.values_list("code", flat=True))
        return codes[number % len(codes)]

    @initialize(slug=st.sampled_from(list(CALLS)), call=numbers)
    def begin(self, slug, call):
        self.open(slug, call, 0)

    @rule(slug=st.sampled_from(list(CALLS)), call=numbers, zone=numbers)
    def open(self, slug, call, zone):
        zones = [["Station 1 First Due"], ["Mutual Aid"], ["Lowell Auto Aid"]][zone % 3]
        self.opened.append((self.cads[slug], cad_id := str(len(self.opened))))
        body = {"cad_id": cad_id, "call_type": CALLS[slug][call % len(CALLS[slug])], "zones": zones}
        self.twice(self.cads[slug], "post", "incidents/", body)

    @rule(which=numbers, kind=st.integers(0, 10), number=numbers)
    def step(self, which, kind, number):
        cad, cad_id = self.incident(which)
        unit, calls = self.unit(cad, number), CALLS[cad.department.slug]
        there = sorted(cad.on(cad_id)) or [unit]
        path, body = [
            ("alarms/", {"alarm": 2 + number % 2}),
            ("requests/", {"request": ["1E", unit, "ALL", "LFD"][number % 4]}),
            ("fill/", {}),
            ("self-assignments/", {"unit": unit, **WHO}),
            ("diversions/", {"unit": unit, **WHO}),
            ("deviations/", {"add": [unit], **WHO}),
            ("deviations/", {"release": [there[number % len(there)]], **WHO}),
            ("reduction/", {"officer": "B6", "reason": "Steam"}),
            ("extras/", {"unit": unit, **WHO}),
            ("close/", {}),
            ("", {"call_type": calls[number % len(calls)]}),
        ][kind]
        self.requests += 1
        body["request_id"] = str(self.requests)
        self.twice(cad, "post" if path else "patch", f"incidents/{cad_id}/{path}", body)

    @rule(
        which=numbers, number=numbers, status=st.sampled_from(["available", "en_route", "on_scene", "out_of_service"])
    )
    def report(self, which, number, status):
        cad, cad_id = self.incident(which)
        there = sorted(cad.on(cad_id))
        if there or status in ("available", "out_of_service"):
            unit = there[number % len(there)] if there else self.unit(cad, number)
            body = {"status": status, "at": timezone.now().isoformat()}
            self.twice(cad, "put", f"units/{unit}/status/", body)
            before, late = stored(), (timezone.now() - timedelta(hours=1)).isoformat()
            cad.report(unit, "en_route" if status == "available" else "available", at=late)
            assert stored() == before

    @invariant()
    def units_and_crews_are_committed_once(self):
        committed = list(
            Commitment.objects.filter(released_at=None).select_related("incident", "unit__station__department")
        )
        assert not any(each.incident.closed_at for each in committed)
        held = UnitStatus.objects.filter(unit__borrowing=None).exclude(incident="")
        assert sorted((each.unit_id, each.incident.cad_id) for each in committed) == sorted(
            held.values_list("unit", "incident")
        )
        assert not held.filter(status__in=["available", "out_of_service"]).exists()
        drawn = Counter()
        for each in (each for each in committed if each.unit.station):
            slug = each.unit.station.department.slug
            drawn[slug, each.unit.station.number] += each.crew if slug == "winchester" else 1
        assert all(count <= PEOPLE[number] for (slug, number), count in drawn.items() if slug == "winchester")
        assert all(count == 1 for (slug, _), count in drawn.items() if slug == "county")


@pytest.mark.django_db
def test_no_sequence_commits_a_unit_twice_overdraws_a_station_or_fails_to_replay(dispatch):
    cads = {slug: dispatch(slug) for slug in CALLS}
    outside = cads["rogers"].department.unit_set.exclude(agency=None).get().code
    lend(cads["county"].department, "E372", cads["rogers"].department, outside)
    options = settings(
        max_examples=8, stateful_step_count=25, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
    )
    run_state_machine_as_test(lambda: Dispatching(cads), settings=options)
