"""Zones and hazard sites that a file no longer lists."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from runcards.engine.document import Site
from runcards.engine.names import listed, name_key
from runcards.imports.addresses import address_in
from runcards.imports.retiring.unlisted import Unlisted, first_few, named_in
from runcards.imports.retiring.uses import Name, uses_in
from runcards.imports.usual_names import likely_number, spelling_key, stated_number
from tables.cells.values import names_in
from tables.table import Row

if TYPE_CHECKING:
    from runcards.imports.base import PolicyImporter
    from runcards.imports.sites import SiteImporter


def remove_zones(importer: "PolicyImporter", unlisted: Unlisted) -> None:
    """Remove zones only from the layers that the file has zones in: a map of districts says nothing of highways."""

    def keys_in(row: Row) -> Iterator[str]:
        yield from map(spelling_key, [row["name"], *names_in(row["aliases"])])
        for _, cell in row.each("stations")[:1] if "name" not in row.layout else ():
            first = cell.replace("/", ",").partition(",")[0]
            yield spelling_key(f"Station {stated_number(first) or likely_number(first) or first.split()[0]}")

    unlisted.spare(keys_in)
    zones = importer.document.zones
    layers = {name_key(zone.layer) for zone in zones if zone.name in importer.listed}
    going = [zone for zone in zones if zone.name not in importer.listed and name_key(zone.layer) in layers]
    uses = uses_in(importer.document, importer.plan.catalog) if going else {}
    removed = set()
    for zone in going:
        subject = f"Zone {zone.name}"
        if unlisted.is_spared(subject, map(spelling_key, (zone.name, *zone.aliases))):
            continue
        if not unlisted.is_in_use(subject, named_in(user.label for user in uses[Name("zones", zone.name)])):
            removed.add(zone.name)
            unlisted.remove(subject)
    importer.put(zones=(zone for zone in zones if zone.name not in removed))


def remove_sites(importer: "SiteImporter", unlisted: Unlisted) -> None:
    """Remove the sites that the file lacks. If the file is one list, such as high-rises, take them off only that."""

    def keys_in(row: Row) -> Iterator[Hashable]:
        row = importer.columns.applied(row)
        yield spelling_key(row["name"])
        if address := address_in(row)[0]:
            yield importer.address_key(importer.with_city(address, row["city"]))

    unlisted.spare(keys_in)
    document = importer.document
    lists = {name_key(importer.glossaries["site_tags"].find(tag) or tag) for tag in importer.tags}
    # What is left of each site that the file lacks, or None if it goes.
    remainders: dict[str, Site | None] = {}
    for site in document.sites:
        if site.key in importer.listed or (lists and lists.isdisjoint(_tag_keys(importer, site))):
            continue
        if not unlisted.is_spared(site.key, (spelling_key(site.name), importer.address_key(site.address))):
            others = tuple(
                tag for tag, key in zip(site.tags, _tag_keys(importer, site), strict=True) if key not in lists
            )
            stays = bool(lists and (others or site.occupancy or site.zones))
            remainders[site.key] = replace(site, tags=others) if stays else None
    emptied = _emptied_lists(importer, remainders) if remainders else {}
    for site in (site for site in document.sites if site.key in remainders):
        reason = next((emptied[key] for key in _tag_keys(importer, site) if key in emptied), "")
        if unlisted.is_in_use(site.key, reason):
            del remainders[site.key]
        elif remainders[site.key]:
            unlisted.remove(site.key, f"Not in the file, so it is taken off {listed(importer.tags)}. The site stays.")
        else:
            unlisted.remove(site.key)
    importer.put(sites=filter(None, (remainders.get(site.key, site) for site in document.sites)))


def _emptied_lists(importer: "SiteImporter", remainders: dict[str, Site | None]) -> dict[str, str]:
    """Return why each list that a rule names must keep its sites, if it would have none. A rule names no one site."""
    document = importer.document
    staying = filter(None, (remainders.get(site.key, site) for site in document.sites))
    kept = {key for site in staying for key in _tag_keys(importer, site)}
    uses = uses_in(replace(document, sites=()), importer.plan.catalog)
    reasons = {}
    for tag in document.site_tags:
        rules = uses[Name("site_tags", tag.name)]
        if rules and name_key(tag.name) not in kept:
            labels = first_few(rule.label for rule in rules)
            reasons[name_key(tag.name)] = f"the list “{tag.name}” would be empty, and is named in {labels}"
    return reasons


def _tag_keys(importer: "SiteImporter", site: Site) -> list[str]:
    return [name_key(importer.glossaries["site_tags"].find(tag) or tag) for tag in site.tags]
