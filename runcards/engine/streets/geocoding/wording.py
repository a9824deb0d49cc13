"""What the dispatcher is told of an address that was assumed, or was not placed."""

from collections import Counter
from collections.abc import Sequence

from runcards.engine.names import listed
from runcards.engine.streets.geocoding.fits import Fit
from runcards.engine.streets.geocoding.towns import Towns
from runcards.engine.warnings import CodedWarning, WarningCode

MAX_NAMED = 5
MAX_QUOTED = 120


def quoted(text: str) -> str:
    return f"“{text[:MAX_QUOTED]}…”" if len(text) > MAX_QUOTED else f"“{text}”"


def first_few(names: Sequence[str]) -> list[str]:
    """Return the first few names, and how many more there are."""
    return [*names[:MAX_NAMED], f"{len(names) - MAX_NAMED} more"] if len(names) > MAX_NAMED else list(names)


def assumption(text: str, fit: Fit) -> str:
    return CodedWarning(WarningCode.ADDRESS_ASSUMED, f"{quoted(text)} was placed at {fit}. {fit.note}".strip())


def not_found(text: str, reason: str) -> str:
    return CodedWarning(WarningCode.ADDRESS_NOT_FOUND, f"{quoted(text)} was not found on the map. {reason}".strip())


def ambiguity(text: str, places: Sequence[Fit]) -> tuple[str, str]:
    """Return the warnings for an address that fits several places. Those with one name are told apart by position."""
    counts = Counter(map(str, places))
    names = [
        f"{fit} ({fit.point.latitude:.4f}, {fit.point.longitude:.4f})" if counts[str(fit)] > 1 else str(fit)
        for fit in places
    ]
    return (
        CodedWarning(WarningCode.ADDRESS_NOT_FOUND, f"{quoted(text)} was not placed: it fits {len(places)} places."),
        CodedWarning(WarningCode.ADDRESS_AMBIGUOUS, f"{quoted(text)} could be {listed(first_few(names), 'or')}."),
    )


def elsewhere(fits: Sequence[Fit], towns: Towns) -> str:
    """Return a sentence that names the places from which only the town, state or ZIP differs."""
    named = [fit for fit in fits if any(fit.area)] or fits
    places = (
        (fit.name, " ".join(filter(None, [fit.area.city or towns.home_name, towns.state, fit.area.zip_code])))
        for fit in named
    )
    names = dict.fromkeys(f"{name} in {area}" if area else name for name, area in places)
    return f"The map has {listed(first_few(list(names)))}."


def numbers_on(street: str, extremes: Sequence[Sequence[int]], number: int) -> str:
    """Return a sentence on a street's numbers, from each map's `NumberIndex.extremes`."""
    numbers = sorted(found for numbers in extremes for found in numbers)
    if not numbers:
        return f"{street} has no house numbers there."
    if numbers[0] == numbers[-1]:
        return f"The only number on {street} is {numbers[0]}."
    sentence = f"The numbers on {street} run from {numbers[0]} to {numbers[-1]}"
    if not numbers[0] < number < numbers[-1]:
        return f"{sentence}."
    below, above = max(found for found in numbers if found < number), min(found for found in numbers if found > number)
    return f"{sentence}, and the nearest listed are {below} and {above}."
