"""A request for a neighbour's units, as the lender, the borrower and an outsider see it."""

import pytest
from django.urls import reverse

from runcards.models import CallType, ConsentAnswer
from tests.support.admin import signed_in, words
from tests.support.lifecycle import status_of
from tests.support.neighbours.lending import Lender

HOME, REQUESTS, TRAIL = (reverse(f"admin:{name}") for name in ("index", "runcards_consents", "audit_trail"))


@pytest.fixture
def oak(office, member):
    return Lender("oakdale", "OAK", office.department, member)


@pytest.fixture
def asked(office, oak):
    draft = office.draft("1E, OAK-E1")
    CallType.objects.filter(revision=draft, name="Fire").update(note="Gate code 4411")
    CallType.objects.filter(revision=draft, name="Alarm").update(name="Bank Vault")
    return office.submit(draft, summary="Saves overtime")


@pytest.fixture
def page(oak, asked):
    return reverse("admin:runcards_consent", args=[oak.request.pk])


def review(user, revision):
    return words(signed_in(user).get(reverse("admin:runcards_review", args=[revision.pk])))


def test_the_review_page_says_beforehand_who_will_be_asked(office, oak):
    text = review(office.editor, office.draft("OAK-E1"))
    assert "Oakdale Fire will be asked when this is submitted. Its E1 on 1 card Fire E1 First alarm: Oakdale" in text
    assert "Neighbours' agreement" not in review(office.editor, office.draft("2E"))


def test_the_review_page_warns_when_nobody_can_answer(office, oak):
    oak.chief.memberships.get().delete()
    assert "Nobody can answer for Oakdale Fire" in review(office.editor, office.draft("OAK-E1"))


def test_a_draft_with_errors_still_has_a_review_page(office, oak):
    draft = office.draft("OAK-E1")
    CallType.objects.filter(revision=draft, name="Alarm").update(assignment="1 zeppelin")
    assert "zeppelin" in review(office.editor, draft)


def test_the_lender_sees_the_cards_concerned_and_nothing_else_of_the_borrower(office, oak, asked, page):
    chief = signed_in(oak.chief)
    assert "Cedar Fire is waiting for your answer" in words(chief.get(HOME))
    assert "E1 First alarm: Oakdale Engine. In full: 1 engine and Oakdale Engine." in words(chief.get(page))
    office.sign(asked)
    chief.post(page, {"answer": "accept"})
    seen = [chief.get(address).text for address in (HOME, REQUESTS, TRAIL, page)] + [mail.body for mail in oak.mail]
    for secret in ("Gate code", "Bank Vault", "overtime", office.editor.username, office.approver.username):
        assert secret not in " ".join(seen)
    assert chief.get(reverse("admin:runcards_review", args=[asked.revision.pk])).status_code == 404


def test_an_acceptance_is_in_both_departments_records(office, oak, asked, page, cad):
    office.sign(asked)
    assert "Needs the agreement of Oakdale Fire" in review(office.editor, asked.revision)
    assert "waiting for your signature" not in words(signed_in(office.person("approver")).get(HOME))
    chief = signed_in(oak.chief)
    assert "Accepted. Cedar Fire has been told." in words(chief.post(page, {"answer": "accept"}, follow=True))
    assert status_of(asked.revision) == "approved"
    assert "waiting for" not in words(chief.get(HOME))
    assert "Oakdale Fire Accepted oakdale-fire_chief, fire chief" in review(office.editor, asked.revision)
    assert words(chief.get(TRAIL)).count("E1 on the cards of Cedar Fire") == 2
    assert "oakdale-fire_chief of Oakdale Fire" in words(signed_in(office.editor).get(TRAIL))
    (agreement,) = cad(office.department).get("/api/v1/departments/cedar/revisions/2/").json()["agreements"]
    assert (agreement["department"], agreement["units"], agreement["name"]) == ("oakdale", ["E1"], "oakdale-fire_chief")


def test_a_decline_needs_a_reason_which_the_authors_see_as_text(office, oak, asked, page):
    chief = signed_in(oak.chief)
    for incomplete in ({}, {"answer": "decline"}):
        assert chief.post(page, incomplete).status_code == 400
    assert chief.post(page, {"answer": "decline", "reason": "<b>No crew"}).status_code == 302
    assert status_of(asked.revision) == "draft"
    assert "&lt;b&gt;No crew" in signed_in(office.editor).get(HOME).text
    assert "declined the use of its units" in review(office.editor, asked.revision)


def test_the_review_of_a_declined_draft_opens_with_the_reason(office, oak, asked, page):
    signed_in(oak.chief).post(page, {"answer": "decline", "reason": "No crew"})
    assert "No crew" in review(office.editor, asked.revision).partition("Compared with")[0]


def test_a_late_answer_is_refused_and_keeps_what_was_typed(office, oak, asked, page):
    office.send_back(asked)
    response = signed_in(oak.chief).post(page, {"answer": "decline", "reason": "No crew"})
    assert response.status_code == 409
    assert "has taken this request back" in response.text
    assert "No crew" in response.text
    assert "Too many" not in response.text


def test_the_lenders_other_people_can_read_it_but_not_answer(oak, page, member):
    viewer = signed_in(member(oak.department, "viewer"))
    assert "Answering needs the role approver or fire chief" in words(viewer.get(page))
    assert "waiting for" not in words(viewer.get(HOME))
    assert viewer.post(page, {"answer": "accept"}).status_code == 403
    assert not ConsentAnswer.objects.exists()


def test_neither_the_borrower_nor_an_outsider_reaches_the_lenders_page(office, page, member, neighbour):
    for person in (office.person("fire_chief", "administrator"), member(neighbour, "fire_chief", "administrator")):
        client = signed_in(person)
        assert client.get(page).status_code == 404
        assert client.post(page, {"answer": "accept"}).status_code == 404
        assert "No neighbour has asked yet" in words(client.get(REQUESTS))
    assert not ConsentAnswer.objects.exists()


def test_the_book_says_who_accepted(office, oak, asked):
    oak.accept()
    office.sign(asked)
    address = reverse("admin:runcards_export", kwargs={"revision_id": asked.revision.pk, "file": "book.html"})
    assert b"oakdale-fire_chief of Oakdale Fire, for its E1" in signed_in(office.editor).get(address).getvalue()
