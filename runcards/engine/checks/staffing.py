"""The staffing standards, and every card at every staffing tier."""

from collections.abc import Iterator
from itertools import groupby

from runcards.engine.cards.lookup import Card
from runcards.engine.checks.fleet import by_alarm, shortfalls
from runcards.engine.checks.messages import call_words, first_few, warning
from runcards.engine.checks.samples import Sample, Samples
from runcards.engine.checks.trials import Trials
from runcards.engine.crews import readiness
from runcards.engine.crews.pool import counted
from runcards.engine.document import CrewStyle, Names
from runcards.engine.findings import Finding
from runcards.engine.policy import Policy


def faulty_tiers(policy: Policy) -> Iterator[Finding]:
    """Yield a warning for each staffing tier whose crews do not add up, or are below their minimums."""
    for tier in policy.document.tiers:
        label = f"Staffing matrix at {tier.on_duty} on duty"
        people = sum(crew.people for crew in tier.crews)
        if people != tier.on_duty:
            yield warning("tier_total", f"{label}: its crews add up to {people}.", "tiers", tier.key)
        thin = []
        for crew in tier.crews:
            standard = policy.standards.standard(crew.unit, policy.catalog[crew.unit].types[0])
            # A crew of 0 closes the unit.
            if standard and 0 < crew.people < standard.minimum:
                thin.append(f"{crew.unit} has {crew.people} (minimum {standard.minimum})")
        if thin:
            yield warning("crew_below_minimum", f"{label}: {first_few(thin)}.", "tiers", tier.key)


def faulty_stations(trials: Trials) -> Iterator[Finding]:
    """Yield a warning for each station with no people to share, and each second-run unit away from its first."""
    standards = trials.policy.standards
    station_of = {unit.code: unit.station for unit in trials.units}
    listed_as = {entry.station.upper(): entry.key for entry in trials.policy.document.stations}
    for number, station in trials.usual.houses.items():
        if station.companies and standards.style(number) == CrewStyle.PEOPLE and not station.people:
            message = (
                f"Station {number} shares its people among its units, but has no usual number of people. "
                f"{first_few(station.companies)} will not be sent until a count is reported."
            )
            yield warning("station_without_people", message, "stations", listed_as.get(number.upper(), ""))
        for code, company in station.companies.items():
            first = company.standard.second_to
            if first and station_of.get(first, number) != number:
                message = f"{code} is second run to {first}, which is at another station and so always counts as away."
                yield warning("second_run_elsewhere", message, "crews", company.standard.key)


def usually_below_minimum(trials: Trials) -> Iterator[Finding]:
    """Yield a warning for each minimum that the usual staffing does not meet."""
    for shortage in readiness(trials.usual, {}).shortages:
        yield warning("usually_below_minimum", f"On a usual day, before any report: {shortage}", "staffing")


def uncrewable_cards(trials: Trials, samples: Samples) -> Iterator[Finding]:
    """Yield warnings of cards that are short for want of people, unless the fleet is short in the same way."""

    days = trials.days.values()

    def lacking(card: Card, zones: Names) -> str:
        in_fleet = trials.lacking(card, None, zones)
        if in_fleet and card.alarm > 1:
            return ""
        tiers: dict[str, list[int | None]] = {}
        for tier, day in trials.days.items():
            short = trials.lacking(card, day, zones)
            if short and short != in_fleet:
                tiers.setdefault(short, []).append(tier)
        return "; ".join(f"{short} {trials.when(alike)}" for short, alike in tiers.items())

    first, greater = shortfalls(trials.policy, samples, lacking, lambda cards, zones: trials.fills(cards, days, zones))
    for short, calls in first.items():
        message = f"{first_few(calls.values())}: with every unit in quarters, there is no crew for {short}."
        yield warning("uncrewable_card", message, "call_types", next(iter(calls)))
    if greater:
        message = f"Some greater alarms can need more crews than are on duty. {by_alarm(greater)}"
        yield warning("alarm_needs_crews", message, "call_types", min(greater, key=greater.__getitem__))


def below_benchmark(trials: Trials, samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each call type that can fall below its benchmark, about the plainest call that does."""
    for name, variations in samples.by_call_type.items():
        if benchmark := trials.policy.call_types[name].benchmark:
            messages = (_shortage(trials, sample, benchmark) for sample in variations)
            if message := next(filter(None, messages), ""):
                yield warning("below_benchmark", message, "call_types", name)


def _shortage(trials: Trials, sample: Sample, benchmark: int) -> str:
    """Return the message for a first alarm that is below the benchmark at some tier, or ""."""
    counts = {tier: trials.head_count(sample.first, tier) for tier in trials.days}
    short = [tier for tier, count in counts.items() if count.people < benchmark]
    if not short:
        return ""
    parts = [
        f"{counted(people, 'person', 'people')} {trials.when(list(alike))}"
        for people, alike in groupby(short, key=lambda tier: counts[tier].people)
    ]
    unknown = [code for tier in short for code in counts[tier].unknown]
    return (
        f"{call_words(trials.policy, sample.call)}: the first alarm can bring as few as {'; '.join(parts)}. "
        f"The benchmark is {benchmark}."
        + (f" No crew size is set for {first_few(unknown)}, so those crews were not counted." if unknown else "")
    )
