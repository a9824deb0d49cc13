"""tests/system/test_backups.py shows that a restore sets the hold."""

from datetime import timedelta

import pytest
from django.core.management import CommandError
from django.urls import reverse
from django.utils import timezone

from departments.mail.messages import queue_mail, retry_unsent
from departments.models import OutgoingMail
from tests.support.admin import signed_in
from tests.support.commands import run

BANNER = "No mail or webhooks are being sent."


@pytest.fixture
def write(department, django_capture_on_commit_callbacks):
    def queue(subject):
        with django_capture_on_commit_callbacks(execute=True):
            queue_mail(department, ["chief@example.org"], subject, "")
        retry_unsent(timezone.now() + timedelta(days=1))

    return queue


@pytest.mark.parametrize(("flags", "sent"), [([], ["After"]), (["--send-waiting"], ["After", "While held"])])
def test_what_was_queued_while_held_is_sent_only_if_asked_for(write, mailoutbox, flags, sent):
    run("sending", "hold")
    write("While held")
    assert mailoutbox == []
    assert OutgoingMail.objects.get().attempts == 0
    assert "Messages waiting: 1." in run("sending")
    run("sending", "release", *flags)
    write("After")
    assert [each.subject for each in mailoutbox] == sent


def test_a_second_release_gives_up_nothing(department):
    mail = OutgoingMail.objects.create(department=department, recipient="chief@example.org")
    with pytest.raises(CommandError, match="not being held"):
        run("sending", "release")
    assert OutgoingMail.objects.get().due_at == mail.due_at


def test_everyone_sees_the_banner_and_only_a_superuser_can_release(write, department, member, admin_client, mailoutbox):
    administrator, home = signed_in(member(department, "administrator")), reverse("admin:index")
    run("sending", "hold")
    write("While held")
    administrator.post(reverse("admin:sending"))
    assert BANNER in administrator.get(home).text
    assert "given up: 1." in admin_client.post(reverse("admin:sending"), follow=True).text
    assert BANNER not in administrator.get(home).text
    assert "when admin released" in OutgoingMail.objects.get().last_error
    assert mailoutbox == []
