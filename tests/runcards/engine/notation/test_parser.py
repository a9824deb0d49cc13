import pytest

from runcards.engine.notation import Notation, NotationError, in_words, print_assignment, resource_words
from runcards.engine.resources import Assignment, Catalog, Kind, Requirement, Resource


def catalog(**kinds):
    return Catalog(
        Resource(Kind(kind), code, name, tuple(aliases))
        for kind, entries in kinds.items()
        for code, name, *aliases in (entry.split("=") for entry in entries.split(";"))
    )


CATALOGS = {
    "rogers": catalog(
        type="E=Engine Company;L=Ladder Company;R=Rescue Company;BFU=Brush Fire Unit;MED=Medic;"
        "BC=Battalion Chief;ARFF=ARFF Rig;BOAT=Boat",
        group="FC=Fire Company",
        unit="L1=Ladder 1;L5=Ladder 5;R1=Rescue 1;R2=Rescue 2;E2=Engine 2;MED1=Medic 1;BC1=BC 1",
        agency="LFD=Lowell FD",
        equipment="GAS=Gas Monitor;TB=Tool Box",
    ),
    "springdale": catalog(
        type="E=Engine;T=Truck;SQ=Squad;R=Rescue;BC=Battalion Chief=Battalion;STAT=STAT;TK=Tanker",
        unit="E4=Engine 4;T1=Truck 1;T6=Truck 6;R1=Rescue 1;R2=Rescue 2;B1=Battalion 1;STAT1=STAT 1;USAR1=USAR 1",
        agency="LFD=Lowell FD;RFD=Rogers FD;JFD=Johnson FD",
    ),
    "russellville": catalog(
        type="E=Engine Company;L=Ladder Company;SQ=Squad Company;BFU=Brush Fire Unit;BC=Battalion Chief;"
        "M=Medic;RB=Rescue Boat;H=Hazmat",
        unit="E1=Engine 1;L1=Ladder 1;M1=Medic 1",
    ),
    "awkward": catalog(
        type="E=Engine=Rig;T=Truck=Rig=E;R=Rescue;B=Boat;RB=Rescue Boat;ATV=All Terrain Vehicle;X=Extra;"
        "SAR=Search and Rescue",
        unit="85=Utility 85;101=Utility 101;2E=Second Engine;E-6=Engine 6",
    ),
}
CLASSES = {
    "rogers": [*"ABCDEFGHIJKLMWXYZ", "XNA", "MCI", "A (High Rise)", "A (Lowell Auto Aid)", "D (Water Rescue)"],
    "springdale": ["Level 1", "Level 1 + 1", "Level 2", "Rescue Assist"],
}
RUSSELLVILLE_CELLS = """2M 2E 1L 1BC 1SQ;1M 2E 1L 1BC;2M 4E 1L 1 BC;1M 1E;1L;1E;1E 1BC;1L 1BC;1M 1L;1M 2E 1L 1H 1BC
1E 1L 1 BC;1E 1 L 1 BC;1E 1 BC;1E 1H 1BC;1L 1H 1 BC;1E 1BFU;1SQ 1E;2E 1BFU 1BC;1E 1BFU 1BC;1L 1SQ;2E 1BC;1E 1L 1BC
2E 1H 1BC;1E 1L 1H 1BC;2E 1L 1 BC;1H 1BC;1H;2M 4E 1L 1BC;2M 2E 1L 1BC;1M;1M 2E 1BC;1M 1E 1L 1BC;3E 1L 1BC
1SQ 1L;1M 3E 1L 1 BC;1M 3E 1L 1BC;1M 4E 2L 1BC;1M 2E 1L 1RB 1BC"""
ROGERS_COUNTED = """3E 1L 1Med 1R 1BC;3E 2L 1Med 1R 1BC;1E 1L 1Med 1R 1BC;2E 1L 1BC;2E 2L 1R 1Med 1BC;1L 1FC 1Med 1BC
1FC 1Med;1FC;1Med;2FC 1BFU;2FC;1FC 1R 1Med 1BC;1E 1R 2Med 1BC;3FC"""


