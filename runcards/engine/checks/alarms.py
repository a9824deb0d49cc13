"""Greater alarms that leave something out, or bring nothing."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from runcards.engine import requirements
from runcards.engine.checks.messages import call_words, some, warning
from runcards.engine.checks.samples import Sample, Samples
from runcards.engine.document import AlarmAction
from runcards.engine.findings import Finding
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements
from runcards.engine.resources import EVERYTHING, Kind


def omissions(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """One finding for each thing that an assignment leaves out, however many call types upgrade to it."""
    catalog = policy.catalog

    @cache
    def dropped(before: Requirements, after: Requirements) -> Requirements:
        if any(each.options == (EVERYTHING,) for each in after):
            return ()
        # Equipment rides on a unit that is already there.
        left = requirements.omitted(before, after, catalog)
        return tuple(e for e in left if not all(c in catalog and catalog[c].kind is Kind.EQUIPMENT for c in e.options))

    steps: dict[tuple[str, Requirements], list[tuple[str, str, str]]] = defaultdict(list)
    for sample in samples:
        before, label = sample.cells[0].requirements, sample.cells[0].label
        for step, cell in enumerate(sample.cells[1:], 1):
            section, key, action = _source(policy, sample, step)
            if action == AlarmAction.ADD:
                before, label = requirements.total([*before, *cell.requirements]), f"alarm {step + 1}"
                continue
            if missing := dropped(before, cell.requirements):
                steps[cell.label, missing].append((label, section, key))
            before, label = cell.requirements, cell.label
    for (new, missing), rows in steps.items():
        old = some((label for label, _, _ in rows), "or")
        names = [key for _, section, key in rows if section == "call_types"]
        message = (
            f"{f'{some(names)}: the' if names else 'The'} upgrade from {old} to {new} leaves out "
            f"{in_words(missing, catalog)}. An upgrade releases nothing, so the call keeps what it had."
        )
        yield warning("alarm_omits", message, *rows[0][1:])


def empty_alarms(policy: Policy, samples: Samples) -> Iterator[Finding]:
    told: dict[tuple[str, str], Finding] = {}
    for sample in samples:
        for step, card in enumerate(sample.cards[1:], 1):
            if requirements.tally(card.requirements) == requirements.tally(sample.cards[step - 1].requirements):
                section, key, _ = _source(policy, sample, step)
                message = (
                    f"{call_words(policy, sample.call)}: alarm {card.alarm} ({sample.cells[step].label}) "
                    f"adds nothing to alarm {step}, so asking for it sends no one."
                )
                told.setdefault((section, key), warning("alarm_adds_nothing", message, section, key))
    yield from told.values()


def _source(policy: Policy, sample: Sample, step: int) -> tuple[str, str, AlarmAction]:
    """The row that defines this step up from the first alarm, and what the step does."""
    names = [card.call_type for card in sample.cards[:step]]
    if levels := policy.call_types[names[-1]].alarms:
        return "call_types", names[-1], levels[names.count(names[-1]) - 1].action
    return "classes", sample.cells[step].classes[0].code, AlarmAction.UPGRADE
