import json

import pytest
from django.contrib.messages import get_messages

from runcards.admin.base.boundaries import as_wkt
from runcards.admin.revision.links import add_url, list_url, revision_url
from runcards.engine import document
from runcards.engine.policy.zones import BoundaryError
from runcards.models import AlarmLevel, AssignmentClass, CallType, Mode, Rule, Site, SiteTag, Zone
from runcards.policies import compiled_revision
from runcards.rows import read_document
from tests.support.admin import errors_of, submit, url
from tests.support.drafts import extend

SQUARE = {"type": "Polygon", "coordinates": [[[-94, 36], [-93, 36], [-93, 37], [-94, 37], [-94, 36]]]}


def test_an_assignment_is_shown_back_in_words_and_a_bad_one_names_its_cause(draft, editor):
    row = AssignmentClass.objects.get(revision=draft, code="A")
    assert "“Zebra” is not a known" in errors_of(submit(editor, url(row), assignment="3E 1 Zebra"))["assignment"][0]

    preview = editor.get(url(draft, "preview"), {"kind": "units", "text": "3E 2L"}).json()
    assert preview == {"understood": True, "words": "3 engine companies and 2 ladder companies"}

    saved = submit(editor, url(row), assignment="3E 2L")
    assert saved.url == list_url(draft, AssignmentClass)
    assert "A: 3 engine companies and 2 ladder companies." in map(str, get_messages(saved.wsgi_request))
    assert "3 engine companies and 2 ladder companies" in editor.get(list_url(draft, CallType)).text


def test_a_save_returns_to_the_matrix_and_never_to_another_site(draft, editor):
    address, matrix = url(CallType.objects.get(revision=draft, name="Car Fire")), revision_url(draft)
    assert submit(editor, f"{address}?back={matrix}%3Fq%3Dcar").url == f"{matrix}?q=car"
    assert submit(editor, f"{address}?back=//elsewhere.invalid/admin/").url == list_url(draft, CallType)


def test_saving_a_form_untouched_changes_nothing(draft, editor):
    before = read_document(draft)
    for row in [
        *Rule.objects.filter(revision=draft)[:3],
        *(m.objects.filter(revision=draft).last() for m in (Zone, Site)),
    ]:
        assert submit(editor, url(row)).status_code == 302
    assert read_document(draft) == before


def test_a_new_rule_is_prefilled_checked_and_never_reuses_a_number(draft, editor):
    editor.post(url(Rule.objects.get(revision=draft, number=9), "delete"), {"post": "yes"})
    address = add_url(draft, Rule, call_types="Car Fire", zones="District 1")
    assert "It does nothing" in errors_of(submit(editor, address))["__all__"][0]
    assert set(errors_of(submit(editor, address, use="C", hours="Blursday", modes=["fog"]))) == {"hours", "modes"}

    saved = submit(editor, address, use="H", hours="weekdays 7am-5pm")
    sentence = "Car Fire in District 1 during Mon-Fri 07:00-17:00: use Class H (1 fire company)."
    assert sentence in map(str, get_messages(saved.wsgi_request))
    editor.post(url(Rule.objects.get(revision=draft, number=10), "delete"), {"post": "yes"})
    submit(editor, address, use="C")
    assert [rule.number for rule in Rule.objects.filter(revision=draft)][-2:] == [8, 11]


def test_a_call_type_is_added_with_its_alarms_and_aliases(draft, editor):
    fields = {"name": "Barn Fire", "assignment": "C", "alarms__TOTAL_FORMS": 1, "aliases__TOTAL_FORMS": 1}
    fields |= {"alarms__0__action": "upgrade", "alarms__0__becomes": "House Fire", "aliases__0__zones": ["Out of City"]}
    address = add_url(draft, CallType)
    gap = submit(editor, address, **fields, alarms__0__level=3, aliases__0__label="Barn")
    assert "no gap" in errors_of(gap)["__all__"][0]
    clash = submit(editor, address, **fields, alarms__0__level=2, aliases__0__label="car fire")
    assert "could mean" in errors_of(clash)["__all__"][0]
    assert not CallType.objects.filter(name="Barn Fire").exists()

    submit(editor, address, **fields, alarms__0__level=2, aliases__0__label="Barn")
    added = read_document(draft).call_types[-1]
    assert added.alarms[0].becomes == "House Fire"
    assert added.aliases == (document.Alias(label="Barn", zones=("Out of City",)),)


def test_a_rename_carries_its_references_with_history(draft, editor):
    tag = SiteTag.objects.get(revision=draft, name="high-rise")
    submit(editor, url(tag), name="tower", change_reason="Plainer")
    assert sum("tower" in site.tags for site in Site.objects.filter(revision=draft)) == 24
    change = Rule.objects.get(revision=draft, number=6).history.latest()
    assert change.site_tags == ["tower"]
    assert change.history_actor == "rogers-editor"
    assert change.history_change_reason == "Plainer"
    assert SiteTag.objects.get(pk=tag.pk).name == "tower"
    assert Rule.objects.get(revision=draft.base, number=6).site_tags == ["high-rise"]

    fire = CallType.objects.get(revision=draft, name__startswith="Building Fire (Commercial")
    submit(editor, url(fire), name="Commercial Fire")
    assert AlarmLevel.objects.get(revision=draft, call_type__name="Car Fire").becomes == "Commercial Fire"
    assert Rule.objects.get(revision=draft, number=6).call_types == ["Commercial Fire"]