def parse(policy, text, bare_classes=True):
    return Notation(CATALOGS[policy], CLASSES.get(policy, ())).parse(text, bare_classes=bare_classes)


def printed(policy, text, bare_classes=True):
    return print_assignment(parse(policy, text, bare_classes), CATALOGS[policy])


def cells(policy, table):
    return [(policy, cell) for cell in table.replace("\n", ";").split(";")]


@pytest.mark.parametrize(
    ("policy", "text"), cells("russellville", RUSSELLVILLE_CELLS) + cells("rogers", ROGERS_COUNTED)
)
def test_counted_codes_mean_what_they_say(policy, text):
    words = text.upper().replace("1 ", "1").split()
    assert parse(policy, text) == Assignment((), tuple(Requirement((word[1:],), int(word[0])) for word in words))


@pytest.mark.parametrize("code", CLASSES["rogers"])
def test_a_class_is_read_bare_or_by_title(code):
    assert parse("rogers", code) == parse("rogers", f"Class {code} Assignment", False) == Assignment((code,))


@pytest.mark.parametrize(
    ("policy", "text", "expected"),
    [
        ("rogers", "3E 1L 1Med 1R 1BC LFD", "3E 1L 1MED 1R 1BC 1LFD"),
        ("rogers", "2E 2L 1R 1Med 1BC Boat", "2E 2L 1R 1MED 1BC 1BOAT"),
        ("rogers", "2FC + BC", "2FC 1BC"),
        ("rogers", "ARFF 1E 1L 1Med 1R 1BC", "1ARFF 1E 1L 1MED 1R 1BC"),
        ("rogers", "2BFU R2 1Med 1BC", '2BFU "R2" 1MED 1BC'),
        ("rogers", "1E L5 Boat 1R 1BC (1Med)", '1E "L5" 1BOAT 1R 1BC (1MED)'),
        ("rogers", "L5 1R 1E 1BC (1Med)", '"L5" 1R 1E 1BC (1MED)'),
        ("rogers", "L5 1R 1FC 1BC (1Med)", '"L5" 1R 1FC 1BC (1MED)'),
        ("rogers", "A + 1 Ladder", "Class A + 1L"),
        ("rogers", "H + Gas Monitor", "Class H + 1GAS"),
        ("rogers", "H + Rescue", "Class H + 1R"),
        ("rogers", "H+ Rescue", "Class H + 1R"),
        ("rogers", "F + Rescue", "Class F + 1R"),
        ("rogers", "Class F + Rescue", "Class F + 1R"),
        ("rogers", "ALL", "ALL"),
        ("rogers", "none", "NONE"),
        ("rogers", "A + a", "Class A + Class A"),
        ("rogers", "A (1Med)", "Class A + (1MED)"),
        ("rogers", "a high rise", "Class A (High Rise)"),
        ("rogers", "2 E or L", "2E or 2L"),
        ("rogers", "3e1l1med", "3E 1L 1MED"),
        ("rogers", "TWO engine companies and three tool boxes;\n2x\u00a0L.", "2E 3TB 2L"),
        ("rogers", "2 × E, 2–Medics, L‑5, Rescue One", '2E 2MED "L5" "R1"'),
        ("rogers", "Engine 2 x L", "1E 2L"),
        ("rogers", "Rescue 1Med", "1R 1MED"),
        ("rogers", "1 Rescue 1 Medic", "1R 1MED"),
        ("rogers", "1 Rescue/1 Medic", "1R 1MED"),
        ("rogers", "1L/1R/2E", "1L 1R 2E"),
        ("rogers", "1 Engine / 2 Medic", "1E 2MED"),
        ("rogers", "1 Ladder - 1 Medic", "1L 1MED"),
        ("rogers", "1L-1R-2E", "1L 1R 2E"),
        ("rogers", "1 Ladder. 1 Medic.", "1L 1MED"),
        ("rogers", "1-Ladder 1-Medic", "1L 1MED"),
        ("rogers", "L-5 Boat, Engine #2, Rescue-1", '"L5" 1BOAT "E2" "R1"'),
        ("springdale", "1 Engine or 1 Truck", "1E or 1T"),
        ("springdale", "1 Engine & 1 Squad", "1E 1SQ"),
        ("springdale", "1 Engine & STAT 1", '1E "STAT1"'),
        ("springdale", "2 Engines & 1 Squad", "2E 1SQ"),
        ("springdale", "2 Engines, 1 Truck, Rescue 1, 1 Squad & STAT 1", '2E 1T "R1" 1SQ "STAT1"'),
        ("springdale", "2 Engines, 1 Truck, Rescue 1, 1 Squad, & Battalion 1", '2E 1T "R1" 1SQ "B1"'),
        ("springdale", "3 Engines, 1 Truck, Rescue 1, 2 Squads, & Battalion 1", '3E 1T "R1" 2SQ "B1"'),
        ("springdale", "4 Engines, 2 Trucks, Rescue 1 & 3 Squads", '4E 2T "R1" 3SQ'),
        ("springdale", "1 Truck or 1 Engine & 1 Squad", "1T or 1E 1SQ"),
        ("springdale", "an Engine and a Truck", "1E 1T"),
        ("springdale", "3 Tankers", "3TK"),
        ("springdale", "R2 and USAR 1", '"R2" "USAR1"'),
        ("springdale", "Engine 4 and Lowell FD", '"E4" 1LFD'),
        ("springdale", "Engine 4 Truck 6", '"E4" "T6"'),
        ("springdale", "Truck 6 and Johnson FD", '"T6" 1JFD'),
        ("springdale", "E|T", "1E or 1T"),
        ("springdale", "E, E, T, (E)", "2E 1T (1E)"),
        ("springdale", "Level 1 + 1", 'Class "Level 1 + 1"'),
        ("springdale", "Level 1 + 1E", "Class Level 1 + 1E"),
        ("springdale", "Level 2 + Rescue Assist", "Class Level 2 + Class Rescue Assist"),
        ("awkward", "1 e, 85, 101 T", '1E "85" "101" 1T'),
        ("awkward", "e6, 2 T 85", '"E-6" 2T "85"'),
        ("awkward", "Rescue Boat, all terrain vehicle, Search & Rescue", "1RB 1ATV 1SAR"),
        ("awkward", '“2E”, 2 "E"', '"2E" 2 "E"'),
    ],
)
def test_paper_notation_is_understood(policy, text, expected):
    assert printed(policy, text) == expected


