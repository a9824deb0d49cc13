"""Several real workers on loopback, on whichever database the suite uses."""

import os
import signal
import socket
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException

import pytest
from django.db import IntegrityError, connections

from apparatus.models import UnitStatus
from benchmarks.processes import wait_until
from departments.models import OutgoingMail
from incidents.dispatch import deciding
from incidents.models import Commitment, Contact, Decision, Incident
from incidents.record.verifying import verify
from tests.support.incidents.cad import lend, sent
from tests.support.incidents.server import Server

pytestmark = pytest.mark.django_db(transaction=True)


def test_simultaneous_calls_never_share_a_unit_or_overdraw_a_station_and_none_fails(example, tmp_path):
    rogers, county, winchester = map(example, ("rogers", "county", "winchester"))
    lend(county, "E372", rogers, rogers.unit_set.exclude(agency=None).get().code)
    kinds = [("rogers", "House Fire"), ("county", "Street Alarm"), ("winchester", "Motor Vehicle Crash")]
    # Each is sent twice, as a CAD that retries too soon would.
    calls = [
        (slug, "incidents/", {"cad_id": f"{number}", "call_type": call_type, "zones": ["Lowell Auto Aid"]})
        for number in range(5)
        for slug, call_type in kinds
        for _ in range(2)
    ]
    server = Server(tmp_path, rogers, county, winchester)
    with server.running, ThreadPoolExecutor(12) as pool:
        replies = list(pool.map(lambda call: server.post(*call), calls))
    for first, second in zip(replies[::2], replies[1::2], strict=True):
        assert sorted([first[0], second[0]]) == [200, 201]
        assert first[1]["units"] == second[1]["units"]
    told = Counter(
        (call[0], unit) for call, reply in zip(calls[::2], replies[::2], strict=True) for unit in sent(reply[1])
    )
    assert set(told.values()) == {1}
    assert Commitment.objects.count() == len(told)
    crews = Counter(Commitment.objects.filter(unit__department=county).values_list("unit__station__number", flat=True))
    assert crews == {"37": 1, "38": 1, "39": 1}
    for number in "145":
        riding = Commitment.objects.filter(unit__department=winchester, unit__station__number=number)
        assert sum(riding.values_list("crew", flat=True)) == 3
    assert [verify(each).faults for each in (rogers, county, winchester)] == [[]] * 3


def test_even_a_stale_reading_cannot_commit_a_unit_twice(dispatch, monkeypatch):
    """The control: this is what a race would do if the lock did not make calls take turns."""
    cad = dispatch("rogers")
    first = cad.open("1", "Car Fire")
    monkeypatch.setattr(deciding, "states_to_store", lambda *args: {})
    with pytest.raises(IntegrityError):
        cad.open("2", "Car Fire")
    assert Incident.objects.count() == 1
    assert cad.on("1") == sent(first)


def test_what_was_acknowledged_survives_a_kill_and_nothing_is_half_saved(rogers, tmp_path):
    server, acknowledged = Server(tmp_path, rogers), {}

    def keep_calling(name):
        with suppress(OSError, HTTPException):
            for number in range(500):
                cad_id = f"{name}{number}"
                acknowledged[cad_id] = server.post("rogers", "incidents/", {"cad_id": cad_id, "call_type": "Car Fire"})
                server.post("rogers", f"incidents/{cad_id}/close/", {})

    with server.running as process, ThreadPoolExecutor(4) as pool:
        callers = [pool.submit(keep_calling, name) for name in "abcd"]
        wait_until(lambda: len(acknowledged) > 12 or any(each.done() for each in callers))
        os.killpg(process.pid, signal.SIGKILL)
    connections.close_all()
    assert len(acknowledged) > 12
    for cad_id, (status, answer) in acknowledged.items():
        recorded = Commitment.objects.filter(incident__cad_id=cad_id, decision=answer["decision"])
        assert status == 201
        assert set(recorded.values_list("code", flat=True)) == sent(answer)
    held = set(UnitStatus.objects.exclude(status="available").values_list("unit", "incident"))
    assert held == set(Commitment.objects.filter(released_at=None).values_list("unit", "incident__cad_id"))
    assert Incident.objects.count() == Decision.objects.count()
    assert verify(rogers).faults == []


def test_a_dispatch_is_answered_while_redis_hangs(rogers, tmp_path):
    """The broker takes connections and never speaks, and the mail that each call queues is still waiting on it."""
    call = {"call_type": "Car Fire", "zones": ["Out of City"]}
    with socket.create_server(("127.0.0.1", 0)) as broker:
        server = Server(tmp_path, rogers, REDIS_URL=f"redis://127.0.0.1:{broker.getsockname()[1]}/0")
        with server.running:
            for each in server.post("rogers", "resolve/", call)[1]["notify"]:
                Contact.objects.create(department=rogers, name=each["who"], addresses=["chief@example.org"], roles=[])
            assert [server.post("rogers", "incidents/", call | {"cad_id": cad_id})[0] for cad_id in "123"] == [201] * 3
            assert OutgoingMail.objects.filter(attempts=0).count() >= 1
            broker.settimeout(30)
            broker.accept()[0].close()
