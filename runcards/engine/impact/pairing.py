"""Matching one revision's names and sites to the other's. A name is the same if the other still understands it."""

from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.calls import Facts
from runcards.engine.cards.facts import site_position
from runcards.engine.document import Site
from runcards.engine.policy import Policy

# A name before and after. It is blank in a revision that does not know it.
Pair = tuple[str, str]
NEITHER: Pair = ("", "")


def paired(before: Policy, after: Policy, section: str) -> list[Pair]:
    """Return each name in a section with its name in the other revision: the old entries first, then the added."""
    pairs = [
        (entry.key, after.glossaries[section].find(entry.key) or "") for entry in getattr(before.document, section)
    ]
    reached = {new for _, new in pairs}
    added = (entry.key for entry in getattr(after.document, section) if entry.key not in reached)
    return [*pairs, *((before.glossaries[section].find(name) or "", name) for name in added)]


def name_of_pair(before: Policy, section: str, pair: Pair) -> str:
    """Return the name by which a caller would mean this pair: the new one, unless it meant something else before."""
    old, new = pair
    return new if new and (before.glossaries[section].find(new) or "") == old else old


def zone_groups(before: Policy, after: Policy) -> dict[Pair, list[Pair]]:
    """Return the zones that exclude each other in both revisions, by their layer in each."""
    groups: dict[Pair, list[Pair]] = {}
    for old, new in sorted(paired(before, after, "zones"), key=lambda pair: not all(pair)):
        layers = (before.zones.by_name[old].layer if old else "", after.zones.by_name[new].layer if new else "")
        if not (old and new):
            # A zone that only one revision has joins the others of its layer there.
            side = 0 if old else 1
            layers = next((known for known in groups if known[side] == layers[side]), layers)
        groups.setdefault(layers, []).append((old, new))
    return groups


def mode_groups(before: Policy, after: Policy) -> list[list[Pair]]:
    """Return the modes in sets that exclude each other in each revision that has them. Most are alone in theirs."""
    alone: list[list[Pair]] = []
    groups: dict[Pair, list[Pair]] = {}
    pairs = paired(before, after, "modes")
    for old, new in sorted(pairs, key=lambda pair: not all(pair)):
        names = (before.mode_groups.group_of.get(old, ""), after.mode_groups.group_of.get(new, ""))
        if (old and not names[0]) or (new and not names[1]):
            alone.append([(old, new)])
            continue
        if not (old and new):
            # A mode that only one revision has joins the others of its group there.
            side = 0 if old else 1
            names = next((known for known in groups if known[side] == names[side]), names)
        groups.setdefault(names, []).append((old, new))
    return sorted([*alone, *groups.values()], key=lambda group: pairs.index(group[0]))


@dataclass(frozen=True, slots=True)
class SitePair:
    """An address, and the site rows that each revision finds there."""

    address: str
    rows: tuple[tuple[Site, ...], tuple[Site, ...]]

    def __str__(self) -> str:
        rows = self.rows[1] or self.rows[0]
        return f"{' / '.join(dict.fromkeys(row.name for row in rows))} ({rows[0].address})"


def site_pairs(before: Policy, after: Policy) -> list[SitePair]:
    """Return a pair for each listed address at which either revision finds a site."""
    addresses = dict.fromkeys(site.address for policy in (before, after) for site in policy.document.sites)
    pairs = (
        SitePair(address, (before.sites.match(address).sites, after.sites.match(address).sites))
        for address in addresses
    )
    return [pair for pair in pairs if any(pair.rows)]


def implied_facts(policy: Policy, rows: tuple[Site, ...]) -> Facts:
    """Return the zones, tags and occupancies that a call gets from these site rows alone."""
    zones, _ = policy.zones.locate((), [zone for row in rows for zone in row.zones], site_position(policy, rows))
    return Facts(
        call_type="",
        zones=tuple(zone.name for zone in zones),
        site_tags=_names(tag for row in rows for tag in row.tags),
        occupancies=_names(row.occupancy for row in rows),
    )


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(names) - {""}))