def test_a_bare_code_is_a_class_only_in_a_call_types_cell():
    assert printed("rogers", "L") == "Class L"
    assert printed("rogers", "L", bare_classes=False) == "1L"
    with pytest.raises(NotationError, match="write “Class M”"):
        parse("rogers", "1E M", bare_classes=False)


@pytest.mark.parametrize(
    ("policy", "text", "meanings"),
    [
        ("rogers", "Rescue 1 Medic", ("Rescue 1 and 1 medic", "1 rescue company and 1 medic")),
        ("rogers", "L5 E", ("Ladder 5 and 1 engine company", "1 ladder company and 5 engine companies")),
        ("springdale", "Level 1 + 1 Engine", ("Class Level 1 + 1 and 1 engine", "Class Level 1 and 1 engine")),
        ("rogers", "1 L5 E", ("Ladder 5 and 1 engine company", "1 ladder company and 5 engine companies")),
        ("awkward", "85 T", ("Utility 85 and 1 truck", "85 trucks")),
        ("awkward", "2E", ("Second Engine", "2 engines")),
        ("awkward", "2x T", ("2 trucks", "2 extras and 1 truck")),
        ("awkward", "R B", ("1 rescue boat", "1 rescue and 1 boat")),
        ("awkward", "1 Rescue/Boat", ("1 rescue boat", "1 rescue and 1 boat")),
        ("awkward", "1 Rig", ("Engine (E)", "Truck (T)")),
    ],
)
def test_text_with_two_meanings_is_refused_with_both(policy, text, meanings):
    with pytest.raises(NotationError) as caught:
        parse(policy, text, bare_classes=policy != "rogers")
    assert caught.value.meanings == meanings
    assert all(meaning in str(caught.value) for meaning in meanings)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "blank"),
        ("+", "names no units"),
        ("0E", "from 1 to 99"),
        ("100 Engines", "from 1 to 99"),
        ("60E 60E", "total to 120"),
        ("2 L5", "only once"),
        ("L5, Ladder 5", "only once"),
        ("2E or 1L", "different counts"),
        ("Engine or 2 Ladders", "different counts"),
        ("L or J", "Class L cannot be one side"),
        ("1E or ALL", "ALL cannot be one side"),
        ("(Class A)", "cannot be optional"),
        ("1E or Gas Monitor", "mixes equipment"),
        ("2 Engines (or an Engine and a Ladder)", "each side"),
        ("1E or", "each side"),
        ("(1E", "do not pair up"),
        ("1E)", "do not pair up"),
        ("((1E))", "do not pair up"),
        ("1E ()", "nothing between"),
        ("1E 2", "counts nothing"),
        ("1.5 Engines", "counts nothing"),
        ("Class A - 1L", "“-” has no meaning"),
        ("3E − 1L", "“−” has no meaning"),
        ("E/L", "“/” has no meaning"),
        ("1 Engine/Ladder", "“/” has no meaning"),
        ("Engine: 2, Ladder: 1", "put each count first"),
        ("Engine - 2, Ladder - 1", "put each count first"),
        ("1 Ladder-1 Medic", "could mean"),
        ("2 Rescue Medics", "needs a count"),
        ("NONE + 1E", "stand alone"),
        ("2 Class A", "cannot have a count"),
        ("2 Engnes", "Did you mean “Engine”"),
        ("1E " * 700, "2,000"),
    ],
)
def test_bad_text_is_refused_with_its_cause(text, cause):
    with pytest.raises(NotationError, match=cause):
        parse("rogers", text)


