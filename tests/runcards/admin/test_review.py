from datetime import UTC, datetime

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import escape

from runcards.admin.revision.links import add_url, revision_url
from runcards.engine.document import Scenario
from runcards.models import CallType, Signature, SigningRule
from tests.support.accounts import PASSWORD
from tests.support.admin import as_shown, errors, signed_in, submit, url
from tests.support.drafts import extend
from tests.support.lifecycle import status_of
from tests.support.samples import MARKUP
from tests.support.times import DAY

START = "admin:runcards_start_draft"


def review(user, revision):
    return signed_in(user).get(reverse("admin:runcards_review", args=[revision.pk]))


def offered(page):
    return {step["form"].name: step for step in [*page.context["decisions"], page.context["comment"]]}


def send(page, name, **typed):
    """Send one of the page's forms, however old the page is."""
    step = offered(page)[name]
    return page.client.post(step["url"], {**step["seen"], **typed}, follow=True)


def test_each_person_is_offered_only_the_steps_that_they_can_take(office):
    people = (office.editor, office.approver, office.person("viewer"))

    def steps(revision):
        return [list(offered(review(user, revision)))[:-1] for user in people]

    draft = office.draft()
    assert steps(draft) == [["submit", "withdraw"], [], []]
    submission = office.submit(draft, starts_at=timezone.now() + DAY)
    assert steps(draft) == [["return_to_draft", "withdraw"], ["sign", "return_to_draft"], []]
    assert "someone else must sign it" in review(office.editor, draft).text
    assert "Signing needs the role approver or fire chief" in review(people[2], draft).text
    office.sign(submission)
    assert steps(draft) == [[], ["cancel"], []]
    assert send(review(office.approver, draft), "cancel", reason="Not yet").status_code == 200
    assert status_of(draft) == "cancelled"


def test_an_open_revision_is_compared_with_the_latest_approved_and_a_signed_one_with_its_base(office):
    stale, signed = office.draft("3E"), office.approved()
    page = review(office.editor, stale)
    assert (page.context["baseline"], list(offered(page))) == (signed, ["withdraw", "comment"])
    assert reverse("admin:runcards_update", args=[stale.pk]) in page.text
    page = review(office.editor, signed)
    assert page.context["baseline"] == office.first
    assert signed.sha256 in page.text
    assert "<b>cedar-approver</b>, approver" in page.text


def test_a_start_time_is_read_on_the_departments_clock(office, neighbour):
    office.editor.memberships.create(department=neighbour, role="viewer")
    draft = office.draft()
    send(review(office.editor, draft), "submit", summary="Summer", starts_at="2090-07-01T07:00")
    assert draft.submissions.get().starts_at == datetime(2090, 7, 1, 12, tzinfo=UTC)


def test_a_returned_revision_keeps_the_start_time_that_was_asked_for(office):
    submission = office.submit(starts_at=datetime(2090, 7, 1, 12, tzinfo=UTC))
    office.send_back(submission)
    assert 'name="starts_at" value="2090-07-01T07:00"' in review(office.editor, submission.revision).text


def test_a_draft_says_why_it_is_out_of_date_while_it_is_edited(office):
    draft = office.draft("3E")

    def cards():
        return signed_in(office.editor).get(revision_url(draft)).text

    assert "Out of date" not in cards()
    office.approved()
    assert "Revision 3 was approved since it was started" in cards()


def test_a_failing_scenario_blocks_submission(office):
    draft = office.draft("2E")
    extend(draft, scenarios=[Scenario(name="One engine", call_type="Fire", expects="1E")])
    page = send(review(office.editor, draft), "submit", summary="Two engines")
    assert page.status_code == 400
    assert status_of(draft) == "draft"
    assert "One engine" in page.context["refusals"][0]


@pytest.mark.parametrize(
    ("time", "why"),
    [
        ("2036-03-09T02:30", "clocks change"),
        ("2036-11-02T01:30", "clocks change"),
        ("2021-01-01T00:00", "has passed"),
        ("9999-12-31T23:59", "Check the year"),
    ],
)
def test_an_impossible_start_is_refused_and_the_summary_is_kept(office, time, why):
    draft = office.draft()
    page = send(review(office.editor, draft), "submit", summary="My long summary", starts_at=time)
    assert page.status_code == 400
    assert status_of(draft) == "draft"
    assert why in page.text
    assert "My long summary</textarea>" in page.text


def test_submitting_from_a_page_older_than_the_last_edit_shows_the_draft_again(office):
    draft = office.draft()
    page = review(office.editor, draft)
    office.edit(draft, "3E", by=office.person("editor"))
    page = send(page, "submit", summary="Two engines")
    assert page.status_code == 409
    assert status_of(draft) == "draft"
    assert "was edited after you opened this page" in page.text
    send(page, "submit", summary="Three engines")
    assert status_of(draft) == "in_review"


def test_the_editor_is_told_when_too_few_people_can_sign(office):
    office.require(signatures_needed=2)
    page = review(office.editor, office.draft())
    assert "Too few people can sign" in page.text
    assert "Too few people can sign" in send(page, "submit", summary="More").text