def test_renaming_or_adding_a_class_keeps_the_meaning_of_every_card(draft, editor):
    def cards():
        policy = compiled_revision(draft).policy
        return {
            name: policy.assignments.read(entry.assignment).requirements for name, entry in policy.call_types.items()
        }

    before = cards()
    assert submit(editor, url(AssignmentClass.objects.get(revision=draft, code="F")), code="Crash").status_code == 302
    assert CallType.objects.get(revision=draft, name__endswith="Extrication Probable").assignment == "Crash + Rescue"
    assert submit(editor, url(AssignmentClass.objects.get(revision=draft, code="L")), code="Grass").status_code == 302
    assert submit(editor, add_url(draft, AssignmentClass), code="Rescue", assignment="9E").status_code == 302
    assert cards() == before


def test_a_row_that_others_name_cannot_be_deleted(draft, editor):
    storm = Mode.objects.get(revision=draft, name="storm")
    refused = editor.post(url(storm, "delete"), {"post": "yes"})
    assert "cannot be deleted" in refused.text
    for number in (3, 4):
        assert url(Rule.objects.get(revision=draft, number=number)) in refused.text

    classes = AssignmentClass.objects.filter(revision=draft, code__in=["K", "MCI"])
    action = {"action": "delete_selected", "post": "yes", "_selected_action": [row.pk for row in classes]}
    assert "Aircraft Emergency" in editor.post(list_url(draft, AssignmentClass), action).text
    assert classes.all().count() == 2
    assert Mode.objects.filter(pk=storm.pk).count() == 1

    middle = AlarmLevel.objects.get(revision=draft, call_type__name="House Fire", level=3)
    assert "no gap" in editor.post(url(middle, "delete"), {"post": "yes"}, follow=True).text
    assert AlarmLevel.objects.filter(pk=middle.pk).exists()

    unused = classes.get(code="MCI")
    assert editor.post(url(unused, "delete"), {"post": "yes"}).url == list_url(draft, AssignmentClass)
    assert AssignmentClass.history.filter(id=unused.pk).latest().history_type == "-"


def test_a_zone_takes_geojson_and_only_the_departments_stations(draft, editor):
    zone = Zone.objects.get(revision=draft, name="District 1")
    errors = errors_of(submit(editor, url(zone), station_order="1, 99", boundary="POINT (1 2)"))
    assert errors["station_order"] == ["The department has no station “99”."]
    assert "closed polygon" in errors["boundary"][0]
    assert errors_of(submit(editor, url(zone), station_order="1 1")) == {
        "station_order": ["Station 1 is listed twice."]
    }

    submit(editor, url(zone), station_order="3,1 2", boundary=json.dumps({"type": "Feature", "geometry": SQUARE}))
    zone.refresh_from_db()
    assert zone.station_order == ["3", "1", "2"]
    assert zone.boundary == "POLYGON ((-94 36, -93 36, -93 37, -94 37, -94 36))"
    assert '<svg class="boundary"' in editor.get(url(zone)).text


@pytest.mark.parametrize(
    "text",
    [
        "{",
        "{}",
        '{"a":' * 5000,
        '{"type": "FeatureCollection", "features": []}',
        '{"type": "Feature", "geometry": null}',
        '{"type": "Point", "coordinates": [1, 2]}',
        '{"type": "Polygon", "coordinates": [[[1, 2]]]}',
        '{"type": "Polygon", "coordinates": [[[36, -94], [37, -94], [37, -93], [36, -94]]]}',
    ],
    ids=lambda text: text[:50],
)
def test_geojson_that_is_no_area_is_refused(text):
    with pytest.raises(BoundaryError):
        as_wkt(text)


def test_a_draft_with_faults_in_other_rows_can_be_viewed_and_edited(draft, editor):
    extend(
        draft,
        classes=[document.AssignmentClass(code="Loop", assignment="Class Loop")],
        call_types=[
            document.CallType(name="Odd", assignment="Loop"),
            document.CallType(name="Bad", assignment="1 Zebra"),
        ],
        rules=[document.Rule(number=50, call_types=("Car Fire",), modes=("fog",), use="C")],
        zones=[document.Zone(name="Nowhere", boundary="?")],
    )
    for model in (CallType, AssignmentClass, Rule, Zone):
        assert editor.get(list_url(draft, model)).status_code == 200
    rows = editor.get(revision_url(draft)).context["rows"]
    assert {row["call_type"].name for row in rows if "fault" in row} == {"Odd", "Bad", "Car Fire"}

    assert submit(editor, url(CallType.objects.get(name="Odd")), code="ODD1").status_code == 302
    rule = Rule.objects.get(number=50)
    assert "fog (unknown)" in editor.get(url(rule)).text
    assert submit(editor, url(rule), modes=["storm"]).status_code == 302
