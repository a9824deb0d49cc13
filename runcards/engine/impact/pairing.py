"""What in one revision is what in the other. A caller's word decides: a name is the same if it is still understood."""

from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.calls import Facts
from runcards.engine.cards.facts import _position
from runcards.engine.document import Site
from runcards.engine.policy import Policy

# A name before and after. It is blank in a revision that does not know it.
Pair = tuple[str, str]
NEITHER: Pair = ("", "")


def paired(before: Policy, after: Policy, section: str) -> list[Pair]:
    pairs = [
        (entry.key, after.glossaries[section].find(entry.key) or "") for entry in getattr(before.document, section)
    ]
    reached = {new for _, new in pairs}
    added = (entry.key for entry in getattr(after.document, section) if entry.key not in reached)
    return [*pairs, *((before.glossaries[section].find(name) or "", name) for name in added)]


def spoken(before: Policy, section: str, pair: Pair) -> str:
    """The word that means this pair."""
    old, new = pair
    return new if new and (before.glossaries[section].find(new) or "") == old else old


def zone_groups(before: Policy, after: Policy) -> dict[Pair, list[Pair]]:
    """Zones that exclude each other in both revisions, by their layer in each."""
    groups: dict[Pair, list[Pair]] = {}
    for old, new in sorted(paired(before, after, "zones"), key=lambda pair: not all(pair)):
        layers = (before.zones.by_name[old].layer if old else "", after.zones.by_name[new].layer if new else "")
        if not (old and new):
            side = 0 if old else 1
            layers = next((known for known in groups if known[side] == layers[side]), layers)
        groups.setdefault(layers, []).append((old, new))
    return groups


@dataclass(frozen=True, slots=True)
class SitePair:
    """An address, and the site rows that each revision finds there."""

    address: str
    rows: tuple[tuple[Site, ...], tuple[Site, ...]]

    def __str__(self) -> str:
        rows = self.rows[1] or self.rows[0]
        return f"{' / '.join(dict.fromkeys(row.name for row in rows))} ({rows[0].address})"


def site_pairs(before: Policy, after: Policy) -> list[SitePair]:
    addresses = dict.fromkeys(site.address for policy in (before, after) for site in policy.document.sites)
    found = (SitePair(each, (before.sites.match(each).sites, after.sites.match(each).sites)) for each in addresses)
    return [place for place in found if any(place.rows)]


def implied(policy: Policy, rows: tuple[Site, ...]) -> Facts:
    """What an address alone says about a call."""
    zones, _ = policy.zones.locate((), [zone for row in rows for zone in row.zones], _position(rows))
    return Facts(
        call_type="",
        zones=tuple(zone.name for zone in zones),
        site_tags=_names(tag for row in rows for tag in row.tags),
        occupancies=_names(row.occupancy for row in rows),
    )


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(names) - {""}))
