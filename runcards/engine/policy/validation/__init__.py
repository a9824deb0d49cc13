"""From a policy as typed to one that can mean only one thing: exact names and canonical notation."""

from dataclasses import replace

from runcards.engine.document import Document
from runcards.engine.findings import PolicyError
from runcards.engine.policy.validation import entries, incidents, rules, settings, staffing, structure, turnout
from runcards.engine.policy.validation.fields import FieldValidator
from runcards.engine.resources import Catalog


def validate(document: Document, catalog: Catalog) -> Document:
    """Return the document with exact names and canonical notation. Raises PolicyError with every fault found."""
    reader = FieldValidator(document, catalog)
    validated = replace(
        document,
        settings=settings.settings(reader, document.settings),
        zones=entries.zones(reader, document.zones),
        classes=tuple(entries.assignment_class(reader, entry) for entry in document.classes),
        call_types=tuple(entries.call_type(reader, entry) for entry in document.call_types),
        rules=tuple(
            rules.rule(reader, entry, document.settings)
            for entry in sorted(document.rules, key=lambda rule: rule.number)
        ),
        sites=tuple(entries.site(reader, entry) for entry in document.sites),
        staffing=staffing.settings(reader, document.staffing),
        stations=tuple(turnout.station(reader, entry) for entry in document.stations),
        agencies=turnout.agencies(reader, document.agencies),
        crews=staffing.crew_standards(reader, document.crews),
        tiers=tuple(staffing.tier(reader, entry) for entry in sorted(document.tiers, key=lambda tier: -tier.on_duty)),
        riding_rules=tuple(incidents.riding_rule(reader, entry) for entry in document.riding_rules),
        command=incidents.command(reader, document.command),
        follow_ups=tuple(incidents.follow_up(reader, entry) for entry in document.follow_ups),
        coverage=incidents.coverage(reader, document.coverage),
    )
    if findings := [*structure.clashes(reader, document), *reader.findings, *structure.loops(reader, validated)]:
        raise PolicyError(findings)
    return validated
