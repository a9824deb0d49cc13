"""All the checks, in the order in which they are reported."""

from collections.abc import Iterator
from contextlib import suppress

from runcards.engine.addresses import SiteIndex
from runcards.engine.cards.scenarios import run_scenarios
from runcards.engine.checks import alarms, classes, fleet, rules, sites, staffing, zones
from runcards.engine.checks.fleet import Inventory
from runcards.engine.checks.samples import Samples
from runcards.engine.checks.sites import SiteFacts
from runcards.engine.checks.space import CallSpace
from runcards.engine.checks.trials import Trials
from runcards.engine.document import Document
from runcards.engine.editing.partial import PartialPolicy, compile_valid_parts
from runcards.engine.findings import Finding, PolicyError, Severity
from runcards.engine.policy import Policy, compile_policy
from runcards.engine.resources import Catalog


def check_document(document: Document, catalog: Catalog, time_zone: str, inventory: Inventory) -> list[Finding]:
    """A policy as typed. If it cannot be run: its faults, and what can be told of the parts that they leave whole."""
    try:
        policy = compile_policy(document, catalog, time_zone)
    except PolicyError as error:
        index = SiteIndex(document.sites, city=document.settings.city, state=document.settings.state)
        findings = list(error.findings)
        with suppress(PolicyError):
            findings += _of_cards(
                compile_valid_parts(document, catalog, time_zone), SiteFacts.of(document, index), inventory
            )
        return _errors_first([*findings, *_of_lists(document, index, inventory)])
    return check_policy(policy, inventory)


def check_policy(policy: Policy, inventory: Inventory) -> list[Finding]:
    """Errors first."""
    cards = _of_cards(PartialPolicy(policy), SiteFacts.of(policy.document, policy.sites), inventory)
    return _errors_first([*cards, *_failing_scenarios(policy), *_of_lists(policy.document, policy.sites, inventory)])


def find_conflicts(policy: Policy) -> list[Finding]:
    """The conflicting rules alone, which is quick."""
    space = CallSpace(policy, SiteFacts.of(policy.document, policy.sites), policy.call_types)
    return list(rules.conflicting_rules(space))


def _of_cards(runnable: PartialPolicy, site_facts: SiteFacts, inventory: Inventory) -> Iterator[Finding]:
    policy = runnable.policy
    space = CallSpace(policy, site_facts, (name for name in policy.call_types if name not in runnable.spoiled))
    yield from (conflicts := list(rules.conflicting_rules(space)))
    samples = Samples(space)
    trials = Trials(policy, inventory.units)
    yield from fleet.unfillable_cards(trials, samples)
    yield from staffing.uncrewable_cards(trials, samples)
    yield from staffing.below_benchmark(trials, samples)
    yield from staffing.usually_below_minimum(trials)
    yield from staffing.faulty_stations(trials)
    yield from staffing.faulty_tiers(policy)
    yield from fleet.retired_units(policy, inventory.retired)
    yield from alarms.omissions(policy, samples)
    yield from alarms.empty_alarms(policy, samples)
    yield from rules.idle_rules(space, {finding.key for finding in conflicts})
    yield from samples.findings
    # A row that could not be read may be the one that uses a class.
    if not any(fault.section in ("classes", "call_types", "rules") for fault in runnable.faults):
        yield from classes.unused_classes(policy, samples)


def _of_lists(document: Document, index: SiteIndex, inventory: Inventory) -> Iterator[Finding]:
    """These need no compiled policy."""
    if not document.call_types:
        message = "There are no call types, so every call would be refused. Add at least one."
        yield Finding(Severity.ERROR, "no_call_types", message, "call_types")
    yield from fleet.unknown_stations(document, inventory.stations)
    yield from zones.overlapping_zones(document)
    yield from sites.unmatched_sites(document, index)
    yield from sites.duplicate_sites(index)


def _failing_scenarios(policy: Policy) -> Iterator[Finding]:
    for outcome in run_scenarios(policy):
        if not outcome.passed:
            message = f"Scenario “{outcome.scenario.name}”: {outcome.problem}"
            yield Finding(Severity.ERROR, "failing_scenario", message, "scenarios", outcome.scenario.key)


def _errors_first(findings: list[Finding]) -> list[Finding]:
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.severity != Severity.ERROR)
