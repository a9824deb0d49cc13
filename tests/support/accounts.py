"""What people do to accounts, through the pages."""

import re
from urllib.parse import urlsplit

from django.contrib.auth.models import User
from django.core import mail
from django.test import Client, TestCase

from tests.support.admin import signed_in, submit, url

PASSWORD = "ladder-hydrant-42"

CONSOLE = "django.core.mail.backends.console.EmailBackend"


def delivering():
    """Send the mail that is queued inside this block, though the test's transaction never commits."""
    return TestCase.captureOnCommitCallbacks(execute=True)


def as_user(user):
    """Return a client signed in as the user, with whatever password they have now."""
    user.refresh_from_db()
    return signed_in(user)


def link_in(text):
    """Return the path and query of the password link in a message or page."""
    parts = urlsplit(re.search(r"http\S+\?token=[\w-]+", text)[0])
    return f"{parts.path}?{parts.query}"


def mail_to(address):
    return [message for message in mail.outbox if message.to == [address]]


def invite(by, username, *roles):
    """Add a person with no password, which mails them an invitation, and return them."""
    with delivering():
        submit(as_user(by), url(User, "add"), username=username, email=f"{username}@example.org", roles=roles)
    return User.objects.get(username=username)


def mail_link(by, person):
    """Have `by` mail the person a password link, and return it."""
    with delivering():
        as_user(by).post(url(person, "password_change"), {"link": "mail"})
    return link_in(mail.outbox[-1].body)


def hand_link(by, person):
    """Have `by` make a password link to hand over, and return it."""
    with delivering():
        return link_in(as_user(by).post(url(person, "password_change"), {"link": "hand"}).text)


def forget(name):
    """Send the "Forgot your password?" form."""
    with delivering():
        return Client().post("/password/forgot/", {"name": name}, follow=True)


def choose(link, password=PASSWORD):
    """Choose a password through a link."""
    with delivering():
        return Client().post(link, {"new_password1": password, "new_password2": password})


def type_password(by, person, password=PASSWORD):
    """Have `by` type a new password for the person."""
    with delivering():
        as_user(by).post(url(person, "password_change"), {"new_password1": password, "new_password2": password})


def change_password(person, password=PASSWORD):
    """Have the person change their own password."""
    typed = {"old_password": PASSWORD, "new_password1": password, "new_password2": password}
    with delivering():
        assert as_user(person).post("/admin/password_change/", typed).status_code == 302


def change_address(by, person, address):
    with delivering():
        assert submit(as_user(by), url(person), email=address).status_code == 302
