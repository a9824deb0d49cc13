"""What a policy requires during an incident, in sentences, for the admin and the book."""

from runcards.engine.document import Command, Coverage, FollowUp, RidingRule
from runcards.engine.names import listed


def command_sentences(entry: Command) -> list[str]:
    return [
        f"A call is upgraded by {listed(entry.upgraded_by, 'or') or 'any officer'}.",
        f"A response is reduced by {listed(entry.reduced_by, 'or') or 'any officer'}. The first-due unit then "
        f"continues at priority {entry.reduced_priority}, and is available.",
        f"A unit committed for more than {entry.long_commitment_minutes} minutes is flagged.",
    ]


def coverage_sentences(entry: Coverage) -> list[str]:
    fill_ins, move_ups = "No fill-in is set.", "No move-up is suggested."
    if entry.fill_in:
        depleted = f"when no {listed(entry.depleted, 'or')} has been available for {entry.after_minutes} minutes, or "
        told = f" Tell {listed(entry.notify)}." if entry.notify else ""
        fill_ins = (
            f"Fill the stations with {entry.fill_in} {depleted if entry.depleted else ''}when command asks.{told}"
        )
    if entry.covered_by:
        kept = (
            f" Keep {listed(f'Station {number}' for number in entry.must_cover)} covered." if entry.must_cover else ""
        )
        move_ups = (
            f"A first-due area is covered by 1 {entry.covered_by}.{kept} "
            f"No unit moves up with fewer than {entry.fewest_available} available."
        )
    return [fill_ins, move_ups]


def follow_up_sentence(entry: FollowUp) -> str:
    return f"When at least {entry.at_least} are dispatched, add {entry.add} once all are en route."


def riding_sentence(entry: RidingRule) -> str:
    conditions = [
        entry.call_types and f"on {listed(entry.call_types, 'or')}",
        entry.zones and f"in {listed(entry.zones, 'or')}",
        entry.first_due_only and "in its first-due area",
        entry.at_most and f"when no more than {entry.at_most} are dispatched",
        entry.unless_with and f"unless its station also sends {entry.unless_with}",
    ]
    sentences = [", ".join([f"{entry.crew} ride {entry.resource or 'any unit'}", *map(str, filter(None, conditions))])]
    if entry.leaves:
        sentences.append(f"At least {entry.leaves} must stay")
    if entry.notify:
        sentences.append(f"Tell {listed(entry.notify)} when fewer than {entry.notify_below} stay")
    return f"{'. '.join(sentences)}."
