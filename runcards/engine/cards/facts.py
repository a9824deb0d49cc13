"""Reading a call: which call type, site, zones, conditions and modes it means."""

from collections.abc import Sequence
from dataclasses import replace

from runcards.engine.calls import Call, Facts
from runcards.engine.cards.almanac import with_almanac
from runcards.engine.cards.positions import place_call
from runcards.engine.conditions.base import moment_fields
from runcards.engine.document import Alias, Site
from runcards.engine.document.rules import CLOCKS
from runcards.engine.fleet import Point
from runcards.engine.policy import Policy
from runcards.engine.warnings import CodedWarning, WarningCode

NO_ALIAS = Alias(label="")
# Suggestions are slow in a large policy, and a request may hold many unknown names.
MAX_SUGGESTIONS = 3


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
    placement = place_call(point, call.address, sites, policy.street_map if call.address else None)
    point = placement.position.point if placement.position else None
    warnings += placement.warnings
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
        placed=placement.position,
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


def site_position(policy: Policy, sites: Sequence[Site]) -> Point | None:
    """Return where dispatch puts a call at these sites: at their own position, or else their address's on the map."""
    position = place_call(None, sites[0].address, sites, policy.street_map).position if sites else None
    return position.point if position else None
