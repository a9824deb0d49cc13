"""Incidents stored without a ledger, and programs written before there was one."""

import json
from dataclasses import replace

from django.utils import timezone

from common.actors import SYSTEM
from incidents.dispatch import commitments, deciding, places, progress
from incidents.dispatch.steps import Ask, dispatching
from incidents.models import Incident, IncidentEvent
from incidents.record.verifying import verify
from runcards.engine.resources import Requirement
from tests.format_1 import unpack_home
from tests.support.commands import command
from tests.support.incidents.cad import WHO, sent, short

CARRY_ON = """
import json
from django.utils import timezone
from common.actors import SYSTEM
from incidents.dispatch.alarms import cancel_alarm, strike_alarm
from incidents.dispatch.balance import change_call
from incidents.dispatch.steps import RequestDetails, units_on
from incidents.models import Incident

incident = Incident.objects.get()
step = dict(department=incident.department, cad_id=incident.cad_id)
step |= dict(request_details=RequestDetails(officer="Chief"), actor=SYSTEM, now=timezone.now())
there = units_on(incident)
corrected = change_call(changes={"zones": ("South",), "conditions": ("smoke",)}, **step).answer
released = cancel_alarm(alarm=2, **step).event.details["released"]
again = [each["unit"] for each in strike_alarm(alarm=2, **step).answer["units"]]
print(json.dumps([there, corrected["units"], corrected["surplus"], released, again]))
"""


def test_the_first_releases_open_incident_carries_on_and_replays(tmp_path):
    command(unpack_home(tmp_path), "migrate")
    there, *results = json.loads(command(tmp_path, "shell", "--no-imports", "--command", CARRY_ON))
    # The policy: two engines and the ladder at a high-rise, and one more engine on the second alarm.
    assert sorted(there) == ["E1", "E2", "E3", "L1"]
    assert results == [[], [], ["E3"], ["E3"]]
    assert command(tmp_path, "verify") == "cedar: snapshots 2, signatures 1, decisions 4. Clean.\n"


def test_without_a_ledger_it_still_knows_what_was_done_waived_and_short(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire", alarm=2)
    for status in ("on_scene", "available"):
        cad.report("E2", status)
    cad.step("1", "deviations", release=["MED2"], **WHO)
    before = cad.get("incidents/1/")
    Incident.objects.update(ledger=None)

    def places_of(incident):
        return sorted((each["resource"], each["state"], each["unit"], each["alarm"]) for each in incident["places"])

    assert places_of(cad.get("incidents/1/")) == places_of(before)
    corrected = cad.change("1", zones=["District 8"])
    assert (sent(corrected), short(corrected)) == (set(), {"R": 1, "BC": 1})
    # District 8 calls on Station 5 before Station 2.
    assert sent(cad.step("1", "alarms", alarm=2)) == {"MED5"}


def test_without_a_ledger_a_reduction_stands_and_a_replacement_brings_the_equipment(dispatch):
    cad = dispatch("rogers")
    cad.open("reduced", "House Fire")
    cad.step("reduced", "reduction", **WHO)
    cad.open("gas", "Carbon Monoxide No Symptoms", zones=["District 7"])
    Incident.objects.update(ledger=None)
    corrected = cad.change("reduced", zones=["District 8"])
    assert (corrected["units"], corrected["response_type"]) == ([], "non-emergency")
    assert sent(cad.report("E7", "out_of_service")["sent"][0]) == {"E2", "R2"}


def test_the_functions_that_the_ledger_replaced_still_work(dispatch):
    cad, now, kind = dispatch("rogers"), timezone.now(), IncidentEvent.Kind.REQUEST
    cad.open("1", "Car Fire")
    incident = Incident.objects.get()
    with dispatching(cad.department, SYSTEM):
        brush = [places.OpenPlace(Requirement(("BFU",)), places.REQUEST)]
        proposal = deciding.propose(incident, brush, "A brush unit", ask=Ask(), now=now)
        assert places.share_out(proposal.places, proposal.selection) == (["request", "request"], [])
        decision = proposal.carry_out(kind, "Asked", ask=Ask(), now=now).event.decision
        gone = commitments.going_with(commitments.on_incident(incident).get(code="BFU4"))
        assert [each.code for each in gone] == ["BFU4", "E4"]
        commitments.release(gone, because="Not needed", now=now)
        incident.refresh_from_db()
        assert cad.on("1") == {"L1"}
        commitments.commit(decision, proposal.selection.picks, ["request"] * 2)
        assert sent(progress.refill(incident, gone, kind, "Another", Ask(), now).answer) == {"BFU7", "E7"}
        call = replace(deciding.call_of(incident), call_type="Medical Emergency Priority 1")
        assert sent(deciding.send_card(incident, call, kind, "Changed", ask=Ask(), now=now).answer) == {"MED1"}
    assert cad.on("1") == {"L1", "BFU4", "E4", "BFU7", "E7", "MED1"}
    assert verify(cad.department).faults == []