@pytest.mark.parametrize(
    ("text", "unknown"),
    [
        ("2 Pumpers, 1 Quint BC", ("Pumpers", "Quint")),
        ("2 Brush Engines", ("Brush Engines",)),
        ("L7 Boat", ("L7",)),
        ("E-9, Rescue 7, Air 1", ("E-9", "Rescue 7", "Air 1")),
        ("Class Q Assignment", ("Q",)),
        ("Modified L or J", ("Modified",)),
        ("3 Engines from the nearest rural agency", ("from the nearest rural agency",)),
        ("Variable", ("Variable",)),
    ],
)
def test_every_unknown_spelling_is_offered_for_mapping(text, unknown):
    with pytest.raises(NotationError) as caught:
        parse("rogers", text)
    assert caught.value.unknown == unknown


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3E 1L R1 (1Med)", "3 engine companies, 1 ladder company, Rescue 1 and 1 medic (optional)"),
        ("2ARFF 2TB LFD", "2 ARFF rigs, 2 tool boxes and 1 Lowell FD unit"),
        ("2E or 2L", "2 engine companies or ladder companies"),
        ("L5 or 1E", "Ladder 5 or 1 engine company"),
        ("ALL", "every available unit"),
        ("NONE", "no units"),
    ],
)
def test_requirements_are_put_into_words(text, words):
    assert in_words(parse("rogers", text).requirements, CATALOGS["rogers"]) == words


def test_a_resource_is_named_without_its_number():
    assert resource_words(("FC",), CATALOGS["rogers"]) == "fire company"
    assert resource_words(("FC",), CATALOGS["rogers"], count=2) == "fire companies"
