"""Whether two street names are one, though one has initials or leaves out a highway's system."""

import re

from runcards.engine.addresses.address import is_same_name, unspaced, without_umlauts
from runcards.engine.addresses.parts.highways import ANY_SYSTEM, INTERSTATE, STATE, US, Route, route_of

# In normal form, where Dr is DRIVE.
_TITLES = {"DRIVE", "REV", "REVEREND", "PRES", "PRESIDENT"}
_MIN_INITIALS = 3
# Letters with a vowel may be a word: Elm is not Edward Lee Miller.
_INITIALS = re.compile(r"[B-DF-HJ-NP-TV-XZ]{2,4}")
# A name of one or two words is more than a plain name only if it starts with initials, a title or a road's system.
_MAY_HAVE_OTHER_KEYS = re.compile(rf"(?:{_INITIALS.pattern}|{'|'.join(sorted(_TITLES))}|{ANY_SYSTEM}|{INTERSTATE})\b")


def street_keys(street: str) -> tuple[str, ...]:
    """Return the keys to file a street under and to look it up by. Any two names that may be one share a key."""
    if street.isascii() and street.count(" ") < 2 and not _MAY_HAVE_OTHER_KEYS.match(street):
        return (street.replace(" ", ""),)
    if route := route_of(street):
        return (f"#{route.digits}",)
    keys = [unspaced(street)]
    if not street.isascii():
        keys.append(without_umlauts(street))
    if len(words := _name_words(street)) >= _MIN_INITIALS:
        keys.append(".".join([word[0] for word in words]))
    return tuple(keys)


def street_assumption(given: str, listed: str, state: str) -> str | None:
    """Return "" if the names are one, what would be assumed if they only may be, and None if they differ.

    `state` is the one that the streets are in, or blank if that is not known.
    """
    if is_same_name(given, listed):
        return ""
    given_route, listed_route = route_of(given), route_of(listed)
    if given_route and listed_route:
        ours, theirs = in_state(given_route, state), in_state(listed_route, state)
        if ours == theirs:
            return ""
        may_be_same = _may_be_same_route(ours.spelt_out(), theirs.spelt_out(), state)
    else:
        may_be_same = not (given_route or listed_route) and _may_be_same_person(given, listed)
    return f"{given} was read as {listed}" if may_be_same else None


def in_state(route: Route, state: str) -> Route:
    """Return the route with its system as a state highway's, if it is named for that state."""
    return route._replace(system=STATE) if route.system == f"{state} HIGHWAY" else route


def _may_be_same_route(one: Route, other: Route, state: str) -> bool:
    if (one.number, one.variants) != (other.number, other.variants):
        return False
    systems = {one.system, other.system}
    if len(systems) == 1:
        return True
    if ANY_SYSTEM in systems:
        (system,) = systems - {ANY_SYSTEM}
        # Business 40 may be an interstate's, but Highway 40 is not I-40, nor County Road 40.
        return system.endswith("HIGHWAY") or (system == INTERSTATE and bool(one.variants))
    return not state and STATE in systems and US not in systems and all(name.endswith("HIGHWAY") for name in systems)


def _may_be_same_person(one: str, other: str) -> bool:
    """Return whether both names could be one person's, as MLK, M L King and Dr Martin Luther King Jr could."""
    ours, theirs = _name_words(one), _name_words(other)
    if len(ours) != len(theirs) or len(ours) < _MIN_INITIALS:
        return False
    return all(a == b or a == b[0] or b == a[0] for a, b in zip(ours, theirs, strict=True))


def _name_words(street: str) -> list[str]:
    """Return a name's words without a title or Jr, and with initials that were run together set apart."""
    words = street.split()
    while len(words) > 1 and words[0] in _TITLES:
        del words[0]
    if len(words) > 1 and words[-1] == "JR":
        del words[-1]
    if words and words[0] != "ST" and _INITIALS.fullmatch(words[0]):
        words[:1] = words[0]
    return words if "".join(words).isalpha() else []
