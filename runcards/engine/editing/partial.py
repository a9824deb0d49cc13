"""As much of a faulty draft as can be run, and a record of what had to be left out."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from runcards.engine.document import CallType, Document, Term, Zone
from runcards.engine.document.glossary import glossaries
from runcards.engine.editing.renaming import referrers
from runcards.engine.findings import Finding, PolicyError
from runcards.engine.notation.canonical import NOTHING
from runcards.engine.policy import Policy, compile_policy
from runcards.engine.resources import Catalog


@dataclass(frozen=True)
class PartialPolicy:
    policy: Policy
    faults: tuple[Finding, ...] = ()
    # The call types whose cards are not to be trusted, each with the fault to fix.
    spoiled: Mapping[str, Finding] = field(default_factory=dict)


def compile_valid_parts(document: Document, catalog: Catalog, time_zone: str) -> PartialPolicy:
    """For run cards only: hazard sites, zone boundaries and scenarios are left out."""
    zones = tuple(replace(zone, boundary="", outside_layer="") for zone in document.zones)
    document = replace(document, sites=(), scenarios=(), zones=zones)
    faults: tuple[Finding, ...] = ()
    spoiled: dict[str, Finding] = {}
    while True:
        try:
            return PartialPolicy(compile_policy(document, catalog, time_zone), faults, spoiled)
        except PolicyError as error:
            # Later rounds only find the holes that this one leaves.
            faults = faults or error.findings
            faulty = _with_dependants(document, catalog, error.findings)
            spoiled = _spoiled(document, faulty) | spoiled
            if (smaller := _without(document, faulty)) == document:
                raise
            document = smaller


def _with_dependants(
    document: Document, catalog: Catalog, findings: tuple[Finding, ...]
) -> dict[tuple[str, str], Finding]:
    faulty = {(finding.section, finding.key): finding for finding in reversed(findings)}
    queue = list(faulty)
    for section, key in queue:
        if section not in ("classes", "call_types"):
            continue
        for referrer in referrers(document, catalog, section, key):
            # A rule that lists a faulty call type still holds for its others.
            if referrer not in faulty and (section, referrer[0]) != ("call_types", "rules"):
                faulty[referrer] = faulty[section, key]
                queue.append(referrer)
    return faulty


def _spoiled(document: Document, faulty: Mapping[tuple[str, str], Finding]) -> dict[str, Finding]:
    glossary = glossaries(document)["call_types"]
    spoiled = {key: finding for (section, key), finding in faulty.items() if section == "call_types"}
    for rule in document.rules:
        if finding := faulty.get(("rules", rule.key)):
            for spelling in rule.call_types or [entry.name for entry in document.call_types]:
                spoiled.setdefault(glossary.find(spelling) or spelling, finding)
    return spoiled


def _without(document: Document, faulty: Mapping[tuple[str, str], Finding]) -> Document:
    def kept(section: str) -> Any:
        if not isinstance(held := getattr(document, section), tuple):
            return type(held)()
        entries = (_husk(entry) if (section, entry.key) in faulty else entry for entry in held)
        return tuple(filter(None, entries))

    return replace(document, **{section: kept(section) for section, _ in faulty})


def _husk(entry: Any) -> Any:
    """Its name alone, for others to refer to. None if that is all it has already."""
    husk: Any = entry
    if isinstance(entry, CallType):
        husk = CallType(name=entry.name, assignment=NOTHING)
    elif isinstance(entry, Zone):
        husk = replace(entry, aliases=(), agency_order=())
    elif isinstance(entry, Term):
        husk = replace(entry, aliases=())
    return None if husk == entry else husk
