"""The staffing matrix, and the people that it puts on a first alarm."""

from collections.abc import Iterator
from itertools import groupby

from runcards.engine.checks.samples import Sample, Samples
from runcards.engine.checks.words import call_words, some, warning
from runcards.engine.findings import Finding
from runcards.engine.names import listed
from runcards.engine.policy import Policy


def faulty_tiers(policy: Policy) -> Iterator[Finding]:
    for tier in policy.document.tiers:
        label = f"Staffing matrix at {tier.on_duty} on duty"
        if (people := sum(crew.people for crew in tier.crews)) != tier.on_duty:
            yield warning("tier_total", f"{label}: its crews add up to {people}.", "tiers", tier.key)
        thin = [
            f"{crew.unit} has {crew.people} (minimum {standard.minimum})"
            for crew in tier.crews
            # A crew of 0 closes the unit.
            if (standard := policy.standards.standard(crew.unit, policy.catalog[crew.unit].types[0]))
            and 0 < crew.people < standard.minimum
        ]
        if thin:
            yield warning("crew_below_minimum", f"{label}: {some(thin)}.", "tiers", tier.key)


def below_benchmark(policy: Policy, samples: Samples) -> Iterator[Finding]:
    """One finding for each call type, about the plainest call of that type that falls short."""
    for name, variations in samples.by_call_type.items():
        if benchmark := policy.call_types[name].benchmark:
            messages = (_shortage(policy, sample, benchmark) for sample in variations)
            if message := next(filter(None, messages), ""):
                yield warning("below_benchmark", message, "call_types", name)


def _shortage(policy: Policy, sample: Sample, benchmark: int) -> str:
    standards = policy.standards
    tiers: list[int | None] = [*standards.tiers] or [None]
    counts = {tier: standards.head_count(sample.cards[0].requirements, tier) for tier in tiers}
    short = [tier for tier, count in counts.items() if count.people < benchmark]
    if not short:
        return ""
    parts = []
    for people, alike in groupby(short, key=lambda tier: counts[tier].people):
        when = f"at {listed(map(str, alike), 'or')} on duty" if standards.tiers else "with minimum crews"
        parts.append(f"{people} {'person' if people == 1 else 'people'} {when}")
    unknown = [code for tier in short for code in counts[tier].unknown]
    return (
        f"{call_words(policy, sample.call)}: the first alarm can bring as few as {'; '.join(parts)}. "
        f"The benchmark is {benchmark}."
        + (f" No crew size is set for {some(unknown)}, so those crews were not counted." if unknown else "")
    )
