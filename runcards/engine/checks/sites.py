"""Hazard sites: what they can make true of a call, and what is wrong with the list."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from runcards.engine.addresses import Address, Location, SiteIndex
from runcards.engine.addresses.parts.numbers import is_doubtful_range
from runcards.engine.checks.messages import first_few, warning
from runcards.engine.document import Document, Names
from runcards.engine.document.glossary import glossaries
from runcards.engine.findings import Finding
from runcards.engine.names import listed


@dataclass(frozen=True, slots=True)
class SiteFacts:
    """The tags and mixes of occupancy that a policy's sites can give a call."""

    # The tags that some site has.
    tags: frozenset[str]
    # The occupancies and tags of each address whose sites differ in occupancy.
    mixed: tuple[tuple[Names, Names], ...]

    @classmethod
    def of(cls, document: Document, index: SiteIndex) -> "SiteFacts":
        """Return the facts of a document, which need not be validated. Unknown names are left out."""
        terms = glossaries(document)

        def known(section: str, spellings: Iterable[str]) -> Names:
            names = (terms[section].find(spelling) for spelling in set(spellings) if spelling)
            return tuple(sorted({name for name in names if name}))

        shared = (
            (
                known("occupancies", (site.occupancy for site in group)),
                known("site_tags", (tag for site in group for tag in site.tags)),
            )
            for group in (*index.duplicates(), *index.overlapping())
        )
        tags = known("site_tags", (tag for site in document.sites for tag in site.tags))
        mixed = ((occupancies, their_tags) for occupancies, their_tags in shared if len(occupancies) > 1)
        return cls(frozenset(tags), tuple(dict.fromkeys(mixed)))


def duplicate_sites(index: SiteIndex) -> Iterator[Finding]:
    """Yield a warning for each address that is listed more than once."""
    for group in index.duplicates():
        names = first_few(f"“{site.name}”" for site in group)
        message = f"{group[0].address} is listed {len(group)} times, as {names}."
        if len({(frozenset(site.tags), site.occupancy) for site in group}) > 1:
            message += " A call there gets the tags and occupancies of them all."
        yield warning("duplicate_site", message, "sites", group[-1].key)


def unmatched_sites(document: Document, index: SiteIndex) -> Iterator[Finding]:
    """Yield a warning for each site whose address cannot be read, or may not be read as it was meant."""
    duplicated = {site for group in index.duplicates() for site in group}
    for site in document.sites:
        if site not in duplicated and site not in index.match(site.address).sites:
            trouble = "cannot be read, so no call will match it"
        else:
            trouble = _trouble_with(index.read(site.address))
        if trouble:
            message = f"{site.name}: the address “{site.address}” {trouble}."
            yield warning("unmatched_address", message, "sites", site.key)


def _trouble_with(location: Location | None) -> str:
    """Return how a site's address is read, if its author may have meant something else."""
    if location is None:
        return "has no house number and street, so it matches only a call that uses the same words"
    if isinstance(location, Address):
        return "is read as one house number, not as a range" if is_doubtful_range(location) else ""
    if any(street.suffix or not street.street.replace(" ", "").isalpha() for street in location.streets):
        return ""
    return f"is read as the intersection of {listed(street.street for street in location.streets)}"
