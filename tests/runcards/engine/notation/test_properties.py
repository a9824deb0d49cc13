from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.notation import Notation, NotationError, in_words, print_assignment
from runcards.engine.resources import EVERYTHING, Assignment, Catalog, Kind, Requirement, Resource

PIECES = [*'ELex125 -+&|,()"“”.\n', "85", "or", "and", "Class", "ALL", "all", "NONE", "one", "Assignment", " + ", "1E"]
names = st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join) | st.text(max_size=4)
resources = st.builds(Resource, st.sampled_from(Kind), names, names, st.lists(names, max_size=2).map(tuple))
catalogs = st.lists(resources, min_size=1, max_size=6, unique_by=lambda resource: resource.code).map(Catalog)
class_lists = st.lists(names, max_size=4)


@st.composite
def assignments(draw, catalog, classes):
    usable = [resource for resource in catalog if resource.code != EVERYTHING]
    requirements = {"all": Requirement((EVERYTHING,))} if draw(st.booleans()) else {}
    choices = st.lists(st.lists(st.sampled_from(usable), min_size=1, max_size=3, unique=True), max_size=4)
    for choice in draw(choices) if usable else []:
        choice = [each for each in choice if (each.kind is Kind.EQUIPMENT) == (choice[0].kind is Kind.EQUIPMENT)]
        max_count = len(choice) if all(each.kind is Kind.UNIT for each in choice) else draw(st.sampled_from([2, 99]))
        options, optional = tuple(each.code for each in choice), draw(st.booleans())
        requirements[options, optional] = Requirement(options, draw(st.integers(1, max_count)), optional)
    chosen = draw(st.lists(st.sampled_from(classes), max_size=3)) if classes else []
    return Assignment(tuple(chosen), tuple(requirements.values()))


@settings(max_examples=300, deadline=None)
@given(catalogs, class_lists, st.booleans(), st.data())
def test_printed_notation_parses_back_to_itself(catalog, classes, bare_classes, data):
    assignment = data.draw(assignments(catalog, classes))
    text = print_assignment(assignment, catalog)
    mentioned = {code for requirement in assignment.requirements for code in requirement.options}
    smaller = Catalog(resource for resource in catalog if resource.code in mentioned)
    # Even a class named after the whole text must not capture it.
    for known in (catalog, smaller):
        notation = Notation(known, [*classes, text, text.removeprefix("Class ")])
        assert notation.parse(text, bare_classes=bare_classes) == assignment


@settings(max_examples=300, deadline=None)
@given(catalogs, class_lists, st.booleans(), st.data())
def test_any_text_is_understood_or_refused(catalog, classes, bare_classes, data):
    spellings = [spelling for resource in catalog for spelling in resource.spellings]
    pieces = st.lists(st.sampled_from(spellings + classes) | st.sampled_from(PIECES), max_size=8)
    text = data.draw(pieces.map("".join) | pieces.map(" ".join) | st.text())
    notation = Notation(catalog, classes)
    try:
        assignment = notation.parse(text, bare_classes=bare_classes)
    except NotationError:
        return
    assert in_words(assignment.requirements, catalog)
    assert notation.parse(print_assignment(assignment, catalog)) == assignment


def test_counts_mean_counts_or_are_refused_whatever_comes_between_them():
    types = {"E": "Engine", "L": "Ladder", "M": "Medic"}
    units = [Resource(Kind.UNIT, f"{code}{n}", f"{name} {n}") for code, name in types.items() for n in (1, 2)]
    notation = Notation(Catalog([*(Resource(Kind.TYPE, code, name) for code, name in types.items()), *units]))
    marks = [form.format(mark) for mark in "/\\-–—−•·.:;,+&*=~>_#" for form in ("{}", " {} ", "{} ", " {}")]
    forms = ["{0}{1}", "{0} {1}", "{0} {2}", "{0}-{2}", "{0}- {2}", "{0} x {2}"]
    understood = set()
    for mark, form, counts in product([" ", *marks], forms, [(1, 1, 1), (1, 2, 1), (2, 1, 3)]):
        text = mark.join(form.format(count, *names) for count, names in zip(counts, types.items(), strict=True))
        try:
            found = notation.parse(text).requirements
        except NotationError:
            continue
        assert [(each.resource, each.count) for each in found] == list(zip(types, counts, strict=True)), text
        understood.add((mark, form))
    assert understood >= set(product([" ", "/", " / ", " - ", " • ", ". "], forms))