def test_a_wrong_password_signs_nothing_and_is_never_shown_or_reported(office):
    revision = office.submit().revision
    page = send(review(office.approver, revision), "sign", password="my-other-secret")
    assert "not your password" in page.text
    assert "my-other-secret" not in page.text
    assert page.wsgi_request.sensitive_post_parameters == ("password", "code")
    assert not Signature.objects.exists()
    for _ in range(2):
        assert "Revision 2 is in force" in send(page, "sign", password=PASSWORD).text
    assert Signature.objects.count() == 1


def test_a_signature_is_only_for_what_the_page_showed(office):
    submission = office.submit()
    page = review(office.approver, submission.revision)
    assert send(page, "sign", password=PASSWORD, sha256="0" * 64).status_code == 409
    office.send_back(submission, by=office.editor)
    office.edit(submission.revision, "3E")
    office.submit(submission.revision)
    assert "has submitted it again" in send(page, "sign", password=PASSWORD).text
    assert not Signature.objects.exists()


def test_a_reason_is_shown_back_when_its_step_is_no_longer_open(office):
    submission = office.submit()
    page = review(office.editor, submission.revision)
    office.sign(submission)
    page = send(page, "return_to_draft", reason="Wait for the new ladder")
    assert "Revision 2 is approved" in page.text
    assert "Wait for the new ladder" in page.text


def test_what_people_write_stays_text(office):
    draft = office.draft()
    page = send(review(office.editor, draft), "submit", summary=f"summary {MARKUP}")
    page = send(page, "comment", comment=f"comment {MARKUP}")
    page = send(page, "return_to_draft", reason=f"return {MARKUP}")
    page = send(page, "withdraw", reason=f"withdraw {MARKUP}")
    assert MARKUP[:2] not in page.text
    for kind in ("summary", "comment", "return", "withdraw"):
        assert escape(f"{kind} {MARKUP}") in page.text


def test_a_save_from_a_tab_opened_before_submission_says_what_happened_and_can_be_sent_again(office):
    draft, client = office.draft(), signed_in(office.person("editor"))
    address = url(office.call_type(draft))
    typed = as_shown(client.get(address)) | {"assignment": "3E", "aliases-TOTAL_FORMS": 1, "aliases-0-label": MARKUP}
    submission = office.submit(draft)
    attempts = [
        (address, typed, f'<dt>Alias 1: label</dt><dd class="said">{escape(MARKUP)}'),
        (add_url(draft, CallType), {"name": "Flood"}, ">Flood<"),
        (url(draft), {"summary": "Other words"}, ">Other words<"),
        (url(office.call_type(draft), "delete"), {"post": "yes"}, "cannot be changed"),
    ]
    for where, data, shown in attempts:
        page = client.post(where, data)
        assert page.status_code == 403
        assert "cedar-editor submitted it on" in page.text
        assert shown in page.text
    assert (status_of(draft), draft.summary, office.call_type(draft).assignment) == ("in_review", "More engines", "2E")
    kept = dict(client.post(address, typed).context["sent"])
    office.send_back(submission)
    client.post(address, kept)
    assert office.call_type(draft).assignment == "3E"


def test_a_new_department_starts_with_an_empty_draft(department, member):
    client = signed_in(member(department, "editor"))
    assert reverse(START) in client.get(reverse("admin:run_cards"), follow=True).text
    assert "starts empty" in client.get(reverse(START)).text
    assert "no call types yet" in client.post(reverse(START), follow=True).text
    page = client.get(reverse("admin:runcards_review", args=[department.revisions.get().pk]))
    assert "no revision was approved before it" in page.text


def test_an_older_revision_offers_a_roll_back_to_editors_of_its_department(office, neighbour, member):
    office.approved()
    address = f"{reverse(START)}?source={office.first.pk}"
    assert address in review(office.editor, office.first).text
    assert address not in review(office.approver, office.first).text
    assert signed_in(member(neighbour, "editor")).post(address).status_code == 404
    signed_in(office.editor).post(address)
    assert office.call_type(office.department.revisions.get(number=3)).assignment == "1E"


def test_the_menu_marks_the_entry_that_the_page_belongs_to(office):
    pages = {
        "admin:run_cards": signed_in(office.editor).get(revision_url(office.first)),
        "admin:runcards_revision_changelist": review(office.editor, office.first),
    }
    for entry, page in pages.items():
        assert page.context["menu"][0]["current"] == reverse(entry)


def test_an_administrator_sets_the_signing_rule_and_its_history_is_kept(office):
    client, address = signed_in(office.person("administrator")), f"{url(SigningRule, 'add')}?department=cedar"
    assert "usual rule: 1 signature" in client.get(url(SigningRule, "changelist")).text
    assert signed_in(office.editor).get(address).status_code == 403
    assert "one that may sign" in errors(submit(client, address, required_roles=["viewer"]))
    submit(client, address, signatures_needed=2, required_roles=["fire_chief"], change_reason="City audit")
    assert "City audit" in client.get(url(SigningRule.objects.get(), "history")).text
    assert "2 signatures, including the fire chief" in review(office.editor, office.draft()).text
