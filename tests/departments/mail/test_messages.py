from datetime import timedelta

from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone

from departments.mail.messages import OUTBOX, deliver_mail, people_with, queue_mail, retry_unsent
from departments.models import OutgoingMail
from tests.support.admin import signed_in, url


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
    assert waits == [5, 15, 60, 240, 720, None]
    assert mail.attempts == 6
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


def test_an_action_that_is_rolled_back_sends_nothing(department, mailoutbox, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True), transaction.atomic():
        queue_mail(department, ["chief@example.org"], "Hello", "")
        transaction.set_rollback(True)
    assert mailoutbox == []
    assert OutgoingMail.objects.count() == 0
