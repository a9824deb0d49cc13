import pytest

from runcards.engine.cards.matrix import shorthand
from runcards.engine.document import AssignmentClass, Document
from runcards.engine.editing.renaming import rename_references
from runcards.engine.notation import Notation, NotationError, in_words, place_words, print_assignment
from runcards.engine.notation.assignments import AssignmentCache
from runcards.engine.resources import UNQUALIFIED, Assignment, Catalog, Kind, NoUnits, Qualifiers, Requirement, Resource

NAMES = {
    Kind.TYPE: "E=Engine;L=Ladder;M=Medic;A=Ambulance;R=Rescue;SQ=Squad;BC=Chief",
    Kind.UNIT: "E1=Engine 1;E2=Engine 2;R3=Rescue 3;OAK-E1=Oakdale Engine 1",
    Kind.AGENCY: "OAK=Oakdale;PIN=Pine FD;WP=West Pine",
    Kind.EQUIPMENT: "CAS=Cascade;GAS=Gas Monitor",
}
CATALOG = Catalog(Resource(kind, *entry.split("=")) for kind, text in NAMES.items() for entry in text.split(";"))


def parse(text):
    return Notation(CATALOG, ["F"]).parse(text)


def place(code, count=1, **qualifiers):
    return Requirement((code,), count, qualifiers=Qualifiers(**qualifiers))


def error_for(text):
    with pytest.raises(NotationError) as caught:
        parse(text)
    return caught.value


@pytest.mark.parametrize(
    ("spellings", "expected"),
    [
        ("1E from OAK;1E from oakdale;1 Oakdale engine;Oakdale engine;1 OAK E", place("E", agencies=("OAK",))),
        ("an Oakdale engine;Oakdale's engine;1 engine (from Oakdale)", place("E", agencies=("OAK",))),
        ("2 Pine engines;2 Pine FD engines;2E from the Pine FD", place("E", 2, agencies=("PIN",))),
        ("1 West Pine ladder", place("L", agencies=("WP",))),
        ("1E from PIN or OAK;1E from OAK or 1E from PIN;1E from OAK or from PIN", place("E", agencies=("OAK", "PIN"))),
        ("1E from station 2;1E from Sta. #2;1E out of station two;1 Station 2 engine", place("E", stations=("2",))),
        ("1E from stations 10, 2 or hq;1E from sta 2 or 10 or HQ", place("E", stations=("2", "10", "HQ"))),
        ("1E from station 12-a or OAK", place("E", agencies=("OAK",), stations=("12-A",))),
        ("3E from different stations;3 engines from separate houses", place("E", 3, apart=True)),
        ("1R carrying GAS and CAS;1R carrying the cascade & a gas monitor", place("R", carrying=("CAS", "GAS"))),
        ("1SQ within 11 min;1SQ within 11minutes;1SQ within 660 s", place("SQ", within_seconds=660)),
        ("1SQ within 7.5 min;1SQ within 7 min 30 sec", place("SQ", within_seconds=450)),
        ('1L as RIT;1L AS RIT.;1L as "RIT";1L as “RIT”;1L (as RIT)', place("L", role="RIT")),
        ("1L as Search and Rescue", place("L", role="Search and Rescue")),
        ("1E as 2nd due engine", place("E", role="2nd due engine")),
        ("1BC as Division 2", place("BC", role="Division 2")),
        ("1M as emergency standby", place("M", role="emergency standby")),
        ('1E as "relay from OAK, 1L"', place("E", role="relay from OAK, 1L")),
        ("1E non-emergency;1E Non Emergency;1E (non-emergent)", place("E", response_type="non-emergency")),
        ("1E emergency;1E responding emergency", place("E", response_type="emergency")),
        ("1E to cover station 1;1E covering Sta 1;1E move up to station 1", place("E", covers="1")),
        ("OAK-E1 to cover station 1;Oakdale Engine 1 as cover for station 1", place("OAK-E1", covers="1")),
        (
            "1E as water supply from OAK non-emergency;1 Oakdale engine non-emergency as water supply",
            place("E", agencies=("OAK",), role="water supply", response_type="non-emergency"),
        ),
    ],
)
def test_words_after_a_resource_say_more_of_its_place(spellings, expected):
    for text in spellings.split(";"):
        assert parse(text) == Assignment(requirements=(expected,)), text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 OAK 1E", "1OAK 1E"),
        ("OAK, 1E", "1OAK 1E"),
        ("1E OAK", "1E 1OAK"),
        ("1 Oakdale Engine 1", '"OAK-E1"'),
        ("OAK E1", '"OAK-E1"'),
        ("1 Oakdale engine 1 ladder", "1E from OAK, 1L"),
        ("1E 1L from OAK", "1E, 1L from OAK"),
        ("1E from OAK, PIN", "1E from OAK, 1PIN"),
        ("1E from OAK or 1L from OAK as RIT", '1E from OAK or 1L from OAK as "RIT"'),
        ("1E from station 1 or 1L from station 1", "1E from station 1 or 1L from station 1"),
        ("1E from station 2 1L/1M", "1E from station 2, 1L, 1M"),
        ("1R carrying CAS, GAS", "1R carrying CAS, 1GAS"),
        ("1L as RIT 1BC", '1L as "RIT", 1BC'),
        ("1L as RIT and 1 chief", '1L as "RIT", 1BC'),
        ("1L as RIT\n1 chief (1M)", '1L as "RIT", 1BC, (1M)'),
        ("1L as RIT else 1E as RIT", '1L as "RIT" else 1E as "RIT"'),
        ("1A with 1E", "1A 1E"),
        ("1E as well as 1L", "1E 1L"),
        ("1 medic, or else 1 ambulance with 1 engine", "1M else 1A with 1E"),
        ("1E 1L else 1SQ 1BC", "1E, 1L else 1SQ, 1BC"),
        ("Class F + (1M otherwise 1A)", "Class F + (1M else 1A)"),
    ],
)
def test_each_word_reaches_only_as_far_as_its_own_place(text, expected):
    assert print_assignment(parse(text), CATALOG) == expected


