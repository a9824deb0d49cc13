import pytest

from runcards.engine.cards.facts import UnknownCallTypeError
from runcards.engine.document.glossary import CallTypeGlossary
from runcards.engine.findings import PolicyError
from runcards.engine.policy.code_changes import code_changes
from tests.support.engine.policies import document, facts, policy


def kind(name, *patterns, **fields):
    return {"name": name, "assignment": "1MED", "patterns": patterns, **fields}


KINDS = [
    kind("Sick", "*-A-*", "*-O-*"),
    kind("Urgent", "*-D-*", "*-E-*"),
    kind("Arrest", "9-E-*"),
    kind("Long Fall", "17-D-1*"),
    kind("Jumper", "17-D-1J", "17-D-1"),
    kind("Gunshot", "27-*-*G"),
    kind("House Fire", "69-D-*", "111-D-*"),
    kind("Chest Pain", code="10-D-2", aliases=[{"label": "10-D-2", "conditions": ["entrapment"]}]),
]


def faults(**sections):
    with pytest.raises(PolicyError) as raised:
        policy(**sections)
    return raised.value.findings


@pytest.mark.parametrize(
    ("call_type", "codes"),
    [
        ("Urgent", ["10-D-4", "10D04", "6-d-1A", "6 D 1 a", " 10-Delta-4 ", "10\u2013D\u20134", "10.D.0", "19-E-1"]),
        ("Sick", ["26-A-11", "26-\u03a9-2", "26-\u2126-2", "26\u03c902", "26O02", "26 omega 2"]),
        ("Arrest", ["9-E-1", "09E01", "009 Echo 01"]),
        ("House Fire", ["69-D-3", "69D03R", "111-D-2"]),
        ("Long Fall", ["17-D-1G", "17D01E"]),
        ("Jumper", ["17-D-1J", "17D01"]),
        ("Urgent", ["17-D-10", "17-D-11G", "117-D-1", "27-D-3S", "10-D-2A"]),
        ("Gunshot", ["27-D-3G", "27B01G"]),
        ("Chest Pain", ["10-D-2", "10D02", "010 delta 2"]),
        (None, ["10-C-1", "10-D", "10-0-1", "10-F-1", "*-D-*", "10-D-*", "1000-D-1", "10-D-4 fire", ""]),
    ],
)
def test_an_exact_code_wins_and_then_the_pattern_with_the_most_fixed_characters(call_type, codes):
    find = policy(call_types=KINDS).glossaries["call_types"].find
    assert {code: find(code) for code in codes} == dict.fromkeys(codes, call_type)


def test_the_glossary_says_how_a_label_was_matched():
    compiled = policy(call_types=KINDS)
    glossary = compiled.glossaries["call_types"]
    assert glossary.how_matched("10D04") == "10-D-4 matches the pattern *-D-*"
    assert [glossary.how_matched(label) for label in ("10D02", "Urgent", "10-C-1")] == ["", "", ""]
    assert (glossary.named("10D02"), glossary.named("10D04")) == ("Chest Pain", None)
    assert compiled.aliases[glossary.label_key("10D02")].conditions == ("entrapment",)


def test_a_code_that_matches_nothing_is_an_unknown_call_type():
    with pytest.raises(UnknownCallTypeError, match="No call type has the determinant code 10-C-1, or a pattern"):
        facts(policy(call_types=KINDS), "10c01")


def test_patterns_are_stored_in_one_spelling():
    typed = kind("Medical", "09e*", "9-Echo-*", "* \u03a9 *", "17D01*", "27-*-*g", "6-D-**", "10d02")
    stored = policy(call_types=[typed]).call_types["Medical"].patterns
    assert stored == ("9-E-*", "*-O-*", "17-D-1*", "27-*-*G", "6-D-*", "10-D-2")


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("9-E", "Write 9-E-* for every determinant"),
        ("9-*", "Write 9-*-* for every determinant"),
        ("1*-D-*", "never for part of one"),
        ("1*1", "never for part of one"),
        ("17-D-*1", "never for part of one"),
        ("*-A-*, *-B-*", "a line of its own"),
        ("17-D-1?", "as in *-D-*"),
        ("*-F-*", "A to E"),
        ("*", "as in *-D-*"),
    ],
)
def test_an_unreadable_pattern_is_refused_with_advice(text, advice):
    [fault] = faults(call_types=[kind("Medical", text)])
    assert (fault.code, fault.key) == ("unreadable_pattern", "Medical")
    assert advice in fault.message


def test_one_code_in_two_spellings_cannot_mean_two_things():
    two_types = [kind("Chest Pain", code="10-D-2"), kind("Cardiac", code="10D02")]
    [fault] = faults(call_types=two_types)
    assert fault.message == "“10D02” could mean the call type Chest Pain or the call type Cardiac."
    [fault] = faults(call_types=[kind("Chest Pain", code="10-D-2", aliases=[{"label": "10D02", "zones": ["North"]}])])
    assert "is the same code as “10-D-2” but implies otherwise" in fault.message

    # A revision that is signed already keeps each spelling's meaning, and guesses at no other.
    signed = CallTypeGlossary.of(document(call_types=two_types).call_types)
    assert [signed.find(code) for code in ("10-D-2", "10D02", "10 Delta 2")] == ["Chest Pain", "Cardiac", None]


@pytest.mark.parametrize(
    ("sections", "section"),
    [
        ({"rules": [{"call_types": ["10-D-4"], "add": "1E"}]}, "rules"),
        ({"rules": [{"unless": {"call_types": ["10-D-4"]}, "add": "1E"}]}, "rules"),
        ({"alarms": [{"action": "upgrade", "becomes": "10-D-4"}]}, "call_types"),
    ],
)
def test_an_entry_cannot_name_a_call_type_through_a_pattern(sections, section):
    [fault] = faults(call_types=KINDS, **sections)
    assert (fault.code, fault.section) == ("code_as_call_type", section)
    assert "could mean that one code, or every call of the type Urgent" in fault.message


def test_an_entry_may_name_a_call_type_by_its_own_code():
    compiled = policy(call_types=KINDS, rules=[{"call_types": ["10D02"], "add": "1E"}])
    assert compiled.document.rules[0].call_types == ("Chest Pain",)


def changes(old, new):
    return [change.sentence for change in code_changes(policy(call_types=old), policy(call_types=new))]


def test_changed_patterns_are_told_with_example_codes():
    old = [kind("Urgent", "*-E-*"), kind("Arrest"), kind("Sick", "26-A-1")]
    new = [kind("Urgent", "*-E-*", "6-D-1"), kind("Arrest", "9-E-*"), kind("Sick")]
    assert changes(old, new) == [
        "A call coded 6-D-1 is now Urgent by the pattern 6-D-1. It was refused.",
        "A call coded 26-A-1 will be refused. It was Sick by the pattern 26-A-1.",
        "A call coded 9-E-1 is now Arrest by the pattern 9-E-*, not Urgent by the pattern *-E-*.",
    ]


def test_a_code_that_falls_from_its_own_call_type_to_a_pattern_is_told():
    old, new = ([kind("Urgent", "*-D-*"), kind("Chest Pain", code=code)] for code in ("10D02", ""))
    assert changes(old, new) == ["A call coded 10-D-2 is now Urgent by the pattern *-D-*, not Chest Pain."]


def test_a_new_name_or_a_needless_pattern_changes_no_code():
    renamed = kind("Priority One", "*-D-*", "10-D-*", aliases=[{"label": "Urgent"}])
    assert changes([kind("Urgent", "*-D-*")], [renamed]) == []
