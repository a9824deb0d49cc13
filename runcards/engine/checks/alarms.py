"""Greater alarms that leave something out, or bring nothing."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from runcards.engine.checks.messages import Mention, call_words, first_few, warning
from runcards.engine.checks.samples import Sample, Samples
from runcards.engine.document import AlarmAction
from runcards.engine.findings import Finding
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, omitted, tally, total
from runcards.engine.resources import Kind, Requirement


def omissions(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """Yield one warning for each thing that an upgrade leaves out, however many call types make that upgrade."""
    catalog = policy.catalog

    def is_equipment(requirement: Requirement) -> bool:
        return all(code in catalog and catalog[code].kind is Kind.EQUIPMENT for code in requirement.options)

    @cache
    def dropped(before: Requirements, after: Requirements) -> Requirements:
        if any(requirement.is_everything for requirement in after):
            return ()
        # Equipment rides on a unit that is already there.
        return tuple(requirement for requirement in omitted(before, after, catalog) if not is_equipment(requirement))

    # By what is upgraded to and what it leaves out: the label upgraded from, and the entry that says to.
    upgrades: dict[tuple[str, Requirements], list[Mention]] = defaultdict(list)
    for sample in samples:
        before, label = sample.assignments[0].requirements, sample.assignments[0].label
        for step, assignment in enumerate(sample.assignments[1:], 1):
            section, key, action = _source(policy, sample, step)
            if action == AlarmAction.ADD:
                before = total([*before, *assignment.requirements])
                label = f"alarm {step + 1}"
                continue
            if missing := dropped(before, assignment.requirements):
                upgrades[assignment.label, missing].append(Mention(label, section, key))
            before, label = assignment.requirements, assignment.label
    for (new, missing), mentions in upgrades.items():
        old = first_few((mention.label for mention in mentions), "or")
        call_types = [mention.key for mention in mentions if mention.section == "call_types"]
        opening = f"{first_few(call_types)}: the" if call_types else "The"
        message = (
            f"{opening} upgrade from {old} to {new} leaves out {in_words(missing, catalog)}. "
            "An upgrade releases nothing, so the call keeps what it had."
        )
        yield warning("alarm_omits", message, mentions[0].section, mentions[0].key)


def empty_alarms(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each call type or class with a greater alarm that adds nothing."""
    findings: dict[tuple[str, str], Finding] = {}
    for sample in samples:
        for step, card in enumerate(sample.cards[1:], 1):
            if tally(card.requirements) == tally(sample.cards[step - 1].requirements):
                section, key, _ = _source(policy, sample, step)
                message = (
                    f"{call_words(policy, sample.call)}: alarm {card.alarm} ({sample.assignments[step].label}) "
                    f"adds nothing to alarm {step}, so asking for it sends no one."
                )
                findings.setdefault((section, key), warning("alarm_adds_nothing", message, section, key))
    yield from findings.values()


def _source(policy: Policy, sample: Sample, step: int) -> tuple[str, str, AlarmAction]:
    """Return the section and key of the entry that defines this step up from the first alarm, and its action."""
    names = [card.call_type for card in sample.cards[:step]]
    if levels := policy.call_types[names[-1]].alarms:
        return "call_types", names[-1], levels[names.count(names[-1]) - 1].action
    return "classes", sample.assignments[step].classes[0].code, AlarmAction.UPGRADE