def test_choices_chain_and_the_same_choice_twice_is_counted():
    choices = [[place("M"), place("BC")], [place("A"), place("E", 2)], [place("A", agencies=("OAK",))]]
    text = "1M with 1BC else 1A with 2E else 1A from OAK"
    assert parse(text).requirements == (Requirement.first_of(choices),)
    assert parse(f"({text})").requirements == (Requirement.first_of(choices, optional=True),)
    twice = parse(f"{text} + {text}")
    assert [each.count for each in twice.requirements] == [2]
    assert print_assignment(twice, CATALOG) == f"{text}, {text}"


def test_card_order_is_kept_only_where_adding_up_would_lose_it():
    assert parse("E, E, L").order == ()
    assignment = parse("E, L, E, E")
    assert assignment.requirements == (place("E", 3), place("L"))
    assert assignment.order == (place("E"), place("L"), place("E", 2))
    assert print_assignment(assignment, CATALOG) == "1E 1L 2E"


def test_a_plain_place_beside_a_qualified_one_shares_the_empty_qualifiers():
    for text in ("1E, 1L as RIT", '1E, 1L as "RIT"'):
        assert parse(text).requirements[0].qualifiers is UNQUALIFIED


@pytest.mark.parametrize(
    ("text", "meaning", "label"),
    [
        ("NONE", None, "no units"),
        ("NONE (no response)", NoUnits.NO_RESPONSE, "no response"),
        ("No response", NoUnits.NO_RESPONSE, "no response"),
        ("none - dispatcher’s choice", NoUnits.DISPATCHERS_CHOICE, "dispatcher's choice"),
        ("Dispatcher's discretion", NoUnits.DISPATCHERS_CHOICE, "dispatcher's choice"),
    ],
)
def test_none_can_say_which_it_means(text, meaning, label):
    assert parse(text) == parse(print_assignment(parse(text), CATALOG)) == Assignment(no_units=meaning)
    cache = AssignmentCache(CATALOG, [AssignmentClass(code="N", assignment=text)])
    assert cache.read(text).label == label
    assert cache.read("Class N").words == f"Class N ({label})"
    assert cache.read("Class N + 1E").no_units is None


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        ("1E or 1L from OAK", ("1 engine from Oakdale or 1 ladder from Oakdale", "1 engine, or 1 ladder from Oakdale")),
        ("1R with CAS", ("1R carrying CAS", "1R, and CAS on any unit")),
        ("OAK E", ("1 engine from Oakdale", "1 Oakdale unit and 1 engine")),
        ("1 engine Oakdale", ("1 engine from Oakdale", "1 engine and 1 Oakdale unit")),
        ("1 engine (Oakdale)", ("1 engine from Oakdale", "1 engine and 1 Oakdale unit")),
        ("Oakdale E2", ("Oakdale's own E2", "1 Oakdale unit and Engine 2")),
        ("Oakdale Engine 1 ladder", ("Oakdale Engine 1 and 1 ladder", "1 engine from Oakdale and 1 ladder")),
        ("2E from OAK and PIN", ("from either Oakdale or PIN", "some from Oakdale and some from PIN")),
        ("1L as RIT and medic", ("the job RIT and medic", "the job RIT, and also medic")),
        ("1L as RIT 2 engnes", ("the job RIT 2 engnes", "the job RIT, and also 2 engnes")),
        ("1L as RIT. Medic", ("the job RIT. Medic", "the job RIT., and also Medic")),
        ("1 Oakdale or Pine engine", ("1 engine from Oakdale or Pine FD", "1 Oakdale unit, or 1 engine from Pine FD")),
        ("2E or 1L", ("2E if they can go, and otherwise 1L", "whichever is closer")),
        ("1L as RIT BC", ("the job RIT BC", "the job RIT, and also BC")),
        ("1BC as Division 2 chief", ("the job Division 2 chief", "the job Division, and also 2 chief")),
        ("1M else 1A and 1E", ("1M else 1A with 1E", "1M else 1A, 1E")),
        ("1A and 1E else 1M", ("1A with 1E else 1M", "1A, 1E else 1M")),
    ],
)
def test_text_with_two_meanings_is_refused_with_both(text, meanings):
    assert error_for(text).meanings == meanings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1E emergency non-emergency", "how it drives twice"),
        ("1 Oakdale engine from station 2", "where it comes from twice"),
        ("1E from OAK or 1L from PIN", "different words on each side"),
        ("1E from OAK or 1E", "different words on each side"),
        ("Class F non-emergency", "takes no words after it"),
        ("ALL from OAK", "takes no words after it"),
        ("CAS from OAK", "Name the unit that brings it"),
        ("E1 from station 2", "takes no “from”"),
        ("OAK from PIN", "a source already"),
        ("E1, E1 as RIT", "only once"),
        ("1E within 0 min", "never be met"),
        ("1E within 11", "minutes or seconds"),
        ("1E within 9999 min", "24 hours"),
        ("1E to cover station 1 as RIT", "cannot have a job"),
        ("1E from station 1 to cover station 1", "station that it comes from"),
        ("2E to cover stations 1 and 2", "covers one station"),
        ("1E to cover Oakdale", "followed by a station"),
        ("1E from station", "station's number"),
        ("1E from station " + "9" * 21, "up to 20"),
        ("1E from", "an agency or a station"),
        ("1E from Oakdale Engine 1", "a source is an agency or a station"),
        ("2E (1 from OAK)", "straight after a resource"),
        ("1E 2PER", "“PER” is not a known type"),
        ("1R carrying L", "something else"),
        ("1L as", "followed by a job"),
        ("1L as " + "very " * 13 + "long", "at most 60"),
        ('1L as "a\x07b"', "cannot be printed"),
        ("1E, non-emergency", "straight after a resource"),
        ("1M else", "each side"),
        ("else 1M", "each side"),
        ("1M else (1A)", "around all the choices"),
        ("1M else Class F", "cannot be part of it"),
        ("1M else ALL", "cannot be part of it"),
        ("1E to cover station 1 else 1L", "every part or on none"),
    ],
)
def test_words_that_make_no_sense_are_refused_with_the_cause(text, cause):
    assert cause in str(error_for(text))


