"""Real threads, each with its own connection. Every race is also run with the lock off, to show that it is one."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

import pytest
from django.contrib.auth.models import User
from django.db import IntegrityError, connection

from common.actors import acting
from common.errors import Conflict, Refused
from runcards.lifecycle import signing, standing, steps
from runcards.models import RevisionEvent, Signature, Submission
from tests.support.lifecycle import Office

pytestmark = pytest.mark.parametrize("locked", [True, False], ids=["locked", "control"])


@pytest.fixture
def office(transactional_db, member):
    return Office(member)


@pytest.fixture
def race(office, monkeypatch, locked):
    """race((submission, user), ...) signs at once.

    Each waits for the other after its checks, and again before approving. With the lock on, the other never comes.
    """

    def run(*attempts):
        start, checked, signed = Barrier(2), Barrier(2), Barrier(2)
        check, approve = standing.require_current_base, signing._approve

        def meet(barrier):
            with suppress(BrokenBarrierError):
                barrier.wait(timeout=0.2 if locked else 20)

        def check_then_wait(revision):
            check(revision)
            meet(checked)

        def wait_then_approve(*args):
            meet(signed)
            approve(*args)

        def attempt(submission, user):
            try:
                # As in a request, each thread reads its own.
                submission, user = Submission.objects.get(pk=submission.pk), User.objects.get(pk=user.pk)
                start.wait(timeout=20)
                return office.sign(submission, by=user)
            except (Refused, IntegrityError) as error:
                return error
            finally:
                signed.abort()
                connection.close()

        monkeypatch.setattr(standing, "require_current_base", check_then_wait)
        monkeypatch.setattr(signing, "_approve", wait_then_approve)
        if not locked:
            monkeypatch.setattr(steps, "changing", lambda department, actor, reason: acting(actor, reason))
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(attempt, *zip(*attempts, strict=True)))

    return run


def approvals():
    return RevisionEvent.objects.filter(kind="approved").count()


def test_two_approvers_at_once_sign_once(office, race, locked):
    submission = office.submit()
    results = race((submission, office.approver), (submission, office.person("approver")))
    assert Signature.objects.count() == (1 if locked else 2)
    if locked:
        assert {type(result) for result in results} == {Signature, Conflict}
        assert approvals() == 1


def test_a_double_click_signs_once_and_both_clicks_succeed(office, race, locked):
    click = (office.submit(), office.approver)
    results = race(click, click)
    assert {type(result) for result in results} == ({Signature} if locked else {Signature, IntegrityError})
    assert Signature.objects.count() == 1
    assert approvals() == 1


def test_of_two_drafts_on_one_base_only_one_is_signed(office, race, locked):
    one, other = office.submit(office.draft("2E")), office.submit(office.draft("3E"))
    results = race((one, office.approver), (other, office.person("approver")))
    assert Signature.objects.count() == (1 if locked else 2)
    if locked:
        assert [result.code for result in results if isinstance(result, Conflict)] == ["stale_base"]
        assert approvals() == 1
