"""All the checks, in the order in which they are reported."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from runcards.engine.addresses import SiteIndex
from runcards.engine.cards.scenarios import run_scenarios
from runcards.engine.checks import alarms, classes, effects, fleet, rules, sites, staffing, terms, zones
from runcards.engine.checks.fleet import Inventory
from runcards.engine.checks.ground import ground_findings
from runcards.engine.checks.patterns import tied_patterns
from runcards.engine.checks.samples import Samples
from runcards.engine.checks.sites import SiteFacts
from runcards.engine.checks.space import CallSpace
from runcards.engine.checks.trials import Trials
from runcards.engine.document import Document
from runcards.engine.editing.partial import PartialPolicy, compile_valid_parts
from runcards.engine.findings import Finding, PolicyError, Severity
from runcards.engine.policy import Policy, compile_policy
from runcards.engine.resources import Catalog
from runcards.engine.streets.sources import MapSource, no_maps
from runcards.engine.streets.stored import MapError
from runcards.engine.streets.street_map import StreetMap


def check_document(
    document: Document, catalog: Catalog, time_zone: str, inventory: Inventory, maps: MapSource = no_maps
) -> list[Finding]:
    """Return the findings for a policy as typed, errors first.

    If it cannot be run, they are its faults and whatever can be found in its valid parts.
    """
    try:
        policy = compile_policy(document, catalog, time_zone, maps)
    except PolicyError as error:
        index = SiteIndex(document.sites, city=document.settings.city, state=document.settings.state)
        street_map, map_faults = _open_map(document, maps)
        findings = [*error.findings, *map_faults]
        with suppress(PolicyError):
            runnable = compile_valid_parts(document, catalog, time_zone)
            findings += _card_findings(runnable, SiteFacts.of(document, index), inventory)
        return _errors_first([*findings, *_list_findings(document, catalog, index, inventory, street_map)])
    return check_policy(policy, inventory)


def check_policy(policy: Policy, inventory: Inventory) -> list[Finding]:
    """Return the findings for a compiled policy, errors first."""
    document = policy.document
    street_map, map_faults = _open_map(document, policy.maps)
    runnable = _without_maps(policy) if map_faults else policy
    cards = _card_findings(PartialPolicy(runnable), SiteFacts.of(document, policy.sites), inventory)
    lists = _list_findings(document, policy.catalog, policy.sites, inventory, street_map)
    return _errors_first([*map_faults, *cards, *_failing_scenarios(policy), *lists])


def find_conflicts(policy: Policy) -> list[Finding]:
    """Return only the conflicting rules, which is much quicker than every check."""
    space = CallSpace(policy, SiteFacts.of(policy.document, policy.sites), policy.call_types)
    return list(rules.conflicting_rules(space))


def _open_map(document: Document, maps: MapSource) -> tuple[StreetMap | None, list[Finding]]:
    """Return the maps that a document names, if it names any, or else the error that they cannot be read."""
    try:
        return StreetMap(document.settings, maps) if document.settings.maps else None, []
    except MapError as error:
        message = f"{error} Nothing that needs the map was checked."
        return None, [Finding(Severity.ERROR, "unreadable_map", message, "settings")]


def _without_maps(policy: Policy) -> Policy:
    settings = replace(policy.settings, street_map="", address_points="")
    return Policy(replace(policy.document, settings=settings), policy.catalog, policy.time_zone.key)


def _card_findings(runnable: PartialPolicy, site_facts: SiteFacts, inventory: Inventory) -> Iterator[Finding]:
    policy = runnable.policy
    space = CallSpace(policy, site_facts, (name for name in policy.call_types if name not in runnable.invalid))
    conflicts = list(rules.conflicting_rules(space))
    yield from conflicts
    samples = Samples(space)
    trials = Trials(policy, inventory.units)
    yield from fleet.unfillable_cards(trials, samples)
    yield from staffing.uncrewable_cards(trials, samples)
    yield from staffing.below_benchmark(trials, samples)
    yield from staffing.usually_below_minimum(trials)
    yield from staffing.faulty_stations(trials)
    yield from staffing.faulty_tiers(policy)
    yield from fleet.retired_units(policy, inventory.retired)
    yield from fleet.faulty_places(policy, inventory)
    yield from zones.faulty_running_orders(policy, inventory.units)
    yield from terms.sites_that_get_less(samples)
    yield from alarms.omissions(policy, samples)
    yield from alarms.empty_alarms(policy, samples)
    yield from alarms.other_zones_neighbours(policy, samples, inventory.units)
    yield from alarms.unreachable_starts(policy, samples)
    yield from alarms.ambiguous_names(policy)
    yield from effects.swallowed_additions(samples)
    yield from effects.faulty_removals(samples)
    yield from effects.ignored_replacements(policy)
    yield from rules.ineffective_rules(space, {finding.key for finding in conflicts})
    yield from samples.findings
    yield from classes.unexplained_nones(policy, space.call_types)
    # A row that could not be read may be the one that uses a class, a tag or a mode.
    if not any(fault.section in ("classes", "call_types", "rules") for fault in runnable.faults):
        yield from classes.unused_classes(policy, samples)
        yield from classes.idle_maydays(policy)
        yield from terms.idle_terms(samples)


def _list_findings(
    document: Document, catalog: Catalog, index: SiteIndex, inventory: Inventory, street_map: StreetMap | None
) -> Iterator[Finding]:
    """Yield the findings that need no compiled policy."""
    if not document.call_types:
        message = "There are no call types, so every call would be refused. Add at least one."
        yield Finding(Severity.ERROR, "no_call_types", message, "call_types")
    yield from fleet.unknown_stations(document, inventory.stations)
    yield from tied_patterns(document)
    yield from zones.overlapping_zones(document)
    yield from ground_findings(document, catalog, index, inventory.units, street_map)
    yield from sites.unmatched_sites(document, index)
    yield from sites.duplicate_sites(index)


def _failing_scenarios(policy: Policy) -> Iterator[Finding]:
    for result in run_scenarios(policy):
        if not result.passed:
            message = f"Scenario “{result.scenario.name}”: {result.problem}"
            yield Finding(Severity.ERROR, "failing_scenario", message, "scenarios", result.scenario.key)


def _errors_first(findings: list[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.severity != Severity.ERROR)
