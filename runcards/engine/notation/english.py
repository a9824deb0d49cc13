"""Requirements in plain English."""

import re
from collections.abc import Iterable, Sequence

from runcards.engine.names import listed
from runcards.engine.resources import EVERYTHING, Catalog, Kind, Requirement, Resource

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


def in_words(requirements: Iterable[Requirement], catalog: Catalog) -> str:
    """Return the requirements as a phrase: "2 engine companies and 1 medic unit", or "no units"."""
    return listed(_phrase(requirement, catalog) for requirement in requirements) or "no units"


def _phrase(requirement: Requirement, catalog: Catalog) -> str:
    options = requirement.options
    count = requirement.count
    if options == (EVERYTHING,):
        words = resource_words(options, catalog)
    elif count > 1:
        words = f"{count} {resource_words(options, catalog, count)}"
    else:
        choices = (catalog[code] for code in options)
        words = listed(
            (("" if resource.kind is Kind.UNIT else "1 ") + _noun(resource, 1) for resource in choices), "or"
        )
    return f"{words} (optional)" if requirement.optional else words


def _noun(resource: Resource, count: int) -> str:
    name = resource.name or resource.code
    if resource.kind is Kind.UNIT:
        return name
    if resource.kind is Kind.AGENCY:
        return f"{name} unit" if count == 1 else f"{name} units"
    # Only ordinary capitalised words are lowered, so "ARFF" and "HazMat" stay.
    name = re.sub(r"[^\W\d_]{2,}", lambda word: word[0].lower() if word[0].istitle() else word[0], name)
    return name if count == 1 else plural(name)
