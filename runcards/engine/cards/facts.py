"""Reading a call: which call type, site, zones, conditions and modes it means."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from runcards.engine.calls import Call, Facts
from runcards.engine.cards.almanac import with_almanac
from runcards.engine.conditions.base import moment_fields
from runcards.engine.document import Alias, Site
from runcards.engine.document.rules import CLOCKS
from runcards.engine.fleet import Point, Position, Source, miles_between
from runcards.engine.policy import Policy
from runcards.engine.warnings import CodedWarning, WarningCode

NO_ALIAS = Alias(label="")
# Suggestions are slow in a large policy, and a request may hold many unknown names.
MAX_SUGGESTIONS = 3
# A large site, and a phone's position, can each be out by some hundreds of yards.
MILES_FROM_ADDRESS = 0.5


class UnknownCallTypeError(LookupError):
    """The policy has no such call type. `suggestions` are the nearest names that it does have."""

    def __init__(self, message: str, suggestions: tuple[str, ...]) -> None:
        super().__init__(message)
        self.suggestions = suggestions


def read_call(policy: Policy, call: Call, label_zones: Sequence[str] | None = None) -> Facts:
    """Return the call in the policy's own names.

    Anything not understood is left out with a warning, except the call type, which raises UnknownCallTypeError.
    `label_zones` takes the place of the zones that the call type's label implies.
    """
    call_types = policy.glossaries["call_types"]
    if (call_type := call_types.find(call.call_type)) is None:
        raise UnknownCallTypeError(call_types.unknown(call.call_type), call_types.nearest(call.call_type))
    alias = alias_of(policy, call.call_type)
    warnings: list[str] = []

    def known(section: str, spellings: Sequence[str]) -> tuple[str, ...]:
        if not spellings:
            return ()
        glossary = policy.glossaries[section]
        names = []
        for spelling in spellings:
            if name := glossary.find(spelling):
                names.append(name)
            elif len(warnings) < MAX_SUGGESTIONS:
                warnings.append(CodedWarning(WarningCode.UNKNOWN_NAME, f"{glossary.unknown(spelling)} It was ignored."))
            else:
                text = f"The policy has no {glossary.noun} “{spelling}”. It was ignored."
                warnings.append(CodedWarning(WarningCode.UNKNOWN_NAME, text))
        return tuple(dict.fromkeys(names))

    sites: tuple[Site, ...] = ()
    site_tags: tuple[str, ...] = ()
    site_occupancies: tuple[str, ...] = ()
    if call.address:
        match = policy.sites.match(call.address)
        sites = match.sites
        site_tags = tuple(dict.fromkeys(tag for site in sites for tag in site.tags))
        site_occupancies = tuple(dict.fromkeys(site.occupancy for site in sites if site.occupancy))
        warnings += match.warnings
    point = call.point
    if point == (0, 0):
        text = "The position 0,0 is what a receiver reports when it has no fix. It was ignored."
        warnings.append(CodedWarning(WarningCode.POSITION_EMPTY, text))
        point = None
    if point and sites:
        warnings += _position_against_address(point, sites)
    position = Position(point, Source.CAD) if point else _located(policy, call.address, sites, warnings)
    point = position.point if position else None
    named = known("zones", (*(alias.zones if label_zones is None else label_zones), *call.zones))
    zones, overlaps = policy.zones.locate(named, [zone for site in sites for zone in site.zones], point)
    occupancies = known("occupancies", [call.occupancy] if call.occupancy else [])
    conditions = known("conditions", (*alias.conditions, *call.conditions))
    modes, excluded = policy.mode_groups.one_per_group(known("modes", call.modes or ()))
    local = call.at.astimezone(policy.time_zone)
    facts = Facts(
        call_type=call_type,
        alarm=call.alarm,
        **moment_fields({clock: clock.read(local) for clock in CLOCKS}),
        zones=tuple([zone.name for zone in zones]),
        site_tags=site_tags,
        occupancies=occupancies or site_occupancies,
        conditions=conditions,
        modes=modes,
        sites=sites,
        point=point,
        point_source=position.source if position else Source.CAD,
        warnings=(*warnings, *overlaps, *excluded),
    )
    return with_almanac(policy, call, facts) if policy.switches or policy.holidays.own_days.mask else facts


def with_readings(policy: Policy, call: Call) -> Call:
    """Return the call with what the libraries say of its day and its sun, so that it reads the same ever after."""
    if not policy.switches:
        return call
    try:
        return replace(call, almanac=read_call(policy, call).almanac)
    except UnknownCallTypeError:
        # The step that follows either corrects the call type or refuses it.
        return call


def alias_of(policy: Policy, label: str) -> Alias:
    """Return what a label for a call type implies, which may be nothing."""
    return policy.aliases.get(policy.glossaries["call_types"].label_key(label), NO_ALIAS)


def _located(policy: Policy, address: str, sites: Sequence[Site], warnings: list[str]) -> Position | None:
    """Return the position of the call's hazard site, or else of its address on the map, and add to the warnings.

    A site with no position, which the call may have named as a landmark, is looked for at its own address too.
    """
    if point := position_of(sites):
        return Position(point, Source.SITE)
    if not (address and policy.street_map):
        return None
    placement = policy.street_map.geocoder.locate(address)
    if sites and not placement.position:
        at_site = policy.street_map.geocoder.locate(sites[0].address)
        placement = at_site if at_site.position else placement
    warnings += placement.warnings
    return placement.position


def _position_against_address(point: Point, sites: Sequence[Site]) -> list[str]:
    """Return a warning if the call's position is far from the site at its address."""
    listed_at = position_of(sites)
    if listed_at is None:
        return []
    miles = miles_between(point, listed_at)
    if miles <= MILES_FROM_ADDRESS:
        return []
    text = (
        f"The position is {miles:,.1f} miles from {sites[0].name} ({sites[0].address}). The position was used to rank "
        "the units and to find the zones, and the address for the site's rules. Check both."
    )
    return [CodedWarning(WarningCode.ADDRESS_POSITION_DIFFER, text)]


def position_of(sites: Iterable[Site]) -> Point | None:
    """Return the position of the first of these sites that has one, or None."""
    for site in sites:
        if site.latitude is not None and site.longitude is not None:
            return Point(site.latitude, site.longitude)
    return None
