import pytest
from django.urls import reverse

from runcards.fleet import read_fleet
from runcards.models import CrewStandard, Tier, TierCrew
from runcards.staffing_matrix import read_matrix
from tests.support.admin import errors_of, signed_in, submit, url, writes


def address(revision):
    return reverse("admin:runcards_staffing", args=[revision.pk])


def shown(page):
    form = page.context["form"]
    return {"seen": form.seen} | {field.name: field.value() for field in form if field.value() not in (None, False)}


def matrix(revision):
    return read_matrix(revision, read_fleet(revision.department).catalog())


def test_the_staffing_tab_is_one_grid_whose_totals_meet_the_tiers(editor, draft):
    page = editor.get(url(Tier, "changelist"), follow=True)
    assert [(each["on_duty"], each["total"]) for each in page.context["columns"]] == [(n, n) for n in range(40, 34, -1)]
    assert set(page.context["form"].stations["Station 1"]) == {"L1", "MED1", "BC1"}
    with writes() as written:
        assert editor.post(address(draft), shown(page)).status_code == 302
    assert not [sql for sql in written if "tier" in sql]


def test_cells_and_tiers_are_edited_together_with_their_history(editor, draft):
    before = matrix(draft)
    edits = {"40:E2": 5, "39:E8": "", "remove-36": "on", "new": 41, "change_reason": "New hires"}
    page = editor.post(address(draft), shown(editor.get(address(draft))) | edits, follow=True)
    after = matrix(draft)
    assert (after[40], after[41], after[35]) == (before[40] | {"E2": 5}, after[40], before[35])
    assert 36 not in after
    assert "E8" not in after[39]
    for part in ("41: 1 over", "36: 3 short", "At 40 on duty, E2 went from 4 to 5."):
        assert part in page.text
    history = TierCrew.objects.get(revision=draft, tier__on_duty=40, unit="E2").history.all()
    assert [each.people for each in history] == [5, 4]
    assert history[0].history_change_reason == "New hires"


@pytest.mark.parametrize(
    ("edits", "fault"),
    [({"40:E2": 21}, "Engine 2 at 40 on duty"), ({"new": 40}, "already a tier"), ({"new:E2": 3}, "number on duty")],
)
def test_a_fault_saves_nothing_and_keeps_what_was_typed(editor, draft, edits, fault):
    before = matrix(draft)
    page = editor.post(address(draft), shown(editor.get(address(draft))) | {"35:E3": 7} | edits)
    assert fault in " ".join(page.context["faults"])
    assert shown(page)["35:E3"] == "7"
    assert matrix(draft) == before


def test_a_stale_tab_is_told_what_changed_and_loses_neither_edit(editor, draft):
    opened = shown(editor.get(address(draft)))
    editor.post(address(draft), opened | {"40:E2": 5})
    refused = editor.post(address(draft), opened | {"35:E3": 7})
    assert "E2 went from 4 to 5" in refused.text
    assert matrix(draft)[35]["E3"] == 3
    editor.post(address(draft), shown(refused))
    assert (matrix(draft)[40]["E2"], matrix(draft)[35]["E3"]) == (5, 7)


def test_only_an_editor_can_change_the_matrix_and_only_in_a_draft(editor, draft, member):
    data = shown(editor.get(address(draft))) | {"40:E2": 5}
    for client, revision in ((editor, draft.base), (signed_in(member(draft.department, "viewer")), draft)):
        assert "Save the matrix" not in client.get(address(revision)).text
        client.post(address(revision), data)
        assert matrix(revision)[40]["E2"] == 4


def test_a_crew_standard_is_for_a_type_or_unit_of_the_fleet(editor, draft):
    standard = CrewStandard.objects.get(revision=draft, resource="R2")
    assert list(errors_of(submit(editor, url(standard), resource="FC"))) == ["resource"]
    submit(editor, url(standard), resource="E8")
    assert CrewStandard.objects.get(pk=standard.pk).resource == "E8"
