import socket
import threading
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone

from common import background
from config import environment
from departments.mail.messages import OUTBOX, deliver_mail, people_with, queue_mail, retry_unsent
from departments.models import OutgoingMail
from tests.support.admin import signed_in, url


@pytest.fixture
def closed_port():
    """Ours for the length of the test, with nothing listening."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def test_a_message_is_sent_once_and_only_after_commit(department, mailoutbox, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        [mail] = queue_mail(department, ["chief@example.org", "CHIEF@example.org", ""], "Hello", "E1 & <L5>")
        assert mailoutbox == []
    deliver_mail(mail.pk)
    assert retry_unsent(timezone.now() + timedelta(days=1)) == 0
    assert [(each.subject, each.body) for each in mailoutbox] == [("Hello", "E1 & <L5>")]


def test_subjects_and_addresses_cannot_add_headers(department, mailoutbox):
    addresses = ["a@example.org\nBcc: x@example.org", "a@example.org, x@example.org", "b@example.org"]
    queue_mail(department, addresses, "Hi\r\nBcc: x@example.org\u2028" + "y" * 300, "")
    assert retry_unsent(timezone.now()) == 1
    assert (mailoutbox[0].recipients(), mailoutbox[0].message()["Bcc"]) == (["b@example.org"], None)
    assert OutgoingMail.objects.filter(last_error="This is not an email address.").count() == 2


def test_only_active_people_with_an_address_are_written_to(department, neighbour, member):
    chief, gone, silent = (member(department, "approver", "fire_chief", username=name) for name in "abc")
    member(neighbour, "approver")
    gone.is_active, silent.email = False, ""
    gone.save()
    silent.save()
    assert list(people_with(department, ["approver", "fire_chief"])) == [chief]
    assert [mail.recipient for mail in queue_mail(department, [chief, gone, silent], "", "")] == [chief.email]


def test_a_failure_is_retried_ever_later_then_given_up_and_shown(department, member, settings, closed_port):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", closed_port
    [mail] = queue_mail(department, ["chief@example.org"], "Hello", "")
    waits = []
    while now := mail.due_at:
        retry_unsent(now - timedelta(seconds=1))
        retry_unsent(now)
        deliver_mail(mail.pk)
        mail.refresh_from_db()
        waits.append(mail.due_at and (mail.due_at - now) // timedelta(minutes=1))
    assert (waits, mail.attempts) == ([5, 15, 60, 240, 720, None], 6)
    listing = url(OutgoingMail, "changelist")
    assert "ConnectionRefusedError" in signed_in(member(department, "administrator")).get(listing).text
    assert signed_in(member(department, "editor")).get(listing).status_code == 403


def test_two_deliveries_that_both_read_the_row_send_once(department, mailoutbox):
    queue_mail(department, ["chief@example.org"], "Hello", "")
    first, second = OutgoingMail.objects.get(), OutgoingMail.objects.get()
    assert [OUTBOX._attempt(mail, timezone.now()) for mail in (first, second)] == [True, False]
    assert len(mailoutbox) == 1


def test_a_sweep_during_a_delivery_leaves_the_message_alone(department, monkeypatch):
    sweeps = []
    monkeypatch.setattr(EmailMessage, "send", lambda message: sweeps.append(retry_unsent(timezone.now())))
    deliver_mail(queue_mail(department, ["chief@example.org"], "Hello", "")[0].pk)
    assert sweeps == [0]


@pytest.mark.parametrize("broker", ["none", "dead"])
def test_a_task_runs_outside_the_request_whatever_the_broker(
    db, settings, closed_port, broker, caplog, django_capture_on_commit_callbacks
):
    settings.RUNCARDS_TASKS_INLINE = False
    settings.REDIS_URL = f"redis://127.0.0.1:{closed_port}/0" if broker == "dead" else ""
    request_over, done, seen = threading.Event(), threading.Event(), SimpleNamespace()

    @deliver_mail.app.task(name=f"probe.{broker}", shared=False)
    def probe(number):
        seen.waited, seen.number, seen.app = request_over.wait(10), number, deliver_mail.app.main
        done.set()

    with django_capture_on_commit_callbacks(execute=True):
        background.after_commit(probe, 7)
    request_over.set()
    assert done.wait(20)
    assert vars(seen) == {"waited": True, "number": 7, "app": "runcards"}
    assert ("The broker did not take" in caplog.text) == (broker == "dead")


def test_an_action_that_is_rolled_back_sends_nothing(department, mailoutbox, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True), transaction.atomic():
        queue_mail(department, ["chief@example.org"], "Hello", "")
        transaction.set_rollback(True)
    assert (mailoutbox, OutgoingMail.objects.count()) == ([], 0)


def test_the_mail_server_is_read_from_its_address(monkeypatch):
    monkeypatch.setenv("MAIL", "smtp+tls://fire%40example.org:p%2Fw@mail.example.org")
    found = environment.mail_server("MAIL")
    names = ("HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS")
    assert [found[f"EMAIL_{name}"] for name in names] == ["mail.example.org", 587, "fire@example.org", "p/w", True]
    assert "console" in environment.mail_server("UNSET")["EMAIL_BACKEND"]


@pytest.mark.parametrize(
    ("read", "value"),
    [
        (environment.mail_server, "smtp://user:hunter2@host:port"),
        (environment.mail_server, "mail.example.org"),
        (environment.sender, "Runcards"),
        (environment.base_url, "runcards.example.org"),
        (environment.base_url, "https://example.org/runcards"),
        (lambda name: environment.seconds(name, default=10, most=30), "0"),
    ],
)
def test_a_bad_mail_setting_is_refused_by_name(monkeypatch, read, value):
    monkeypatch.setenv("SETTING", value)
    with pytest.raises(ImproperlyConfigured, match="SETTING") as refusal:
        read("SETTING")
    assert "hunter2" not in str(refusal.value)
