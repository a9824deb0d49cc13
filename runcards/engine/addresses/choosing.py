"""From the sites that a call was compared with, to its match and warnings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from runcards.engine.addresses.address import Address, Location
from runcards.engine.addresses.comparing import Comparison
from runcards.engine.addresses.parts.numbers import covers, is_marker, numbers_of
from runcards.engine.document import Site
from runcards.engine.names import listed
from runcards.engine.warnings import CodedWarning, WarningCode

MAX_NAMED = 5


@dataclass(frozen=True)
class SiteMatch:
    # Every row at the matched address, and those of any range that holds it.
    sites: tuple[Site, ...] = ()
    warnings: tuple[str, ...] = ()


NO_MATCH = SiteMatch()


@dataclass(frozen=True, slots=True, eq=False)
class SiteGroup:
    """The rows at one location."""

    location: Location
    sites: tuple[Site, ...]

    def __str__(self) -> str:
        return f"{listed(dict.fromkeys(site.name for site in self.sites))} ({self.sites[0].address})"


Compared = Mapping[SiteGroup, Comparison]


def site_groups(rows: Sequence[tuple[Location, Site]]) -> tuple[SiteGroup, ...]:
    """Rows that read alike are one place, unless their ZIPs disagree."""
    if len(rows) == 1:
        return (SiteGroup(rows[0][0], (rows[0][1],)),)
    by_zip = {location.zip_code: location for location, _ in rows}
    if len(by_zip.keys() - {""}) < 2:
        return (SiteGroup(by_zip[max(by_zip)], tuple([site for _, site in rows])),)
    return tuple(
        SiteGroup(location, tuple(site for other, site in rows if other.zip_code == zip_code))
        for zip_code, location in by_zip.items()
    )


def choose(text: str, compared: Compared, *, is_range: bool = False) -> SiteMatch:
    """Return the match among the places that no part of the call differs from, or else the near misses.

    Those that fit exactly come first. Several match together if they are on one road, as a shop within a range is,
    unless the call is itself a range and only touches them.
    """
    fits = {place: found.gaps for place, found in compared.items() if not found.differences}
    if not fits:
        return SiteMatch(warnings=near_misses(text, compared))
    places = [place for place, gaps in fits.items() if not gaps] or list(fits)
    gaps = dict.fromkeys(gap for place in places for gap in fits[place])
    if len(places) > 1 and (not _share_road(places) or (is_range and gaps)):
        text = f"“{text}” could be {_named(places, 'or')}, so no site was matched."
        return SiteMatch(warnings=(CodedWarning(WarningCode.ADDRESS_AMBIGUOUS, text),))
    sites = tuple(site for place in places for site in place.sites)
    if not gaps:
        return SiteMatch(sites)
    text = f"“{text}” was taken to be {_named(places, 'and')}: {listed(gaps)}."
    return SiteMatch(sites, (CodedWarning(WarningCode.ADDRESS_ASSUMED, text),))


def block_match(text: str, block: Sequence[int], compared: Compared) -> SiteMatch:
    """Return a match only for a site that takes in the whole block, and a warning of the others on it."""
    whole, others = {}, []
    for place, found in compared.items():
        if found.differences or not isinstance(place.location, Address):
            continue
        if covers(numbers_of(place.location), block):
            whole[place] = found
        else:
            others.append(place)
    match = choose(text, whole)
    if not others:
        return match
    text = f"“{text}” gives only a block, so it was not matched to {_named(others, 'or')} on that block."
    return SiteMatch(match.sites, (*match.warnings, CodedWarning(WarningCode.ADDRESS_BLOCK, text)))


def near_misses(text: str, compared: Compared) -> tuple[str, ...]:
    near = {str(place): found.differences[0] for place, found in compared.items() if len(found.differences) == 1}
    return tuple(
        CodedWarning(WarningCode.ADDRESS_NEAR_MISS, f"“{text}” was not matched to {place}: {why}.")
        for place, why in near.items()
    )[:MAX_NAMED]


def road_of(location: Location) -> tuple[str, ...]:
    """Return the location's key less its number, and for a mile marker less its direction of travel."""
    if not isinstance(location, Address):
        return location.key
    _, before, street, suffix, after, *town = location.key
    return before, street, suffix, "" if is_marker(location.number) else after, *town


def _share_road(places: Sequence[SiteGroup]) -> bool:
    locations = [place.location for place in places]
    if len({road_of(each) for each in locations}) > 1 or len({each.key for each in locations}) < len(locations):
        return False
    directions = {each.postdirectional for each in locations if isinstance(each, Address)}
    return len(directions - {""}) < 2 and len({each.zip_code for each in locations} - {""}) < 2


def _named(places: Sequence[SiteGroup], conjunction: str) -> str:
    more = [f"{len(places) - MAX_NAMED} more"] if len(places) > MAX_NAMED else []
    return listed([*map(str, places[:MAX_NAMED]), *more], conjunction)
