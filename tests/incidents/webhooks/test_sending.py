"""Deliveries go only to a receiver that the test starts on loopback. The address rules are checked with no socket."""

import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from ipaddress import ip_network

import pytest
import standardwebhooks
from django.urls import reverse
from django.utils import timezone

from departments.trail.reading import TrailFilters
from incidents.models import Delivery, Webhook
from incidents.webhooks.addresses import AddressRefused, check_url
from operations.sweep import sweep
from tests.support.admin import errors, signed_in, submit, url
from tests.support.commands import run
from tests.support.policies import add_revision, fire_gets


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.got.append((self.rfile.read(int(self.headers["Content-Length"])), dict(self.headers)))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *args):
        pass


@pytest.fixture
def receiver(settings):
    settings.RUNCARDS_WEBHOOK_NETWORKS = [ip_network("127.0.0.1")]
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.got, server.status, server.url = [], 204, f"http://127.0.0.1:{server.server_port}/hook"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def received(receiver, webhook):
    """Return the messages received, each checked with the reference library as a CAD would."""
    return [standardwebhooks.Webhook(webhook.secret).verify(*each) for each in receiver.got]


def sweep_after(time_machine, minutes):
    time_machine.move_to(timezone.now() + timedelta(minutes=minutes))
    assert sweep(timezone.now()) == []


@pytest.fixture
def hooked(alder, receiver):
    webhook = Webhook.objects.create(department=alder, url=receiver.url)
    add_revision(alder, fire_gets("2E"), timezone.now() + timedelta(minutes=10))
    return webhook


def test_cad_is_told_once_when_a_revision_takes_effect(hooked, receiver, time_machine):
    for minutes in (5, 6, 1, 1):
        sweep_after(time_machine, minutes)
    assert [(each["type"], each["data"]["number"]) for each in received(receiver, hooked)] == [("revision.in_force", 2)]


@pytest.mark.parametrize("status", [500, 307])
def test_a_failure_or_a_redirect_is_retried_under_the_same_id(hooked, receiver, time_machine, status):
    receiver.status = status
    sweep_after(time_machine, 11)
    sweep_after(time_machine, 0.1)
    assert len(receiver.got) == 1
    assert str(status) in Delivery.objects.get().last_error
    receiver.status = 200
    sweep_after(time_machine, 1)
    first, second = received(receiver, hooked)
    assert first == second
    assert Delivery.objects.get().sent_at


def test_a_410_switches_the_webhook_off_and_its_administrators_see_why(hooked, receiver, member, time_machine):
    receiver.status = 410
    waiting = hooked.deliveries.create(occasion="later", body="{}", due_at=timezone.now() + timedelta(hours=1))
    sweep_after(time_machine, 11)
    sweep_after(time_machine, 120)
    assert len(receiver.got) == 1
    assert not Webhook.objects.get().active
    assert [(each.due_at, "410" in each.last_error) for each in Delivery.objects.all()] == [(None, True)] * 2
    assert Delivery.objects.get(pk=waiting.pk).attempts == 0

    administrator = signed_in(member(hooked.department, "administrator"))
    filters = TrailFilters({"kind": "incidents.webhook"}, department=hooked.department, roles=["administrator"])
    assert filters.is_valid()
    entry = filters.trail()[:1][0]
    assert (entry.actor, entry.action) == ("Runcards", "changed")
    assert "410 Gone" in entry.reason
    assert "A webhook was switched off" in administrator.get(reverse("admin:index")).text
    assert "was switched off" not in signed_in(member(hooked.department, "viewer")).get(reverse("admin:index")).text
    assert submit(administrator, url(hooked)).status_code == 302
    assert "was switched off" not in administrator.get(reverse("admin:index")).text


def test_what_took_effect_while_sending_was_held_is_not_told_after_its_release(hooked, receiver, time_machine):
    run("sending", "hold")
    sweep_after(time_machine, 11)
    assert "given up: 1." in run("sending", "release")
    sweep_after(time_machine, 60)
    assert receiver.got == []
    add_revision(hooked.department, fire_gets("3E"), timezone.now() + timedelta(minutes=1))
    sweep_after(time_machine, 2)
    assert [each["data"]["number"] for each in received(receiver, hooked)] == [3]


def test_the_address_is_checked_again_at_delivery(hooked, receiver, settings, time_machine):
    settings.RUNCARDS_WEBHOOK_NETWORKS = []
    sweep_after(time_machine, 11)
    assert receiver.got == []
    assert "private address" in Delivery.objects.get().last_error


def test_modes_and_fill_ins_are_announced_at_once(dispatch, member, receiver, django_capture_on_commit_callbacks):
    rogers, winchester = dispatch("rogers"), dispatch("winchester")
    secret = Webhook.objects.create(department=rogers.department, url=receiver.url).secret
    webhook = Webhook.objects.create(department=winchester.department, url=receiver.url, secret=secret)
    chief, ends_at = signed_in(member(rogers.department, "fire_chief")), timezone.now() + timedelta(hours=1)
    with django_capture_on_commit_callbacks(execute=True):
        mode = rogers.ok("post", "modes/", {"mode": "storm", "reason": "Hail", "ends_at": ends_at.isoformat()}, 201)
        chief.post(reverse("admin:incidents_modeperiod_step", args=[mode["id"]]), {"approve": "1"})
        rogers.ok("post", f"modes/{mode['id']}/end/", {})
        winchester.open("1", "Medical")
        winchester.step("1", "fill-in")
        winchester.report("M1", "out_of_service")
    kinds = ["mode.started", "mode.ended", "fill_in.requested", "incident.units_added"]
    assert [each["type"] for each in received(receiver, webhook)] == kinds


@pytest.mark.parametrize(
    "address",
    [
        *("https://10.0.0.1/", "https://127.0.0.1/", "https://localhost./", "https://[::1]/", "https://100.64.0.1/"),
        *("https://[::ffff:192.168.0.1]/", "https://[fe80::1]/", "https://[64:ff9b::a00:1]/", "https://224.0.0.1/"),
        *("ftp://cad.example.org/", "https://user:word@cad.example.org/", "cad.example.org", "https://a b/"),
    ],
)
def test_private_and_malformed_addresses_are_refused(address):
    with pytest.raises(AddressRefused):
        check_url(address)


def test_only_an_administrator_sets_a_url(department, member, receiver, settings):
    others = signed_in(member(department, "fire_chief", "editor", "supervisor"))
    assert others.post(url(Webhook, "add"), {"url": receiver.url}).status_code == 403
    administrator = signed_in(member(department, "administrator"))
    assert submit(administrator, url(Webhook, "add"), url=receiver.url).status_code == 302
    settings.RUNCARDS_WEBHOOK_NETWORKS = []
    assert "RUNCARDS_WEBHOOK_NETWORKS" in errors(submit(administrator, url(Webhook, "add"), url=receiver.url))
