"""The checks on the examples, in the admin and in the terminal."""

import json
from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import resolve, reverse

from common.actors import SYSTEM
from common.errors import Refused
from departments.models import Department
from runcards.admin.revision.links import row_url
from runcards.checks import check_revision
from runcards.engine.document import AssignmentClass, CallType, Rule
from runcards.loading import example_slugs, load_department, load_example
from runcards.models import Revision
from runcards.rows import SECTIONS, entry_of
from tests.support.admin import signed_in
from tests.support.department_files import example_file
from tests.support.drafts import extend


def revision_of(department):
    return Revision.objects.get(department=department)


def conflicted():
    file = example_file("rogers")
    rules = [Rule(number=90 + count, priority=99, call_types=("Car Fire",), use=f"{count}E") for count in (1, 2)]
    return replace(file, policy=replace(file.policy, rules=(*file.policy.rules, *rules)))


def run(*arguments, out=None):
    call_command("check_policy", *arguments, stdout=(out := out or StringIO()))
    return out.getvalue()


@pytest.mark.parametrize("slug", example_slugs())
def test_an_example_has_no_errors_and_few_warnings(example, slug):
    findings = check_revision(revision_of(example(slug)))
    assert {finding.severity for finding in findings} <= {"warning"}
    assert len(findings) <= 12


def test_springdale_is_told_once_that_level_4_omits_its_chief(example):
    [found] = [each for each in check_revision(revision_of(example("springdale"))) if "Level 4" in each.message]
    assert (found.code, found.key) == ("alarm_omits", "Level 4")
    assert "leaves out Battalion 1" in found.message


def test_rogers_has_five_unused_classes_and_17_people_on_a_commercial_fire(rogers):
    findings = json.loads(run("rogers", "--json"))
    assert {each["severity"] for each in findings} == {"warning"}
    assert {each["key"] for each in findings if each["code"] == "unused_class"} == {"W", "X", "Y", "Z", "MCI"}
    [short] = [each for each in findings if each["code"] == "below_benchmark"]
    assert "17 people at 35 on duty" in short["message"]
    assert run("rogers", "--revision", "1").endswith(f"revision 1: 0 errors, {len(findings)} warnings.\n")
    with pytest.raises(CommandError, match=r"no revision 7\. Its newest is 1"):
        run("rogers", "--revision", "7")


def test_the_command_says_when_there_is_no_policy(department):
    with pytest.raises(CommandError, match="no policy yet"):
        run(department.slug)


def test_conflicting_rules_load_as_a_draft_but_are_never_adopted(db):
    with pytest.raises(Refused, match="Rules 91 and 92"):
        load_example(conflicted(), actor=SYSTEM)
    assert not Department.objects.exists()
    load_department(conflicted(), actor=SYSTEM)
    with pytest.raises(CommandError, match="1 error,"):
        run("rogers", "--json", out=(out := StringIO()))
    assert json.loads(out.getvalue())[0]["code"] == "conflicting_rules"


def test_each_finding_links_to_its_row_and_names_stay_text(db, member, neighbour):
    file = conflicted()
    twin = replace(file.policy.sites[0], name="<script>alert(1)</script>")
    file = replace(file, policy=replace(file.policy, sites=(*file.policy.sites, twin)))
    department = load_department(file, actor=SYSTEM)
    address = reverse("admin:runcards_checks", kwargs={"revision_id": revision_of(department).pk})
    client = signed_in(member(department, "editor"))
    page = client.get(address)
    assert "1 error must be fixed" in page.text
    assert "&lt;script&gt;alert(1)" in page.text
    assert "<script>alert(1)" not in page.text
    groups = page.context["findings"]["groups"]
    # The conflict, the twin, the unused classes and the benchmark, at least.
    assert len(groups) >= 4
    for group in groups:
        assert "/change/" in group["rows"][0]["url"]
        assert client.get(group["rows"][0]["url"]).status_code == 200
    assert signed_in(member(neighbour, "editor")).get(address).status_code == 404


def linked(revision, *codes):
    """Return the keys of the rows that findings with these codes link to."""
    rows = {}
    for finding in check_revision(revision):
        if finding.code in codes:
            page = resolve(row_url(revision, finding.section, finding.key))
            section = SECTIONS[finding.section]
            assert page.url_name == f"runcards_{section.model._meta.model_name}_change"
            row = section.model.objects.get(revision=revision, pk=page.kwargs["object_id"])
            rows.setdefault(finding.code, set()).add(entry_of(row).key)
    return rows


def test_each_error_links_to_the_row_at_fault(db):
    draft = revision_of(load_department(conflicted(), actor=SYSTEM))
    extend(
        draft,
        classes=[AssignmentClass(code="Q", assignment="2 Zeppelins")],
        call_types=[CallType(name="Blank"), CallType(name="Blaze", code="Building Fire", assignment="1E")],
    )
    found = linked(draft, "conflicting_rules", "no_assignment", "unknown_resource", "clashing_alias")
    assert found.pop("clashing_alias") <= {"Blaze", "Building Fire (Commercial, Multi-Family or Industrial)"}
    assert found == {"conflicting_rules": {"92"}, "no_assignment": {"Blank"}, "unknown_resource": {"Q"}}


def test_each_warning_links_to_the_row_that_fixes_it(db, example):
    file = example_file("rogers")
    district = next(zone for zone in file.policy.zones if zone.boundary)
    twin = replace(file.policy.sites[0], name="Twin")
    draft = revision_of(load_department(file, actor=SYSTEM))
    extend(
        draft,
        zones=[replace(district, name="District 9")],
        sites=[twin],
        call_types=[CallType(name="Conflagration", assignment="20E")],
        rules=[Rule(number=90, priority=1, call_types=("Business Alarm",), site_tags=("target hazard",), use="1E")],
    )
    expected = {
        "rule_never_wins": {"90"},
        "unused_class": {"W", "X", "Y", "Z", "MCI"},
        "duplicate_site": {twin.key},
        "overlapping_zones": {"District 9"},
        "unfillable_card": {"Conflagration"},
        "below_benchmark": {"Building Fire (Commercial, Multi-Family or Industrial)"},
    }
    assert linked(draft, *expected) == expected
    assert "Level 4" in linked(revision_of(example("springdale")), "alarm_omits")["alarm_omits"]
