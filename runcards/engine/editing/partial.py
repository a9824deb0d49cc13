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
    """The parts of a draft that compile, and the faults in the rest."""

    policy: Policy
    faults: tuple[Finding, ...] = ()
    # The call types whose cards are not to be trusted, each with the fault to fix.
    invalid: Mapping[str, Finding] = field(default_factory=dict)


def compile_valid_parts(document: Document, catalog: Catalog, time_zone: str) -> PartialPolicy:
    """Compile a draft without its faulty entries and those that depend on them.

    The result is for run cards only: hazard sites, zone boundaries, maps and scenarios are left out. Raises
    PolicyError if leaving entries out does not help.
    """
    zones = tuple(replace(zone, boundary="", outside_layer="") for zone in document.zones)
    settings = replace(document.settings, street_map="", address_points="")
    document = replace(document, settings=settings, sites=(), scenarios=(), zones=zones)
    faults: tuple[Finding, ...] = ()
    invalid: dict[str, Finding] = {}
    while True:
        try:
            return PartialPolicy(compile_policy(document, catalog, time_zone), faults, invalid)
        except PolicyError as error:
            # Later rounds only find the holes that this one leaves.
            faults = faults or error.findings
            faulty = _with_dependants(document, catalog, error.findings)
            invalid = _invalid_call_types(document, faulty) | invalid
            smaller = _without(document, faulty)
            if smaller == document:
                raise
            document = smaller


def _with_dependants(
    document: Document, catalog: Catalog, findings: tuple[Finding, ...]
) -> dict[tuple[str, str], Finding]:
    """Return the faulty entries and those that depend on them, by section and key, each with the fault to fix."""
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


def _invalid_call_types(document: Document, faulty: Mapping[tuple[str, str], Finding]) -> dict[str, Finding]:
    """Return the call types that are faulty or that a faulty rule applies to, each with the fault to fix."""
    glossary = glossaries(document)["call_types"]
    invalid = {key: finding for (section, key), finding in faulty.items() if section == "call_types"}
    for rule in document.rules:
        if finding := faulty.get(("rules", rule.key)):
            for spelling in rule.call_types or [entry.name for entry in document.call_types]:
                invalid.setdefault(glossary.find(spelling) or spelling, finding)
    return invalid


def _without(document: Document, faulty: Mapping[tuple[str, str], Finding]) -> Document:
    """Return the document with each faulty entry cut down to its name, or removed."""

    def kept(section: str) -> Any:
        held = getattr(document, section)
        if not isinstance(held, tuple):
            return type(held)()
        entries = (_name_only(entry) if (section, entry.key) in faulty else entry for entry in held)
        return tuple(filter(None, entries))

    return replace(document, **{section: kept(section) for section, _ in faulty})


def _name_only(entry: Any) -> Any:
    """Return as little of the entry as others need to refer to it. None if nothing can be cut from it."""
    stripped: Any = entry
    if isinstance(entry, CallType):
        stripped = CallType(name=entry.name, assignment=NOTHING)
    elif isinstance(entry, Zone):
        stripped = replace(entry, aliases=(), agency_order=(), ranking=None, running_order={})
    elif isinstance(entry, Term):
        stripped = replace(entry, aliases=())
    return None if stripped == entry else stripped
