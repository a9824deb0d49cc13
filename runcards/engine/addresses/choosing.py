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
    """The hazard sites at a call's address, and warnings about any that were assumed or nearly matched."""

    # Every row at the matched address, and those of any range that holds it.
    sites: tuple[Site, ...] = ()
    warnings: tuple[str, ...] = ()


NO_MATCH = SiteMatch()


@dataclass(frozen=True, slots=True, eq=False)
class SiteGroup:
    """The rows of the site list that are at one location."""

    location: Location
    sites: tuple[Site, ...]

    def __str__(self) -> str:
        return f"{listed(dict.fromkeys(site.name for site in self.sites))} ({self.sites[0].address})"


Compared = Mapping[SiteGroup, Comparison]


def site_groups(rows: Sequence[tuple[Location, Site]]) -> tuple[SiteGroup, ...]:
    """Return rows with one address as one group, or as a group for each ZIP if their ZIPs disagree."""
    if len(rows) == 1:
        return (SiteGroup(rows[0][0], (rows[0][1],)),)
    by_zip = {location.zip_code: location for location, _ in rows}
    if len(by_zip.keys() - {""}) < 2:
        return (SiteGroup(by_zip[max(by_zip)], tuple([site for _, site in rows])),)
    return tuple(
        SiteGroup(location, tuple(site for other, site in rows if other.zip_code == zip_code))
        for zip_code, location in by_zip.items()
    )


def choose_match(text: str, compared: Compared, *, is_range: bool = False) -> SiteMatch:
    """Return the match among the site groups that no part of the call differs from, or else the near misses.

    Those that fit exactly come first. Several match together if they are on one road, as a shop within a range is,
    unless the call is itself a range and only touches them.
    """
    fits = {group: comparison.gaps for group, comparison in compared.items() if not comparison.differences}
    if not fits:
        return SiteMatch(warnings=near_misses(text, compared))
    groups = [group for group, gaps in fits.items() if not gaps] or list(fits)
    gaps = dict.fromkeys(gap for group in groups for gap in fits[group])
    if len(groups) > 1 and (not _share_road(groups) or (is_range and gaps)):
        text = f"“{text}” could be {_named(groups, 'or')}, so no site was matched."
        return SiteMatch(warnings=(CodedWarning(WarningCode.ADDRESS_AMBIGUOUS, text),))
    sites = tuple(site for group in groups for site in group.sites)
    if not gaps:
        return SiteMatch(sites)
    text = f"“{text}” was taken to be {_named(groups, 'and')}: {listed(gaps)}."
    return SiteMatch(sites, (CodedWarning(WarningCode.ADDRESS_ASSUMED, text),))


def block_match(text: str, block: Sequence[int], compared: Compared) -> SiteMatch:
    """Return a match only for a site that takes in the whole block, and a warning of the others on it."""
    whole = {}
    others = []
    for group, comparison in compared.items():
        if comparison.differences or not isinstance(group.location, Address):
            continue
        if covers(numbers_of(group.location), block):
            whole[group] = comparison
        else:
            others.append(group)
    match = choose_match(text, whole)
    if not others:
        return match
    text = f"“{text}” gives only a block, so it was not matched to {_named(others, 'or')} on that block."
    return SiteMatch(match.sites, (*match.warnings, CodedWarning(WarningCode.ADDRESS_BLOCK, text)))


def near_misses(text: str, compared: Compared) -> tuple[str, ...]:
    """Return a warning for each of the first few sites that differ from the call in just one part."""
    near = {
        str(group): comparison.differences[0]
        for group, comparison in compared.items()
        if len(comparison.differences) == 1
    }
    return tuple(
        CodedWarning(WarningCode.ADDRESS_NEAR_MISS, f"“{text}” was not matched to {group}: {why}.")
        for group, why in near.items()
    )[:MAX_NAMED]


def road_of(location: Location) -> tuple[str, ...]:
    """Return the location's key less its number, and for a mile marker less its direction of travel."""
    if not isinstance(location, Address):
        return location.key
    _, before, street, suffix, after, *town = location.key
    return before, street, suffix, "" if is_marker(location.number) else after, *town


def _share_road(groups: Sequence[SiteGroup]) -> bool:
    """Return whether these are different numbers on one road, with no clash of direction or ZIP."""
    locations = [group.location for group in groups]
    if len({road_of(location) for location in locations}) > 1 or len({location.key for location in locations}) < len(
        locations
    ):
        return False
    directions = {location.postdirectional for location in locations if isinstance(location, Address)}
    return len(directions - {""}) < 2 and len({location.zip_code for location in locations} - {""}) < 2


def _named(groups: Sequence[SiteGroup], conjunction: str) -> str:
    more = [f"{len(groups) - MAX_NAMED} more"] if len(groups) > MAX_NAMED else []
    return listed([*map(str, groups[:MAX_NAMED]), *more], conjunction)
