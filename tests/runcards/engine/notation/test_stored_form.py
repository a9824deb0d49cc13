"""Stored text keeps its meaning, even in a department whose names are the notation's own words."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest

from runcards.engine.notation import Notation, NotationError, in_words, print_assignment
from runcards.engine.requirements import in_order, total
from runcards.engine.resources import Assignment, Catalog, Kind, Qualifiers, Requirement, Resource

WORDS = "E L NOR AS as TO FROM from else ELSE with WITH within min cover Emergency carrying driving or and X IF"
PHRASES = 'station;Station 1;to cover;non-emergency;no response;NOR E;1E;E1;85;a"b;E, L'
NAMES = WORDS.split() + PHRASES.split(";")
MARKS = """1 2 11 , + ( ) : . - / ' s ALL Class different stations the a sec " "RIT" """
JOBS = ["RIT", "search and rescue", 'the "A" side', "from NOR, 1E", "else 1E", "(x) + y", "as", "Équipe 2"]


def hostile_catalog(rng):
    kinds = [Kind.TYPE, Kind.AGENCY, Kind.EQUIPMENT, Kind.UNIT, *rng.choices(list(Kind), k=5)]
    codes = rng.sample(NAMES, len(kinds))
    return Catalog(
        Resource(kind, code, rng.choice(NAMES), (rng.choice(NAMES),)) for kind, code in zip(kinds, codes, strict=True)
    )


def some(rng, catalog, *kinds, least=1):
    codes = [resource.code for resource in catalog if resource.kind in kinds]
    return tuple(sorted(rng.sample(codes, rng.randint(least, min(2, len(codes))))))


def first_format_term(count, code, catalog):
    """Return a term as revisions were signed before a place could say more."""
    quoted = '"' + code.replace('"', '""') + '"'
    if count == 1 and catalog[code].kind is Kind.UNIT:
        return quoted
    is_word = code.isascii() and code.isalpha() and code.lower() not in ("and", "or", "x")
    return f"{count}{code}" if is_word and not catalog.spelled(f"{count}{code}") else f"{count} {quoted}"


@pytest.mark.parametrize("seed", range(4))
def test_text_that_was_signed_with_counts_alone_reads_and_prints_as_it_did(seed):
    rng = random.Random(seed)
    for _ in range(100):
        catalog = hostile_catalog(rng)
        places = {}
        for _ in range(rng.randint(1, 5)):
            kinds = rng.choice([[Kind.EQUIPMENT], [Kind.TYPE, Kind.GROUP, Kind.AGENCY, Kind.UNIT]])
            options = some(rng, catalog, *kinds)[:: rng.choice([1, -1])]
            count = 1 if catalog.are_all(Kind.UNIT, options) else rng.randint(1, 3)
            optional = rng.random() < 0.2
            places[options, optional] = Requirement(options, count, optional)
        texts = []
        for place in places.values():
            text = " or ".join(first_format_term(place.count, code, catalog) for code in place.options)
            texts.append(f"({text})" if place.optional else text)
        text = " ".join(texts)
        assignment = Notation(catalog, rng.sample(NAMES, 4)).parse(text, bare_classes=rng.random() < 0.5)
        assert assignment == Assignment(requirements=tuple(places.values())), text
        assert print_assignment(assignment, catalog) == text


def qualified_place(rng, catalog, is_cover):
    is_named = rng.random() < 0.1
    said = {
        "carrying": some(rng, catalog, Kind.EQUIPMENT),
        "within_seconds": rng.choice([1, 90, 660]),
        "role": "" if is_cover else rng.choice(JOBS),
        "response_type": rng.choice(["emergency", "non-emergency"]),
    }
    if not is_named:
        said |= {"agencies": some(rng, catalog, Kind.AGENCY), "apart": True}
        said["stations"] = rng.choice([("1",), ("1E",), ("1", "HQ"), ("OR", "12-A")])
    said = {field: value for field, value in said.items() if rng.random() < 0.3}
    options = some(rng, catalog, Kind.UNIT)[:1] if is_named else some(rng, catalog, Kind.TYPE, Kind.GROUP)
    count = 1 if is_named else rng.randint(1, 3)
    return Requirement(options, count, qualifiers=Qualifiers(**said, covers="7" if is_cover else ""))


def any_place(rng, catalog):
    is_cover = rng.random() < 0.2
    if rng.random() < 0.7:
        return replace(qualified_place(rng, catalog, is_cover), optional=rng.random() < 0.2)
    sizes = rng.choices([1, 2], k=rng.randint(2, 3))
    choices = [in_order(qualified_place(rng, catalog, is_cover) for _ in range(size)) for size in sizes]
    return Requirement.first_of(choices, optional=rng.random() < 0.2)


def repeats_a_unit(places, catalog):
    parts = [part for place in places for part in place.parts * place.count]
    named = [part.options for part in parts for _ in range(part.count) if catalog.are_all(Kind.UNIT, part.options)]
    return len(named) > len(set(named))


@pytest.mark.parametrize("seed", range(4))
def test_every_place_prints_and_parses_back_to_itself(seed):
    rng = random.Random(seed)
    for _ in range(150):
        catalog = hostile_catalog(rng)
        places = in_order(rng.choices([any_place(rng, catalog) for _ in range(3)], k=rng.randint(1, 4)))
        if repeats_a_unit(places, catalog):
            continue
        classes = tuple(rng.sample(NAMES, rng.randint(0, 1)))
        assignment = Assignment(classes, total(places), () if places == total(places) else places)
        text = print_assignment(assignment, catalog)
        # A snapshot keeps only some of the catalog.
        mentioned = {code for place in places for code in place.codes}
        for known in (catalog, Catalog(resource for resource in catalog if resource.code in mentioned)):
            assert Notation(known, [*NAMES, text]).parse(text, bare_classes=True) == assignment, text


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_these_words_is_refused_or_can_be_stored(seed):
    rng = random.Random(seed)
    words = NAMES + MARKS.split()
    understood = 0
    for _ in range(60):
        catalog = hostile_catalog(rng)
        notation = Notation(catalog, rng.sample(NAMES, 2))
        codes = [f"1 {resource.code}" for resource in catalog]
        for _ in range(20):
            text = " ".join([rng.choice(codes), *rng.choices([*words, *codes], k=rng.randint(0, 4))])
            assignment = None
            with suppress(NotationError):
                assignment = notation.parse(text, bare_classes=True)
            if assignment:
                understood += 1
                assert in_words(assignment.places, catalog)
                assert notation.parse(print_assignment(assignment, catalog)) == assignment, text
    assert understood > 100
