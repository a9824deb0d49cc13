"""Requirements in plain English."""

import re
from collections.abc import Iterable, Sequence

from runcards.engine.names import listed
from runcards.engine.resources import EVERYTHING, Catalog, Kind, Qualifiers, Requirement, Resource

UNCHANGED_PLURALS = ("apparatus", "aircraft", "personnel", "equipment", "staff")


def plural(name: str) -> str:
    """Return the name with its main noun in the plural: "chiefs of staff", "engines (type 1)", "BCs"."""
    match = re.fullmatch(r"(.*?)([^\W\d_]+)((?: of .*| \(.*)?)", name, re.IGNORECASE)
    if not match:
        return name
    before, noun, after = match.groups()
    if noun.isupper():
        if not noun.endswith("S"):
            noun += "s"
    elif re.search(r"[^aeiou]y$", noun):
        noun = noun[:-1] + "ies"
    elif noun.lower() not in UNCHANGED_PLURALS:
        if re.search(r"(ss|us|x|z|ch|sh)$", noun):
            noun += "es"
        elif not noun.endswith("s"):
            noun += "s"
    return before + noun + after


def resource_words(options: Sequence[str], catalog: Catalog, count: int = 1) -> str:
    """Return what one requirement asks for, without its count: "engine companies or ladder companies"."""
    if tuple(options) == (EVERYTHING,):
        return "every available unit"
    return listed([_noun(catalog[code], count) for code in options], "or")


def place_words(requirement: Requirement, catalog: Catalog) -> str:
    """Return what one place asks for, without its count, job or driving: "engine from Norwood"."""
    if requirement.choices:
        choices = (" with ".join(place_words(part, catalog) for part in choice) for choice in requirement.choices)
        return ", or else ".join(choices)
    return " ".join([resource_words(requirement.options, catalog), *_limits(requirement.qualifiers, catalog, 1)])


def source_words(qualifiers: Qualifiers, catalog: Catalog) -> str:
    """Return where a place is filled from: "Norwood or Station 2". It is blank for anywhere."""
    agencies = ((catalog[code].name or code) if code in catalog else code for code in qualifiers.agencies)
    return " or ".join([*agencies, *(f"Station {number}" for number in qualifiers.stations)])


def in_words(requirements: Iterable[Requirement], catalog: Catalog) -> str:
    """Return the requirements as a phrase, in the order given: "2 engine companies and 1 medic unit", or "no units".

    If any place says more, a mark ends each, so that its words cannot be taken for its neighbour's as well.
    """
    requirements = tuple(requirements)
    phrases = []
    for requirement in requirements:
        phrases += [_phrase(requirement, catalog)] * (requirement.count if requirement.choices else 1)
    if len(phrases) < 2 or all(requirement.is_plain for requirement in requirements):
        return listed(phrases) or "no units"
    mark = "; " if any("," in phrase for phrase in phrases) else ", "
    return f"{mark.join(phrases[:-1])}{mark}and {phrases[-1]}"


def _phrase(requirement: Requirement, catalog: Catalog) -> str:
    if requirement.choices:
        choices = (" with ".join(_phrase(part, catalog) for part in choice) for choice in requirement.choices)
        words = ", or else ".join(choices)
        return f"{words} (all optional)" if requirement.optional else words
    words = _counted(requirement, catalog)
    if not requirement.is_plain:
        qualifiers = requirement.qualifiers
        words = " ".join([words, *_limits(qualifiers, catalog, requirement.count), *_orders(qualifiers)])
    return f"{words} (optional)" if requirement.optional else words


def _counted(requirement: Requirement, catalog: Catalog) -> str:
    options, count = requirement.options, requirement.count
    if requirement.is_everything:
        return resource_words(options, catalog)
    resources = [catalog[code] for code in options]
    # In "1 engine or ladder from Norwood" the one count shows that the words after it are for both.
    shares_count = not requirement.is_plain and all(resource.kind is not Kind.UNIT for resource in resources)
    if count > 1 or shares_count:
        return f"{count} {resource_words(options, catalog, count)}"
    return listed((("" if resource.kind is Kind.UNIT else "1 ") + _noun(resource, 1) for resource in resources), "or")


def _limits(qualifiers: Qualifiers, catalog: Catalog, count: int) -> list[str]:
    """Return the words for which units can have the place."""
    words = []
    if source := source_words(qualifiers, catalog):
        words.append(f"from {source}")
    if qualifiers.apart:
        words.append("from different stations" if count > 1 else "from a different station")
    if qualifiers.carrying:
        words.append("carrying " + listed(f"the {catalog[code].name or code}" for code in qualifiers.carrying))
    if qualifiers.within_seconds:
        parts = zip(divmod(qualifiers.within_seconds, 60), ("minute", "second"), strict=True)
        words.append("within " + " ".join(f"{n} {unit if n == 1 else plural(unit)}" for n, unit in parts if n))
    if qualifiers.covers:
        words.append(f"to cover Station {qualifiers.covers}")
    return words


def _orders(qualifiers: Qualifiers) -> list[str]:
    """Return the words for what the unit is told: its job and how to drive."""
    words = []
    if role := qualifiers.role:
        runs_on = re.search(r"[,;]|\b(and|or|with|else)\b", role, re.IGNORECASE)
        words.append(f"as “{role}”" if runs_on else f"as {role}")
    if qualifiers.response_type:
        words.append(f"responding {qualifiers.response_type}")
    return words


def _noun(resource: Resource, count: int) -> str:
    name = resource.name or resource.code
    if resource.kind is Kind.UNIT:
        return name
    if resource.kind is Kind.AGENCY:
        return f"{name} unit" if count == 1 else f"{name} units"
    # Only ordinary capitalised words are lowered, so "ARFF" and "HazMat" stay.
    name = re.sub(r"[^\W\d_]{2,}", lambda word: word[0].lower() if word[0].istitle() else word[0], name)
    return name if count == 1 else plural(name)