@pytest.mark.parametrize(
    "text",
    [
        *(f"1E {words}" for words in ("if available", "as needed", "per town", "on rotation", "unless it rains")),
        "closest 2 stations",
        "2E from the closest 2 stations",
        "1L as RIT if needed",
        "1E (if available)",
        "1E within 5 miles",
        "1R carrying CAS or GAS",
    ],
)
def test_a_form_that_is_not_supported_points_to_the_page_that_lists_them(text):
    message = str(error_for(text))
    assert "is not supported" in message
    assert "Rules that cannot be written" in message


def test_unknown_sources_and_equipment_are_all_offered_for_mapping():
    error = error_for("1 Quint from Oakdal as RIT, 1R carrying Cascad")
    assert error.unknown == ("Quint", "Oakdal", "Cascad")
    assert "not a known agency. Did you mean “Oakdale”" in str(error)
    assert "not known equipment. Did you mean “Cascade”" in str(error)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1E emergency", "1E 1EM"),
        ("1E AS", "1E 1AS"),
        ("1E cover", "1E 1CV"),
        ("1E else 1L", "1E 1ELSE 1L"),
        ("1E non-emergency", "Class Non-Emergency + 1E"),
        ("No response", "Class No Response"),
        ("1E from station 5", "1E from S5"),
        ("1E to cover station 1", "1E to cover station 1"),
        ("1E responding emergency", "1E driving emergency"),
        ("1L as: RIT", '1L as: "RIT"'),
        ("1E otherwise 1L", "1E else: 1L"),
        ("1E from sta 5", "1E from station: 5"),
    ],
)
def test_a_departments_own_names_win(text, expected):
    names = {"EM": "Emergency", "AS": "Air Supply", "CV": "Cover", "ELSE": "Spare", "TO": "Training Officer"}
    types = [Resource(Kind.TYPE, code, name) for code, name in names.items()]
    catalog = Catalog([*CATALOG, *types, Resource(Kind.AGENCY, "S5", "Station 5")])
    notation = Notation(catalog, ["Non-Emergency", "No Response"])
    assignment = notation.parse(text, bare_classes=True)
    assert print_assignment(assignment, catalog) == expected
    assert notation.parse(expected, bare_classes=True) == assignment


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1E from OAK", "1 engine from Oakdale"),
        ("1L, 1L as RIT", "1 ladder, and 1 ladder as RIT"),
        ("1E to cover station 1", "1 engine to cover Station 1"),
        ("3E from different stations non-emergency", "3 engines from different stations responding non-emergency"),
        ("(1SQ within 90 sec)", "1 squad within 1 minute 30 seconds (optional)"),
        ("1E from OAK or 1L from OAK", "1 engine or ladder from Oakdale"),
        ("1L as search and rescue, 1E", "1 ladder as “search and rescue”, and 1 engine"),
        ("1M else 1A with 1E", "1 medic, or else 1 ambulance with 1 engine"),
        ("1E, 1M else 1A, 1BC", "1 engine; 1 medic, or else 1 ambulance; and 1 chief"),
    ],
)
def test_places_are_put_into_words(text, words):
    assert in_words(parse(text).places, CATALOG) == words


def test_a_place_is_named_without_its_count_job_or_driving():
    places = parse("2E from OAK as RIT emergency, 1R carrying CAS").places
    assert [place_words(each, CATALOG) for each in places] == ["engine from Oakdale", "rescue carrying the Cascade"]


def test_shorthand_is_as_on_paper_and_can_be_read_back():
    text = "2E from OAK non-emergency, R3 as RIT, (1M else 1A with 1E), 1E to cover station 1"
    assert shorthand(parse(text).places, CATALOG) == text


def test_renaming_a_class_keeps_the_order_and_the_words():
    classes = (
        AssignmentClass(code="F", assignment="1E"),
        AssignmentClass(code="G", assignment="Class F 1E 1L as F 1E"),
    )
    renamed = rename_references(Document(classes=classes), CATALOG, "classes", "F", "Fire")
    assert renamed.classes[1].assignment == 'Class Fire + 1E, 1L as "F", 1E'
