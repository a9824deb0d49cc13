"""Respelling a location never loses its site, and changing a part never finds it."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.addresses import SiteIndex, is_same_address, parse_location
from runcards.engine.addresses.fitting import SiteComparer
from runcards.engine.document import Site

# Each part is a list of values that differ, and each value is its spellings.
NUMBERS = ["7", "70", "107", "170", "7A|7-a", "7 1/2|7½"]
DIRECTIONS = ["N|North|n.", "S|South", "NE|Northeast|N.E."]
NAMES = [
    "Oak",
    "Oak Hill|Oak Hl",
    "1st|First",
    "21st|Twenty-First",
    "Lewis and Clark|Lewis & Clark",
    "Mt Zion|Mount Zion",
]
CROSSINGS = ["Elm", "St Marys|Saint Mary's", "3rd|Third", "Malcolm X"]
SUFFIXES = ["St|Street|St.", "Ave|Avenue|Av", "Blvd|Boulevard"]
TOWNS = ["|, Cedar|, Cedar, AR 72001| Cedar AR| - Cedar High School", ", Lowell| Lowell AR", ", Cedar Falls"]
SYSTEMS = ["US |U.S. Highway |US-", "I-|Interstate |IH ", "AR-|State Route |SR ", "CR |County Road |Co Rd ", "FM "]
ROUTES = ["7", "71", "171"]
VARIANTS = ["", " Business| Bus", " Bypass| Byp", " Spur", " Alt| Alternate", " Loop"]
TRAVEL = [" NB| northbound| N/B", " SB| South Bound"]
MILES = ["8|8.0", "82", "82.5|82.50"]
KINDS = {
    "house": ("{0} {1} {2} {3}{4}|{0} {1} {2} {3} Suite 4{4}", NUMBERS, DIRECTIONS, NAMES, SUFFIXES, TOWNS),
    "intersection": (
        "|".join(
            order.replace("&", joiner)
            for order in ("{0} {1} & {2} {3}{4}", "{2} {3} & {0} {1}{4}", "corner of {2} {3} & {0} {1}{4}")
            for joiner in ("&", "and", "/", "@", "at", "x", "\\")
        ),
        *(NAMES, SUFFIXES, CROSSINGS, SUFFIXES, TOWNS),
    ),
    "highway": ("{0} {1}{2}{3}{4}", NUMBERS, SYSTEMS, ROUTES, VARIANTS, TOWNS),
    "marker": (
        "{0}{1}{2}{3} MM {4}|milepost {4} on {0}{1}{2}{3}|{0}{1}{2} at mile marker {4}{3}",
        *(SYSTEMS, ROUTES, VARIANTS, TRAVEL, MILES),
    ),
    "german": (
        "{0}{1} {2}{3}",
        ["Haupt", "Mühlen|Muehlen", "Berliner |Berliner-"],
        ["straße|strasse|str.", "weg", "platz|pl."],
        ["5", "5a|5 a", "15"],
        [", 50667 Köln|, Koeln| 50667 Köln", ", 53111 Bonn| Bonn"],
    ),
}


def spelt(rng, forms, values):
    text = rng.choice(forms.split("|")).format(*(rng.choice(value.split("|")) for value in values))
    return rng.choice([str, str.upper, str.lower])(text)


def index_of(*addresses):
    return SiteIndex([Site(name="Site", address=address) for address in addresses], city="Cedar", state="AR")


@pytest.mark.parametrize("kind", KINDS)
def test_respelling_never_loses_the_match(kind):
    rng, (forms, *parts) = random.Random(1), KINDS[kind]
    for _ in range(400):
        values = [rng.choice(part) for part in parts]
        site, call = spelt(rng, forms, values), spelt(rng, forms, values)
        match = index_of(site).match(call)
        assert match.sites, (site, call)
        assert not match.warnings, (site, call)


@pytest.mark.parametrize("kind", KINDS)
def test_changing_a_part_never_matches(kind):
    rng, (forms, *parts) = random.Random(2), KINDS[kind]
    for _ in range(400):
        values = [rng.choice(part) for part in parts]
        at = rng.randrange(len(parts))
        changed = [*values[:at], rng.choice([each for each in parts[at] if each != values[at]]), *values[at + 1 :]]
        if changed[at] is TOWNS[0]:
            changed[at] = ", Cedar"  # Leaving the town out is no change.
        site, call = spelt(rng, forms, values), spelt(rng, forms, changed)
        assert not index_of(site).match(call).sites, (site, call)
        assert not is_same_address(site, call, "Cedar"), (site, call)


def test_a_range_covers_exactly_its_own_numbers():
    rng = random.Random(3)
    for _ in range(100):
        low = rng.randint(100, 3000)
        high = low + rng.randint(1, 400)
        index = index_of(f"{low}-{high} Main St")
        for number in (low - 2, low - 1, low, low + 1, rng.randint(low, high), high - 1, high, high + 1, high + 2):
            is_on_its_side = low % 2 != high % 2 or number % 2 == low % 2
            assert bool(index.match(f"{number} Main St").sites) == (low <= number <= high and is_on_its_side)


def test_a_lookup_compares_only_the_sites_nearby(monkeypatch):
    forms = ("{0}0 Main St", "{0}2-{0}6 Main St", "I-49 MM {0}", "{0}0 US 71")
    index = index_of(*(form.format(number) for number in range(100, 400) for form in forms))
    compared = []
    compare = SiteComparer.address
    monkeypatch.setattr(SiteComparer, "address", lambda *args: compared.append(args) or compare(*args))
    for text in ("2004 Main St", "2007 Main St", "I-49 NB MM 200", "2000 Hwy 71"):
        compared.clear()
        index.match(text)
        assert 0 < len(compared) < 20, text


PIECES = """1 12 200 100-120 1/2 ٣ 8.5 2XX LS1 4AB 10115 , - / & @ and at x of to corner block blk MM mile exit NB N US
I-49 Hwy County Rd St Sts Ave Business Oak MLK Straße Am Flat School AR Cedar"""
TEXT = st.lists(st.sampled_from(PIECES.split()), max_size=9).map(" ".join)
LISTED = index_of("Oak St & 1st Ave", "100-120 Oak St", "I-49 NB MM 12", "12 US 1", "Am Oak 12", "Oak School")


@settings(max_examples=300)
@given(TEXT, st.sampled_from([1, 1, 1, 250]))
def test_any_text_is_answered_and_any_location_matches_itself(text, repeats):
    text = (f"{text} " * repeats)[:500]
    assert len(LISTED.match(text).sites) <= 1
    if parse_location(text):
        assert index_of(text).match(text).sites


LOOKALIKES = """Service Rd|Loop Rd|Bypass Rd|Scenic Hwy|Mile Hill Dr|8 Mile Rd|Exit Rd|Block St|Avenue X|I St|N 400 E
|County Line Rd|State St|Business Park Dr|East Bound Brook Rd|School St|Flat Rock Rd|Town and Country Dr|Main Str"""


@pytest.mark.parametrize("street", [street.strip() for street in LOOKALIKES.split("|")])
def test_a_street_named_like_another_kind_of_location_is_still_a_street(street):
    index = index_of(f"100 {street}")
    befores = ("Motel 6, ", "Suite 200, ", "Barnes & Noble, ", "Gate 2 @ ", "Hwy 12 Grill, ", "H&R Block ")
    afters = (" Rm 12", " Fl 2", " #A1", " Bldg X", " Cedar AR", ", Unit 2/3")
    for text in [*(f"{each}100 {street}" for each in befores), *(f"100 {street}{each}" for each in afters)]:
        assert index.match(text).sites, text
