import pytest

from runcards.engine.findings import PolicyError
from runcards.engine.policy.snapshot import read_snapshot, write_snapshot
from runcards.imports.retiring.uses import RESOURCES, Name, uses_in
from tests.support.engine.policies import CATALOG, document, policy

CREWS = [{"resource": "E", "minimum": 4}, {"resource": "L", "minimum": 3}, {"resource": "MED", "minimum": 2}]
BOX = {"name": "Box", "ranking": "running order", "running_order": {"E": ["E1"]}}


def test_a_snapshot_keeps_the_units_of_later_choices_and_running_orders():
    signed = read_snapshot(write_snapshot(policy("1R else L5", zones=[BOX]), department="d", revision=1))
    assert "L5" in signed.catalog
    assert "E1" in signed.catalog


def test_codes_in_qualifiers_choices_running_orders_and_standards_are_in_use():
    written = document("1R carrying GAS else L5 with 1MED from AID", zones=[BOX], agencies=[{"agency": "aid"}])
    uses = uses_in(written, CATALOG)
    sections = {code: [use.section for use in uses[Name(RESOURCES, code)]] for code in ("GAS", "L5", "E1", "AID")}
    assert sections == {"GAS": ["call_types"], "L5": ["call_types"], "E1": ["zones"], "AID": ["call_types", "agencies"]}


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("1E, 1L as RIT", 7),
        ("1E, 1E to cover station 1", 4),
        ("1E, 1L within 10 min", 4),
        ("1E else 1L with 1MED", 4),
        ("1E else 1MED, 1E else 1MED", 4),
    ],
)
def test_a_head_count_has_only_the_people_who_are_sure_to_reach_the_scene(text, people):
    compiled = policy(crews=CREWS)
    assert compiled.standards.head_count(compiled.assignments.read(text).requirements).people == people


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        ({"follow_ups": [{"name": "F", "at_least": "2E from AID", "add": "1L"}]}, "“At least” takes only"),
        ({"follow_ups": [{"name": "F", "at_least": "Class A", "add": "1L"}]}, "cannot say “1 ladder as RIT”"),
        ({"riding_rules": [{"name": "R", "resource": "E", "crew": 2, "at_most": "1E else 1L"}]}, "“At most” takes"),
        ({"coverage": {"reserve": "1E within 5 min", "aid_zones": ["North"]}}, "“Reserve” takes only"),
        ({"coverage": {"fill_in": "1E to cover station 1"}}, "leave out “to cover”"),
    ],
)
def test_a_field_that_would_ignore_the_words_refuses_them(sections, cause):
    with pytest.raises(PolicyError) as caught:
        policy(classes=[{"code": "A", "assignment": "1L as RIT"}], **sections)
    (finding,) = caught.value.findings
    assert cause in finding.message


def test_a_form_that_is_not_supported_is_not_called_an_unknown_resource():
    with pytest.raises(PolicyError) as caught:
        policy("1E if available")
    assert [finding.code for finding in caught.value.findings] == ["unreadable_assignment"]
