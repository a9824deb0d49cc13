"""What a policy requires during an incident, in sentences, for the admin and the book."""

from collections.abc import Sequence

from runcards.engine.document import Command, Coverage, FollowUp, RidingRule
from runcards.engine.names import listed


def command_sentences(entry: Command) -> list[str]:
    return [
        f"A call is upgraded by {listed(entry.upgraded_by, 'or') or 'any officer'}.{_tell(entry.upgrade_notifies)}",
        f"A response is reduced by {listed(entry.reduced_by, 'or') or 'any officer'}. The first-due unit then "
        f"continues at priority {entry.reduced_priority}, and is available."
        f"{_tell(entry.continuing_notifies, ' if it takes another call')}",
        _silence(entry),
        f"A unit committed for more than {entry.long_commitment_minutes} minutes is flagged.",
    ]


def _silence(entry: Command) -> str:
    if entry.no_response_seconds is None:
        return "No time is set for a unit to go en route."
    replaced = ", and the next unit is sent" if entry.no_response_replaces else ""
    flagged = f"A unit that is not en route within {entry.no_response_seconds} seconds is flagged{replaced}."
    return flagged + _tell(entry.no_response_notifies)


def _tell(names: Sequence[str], when: str = "") -> str:
    return f" Tell {listed(names)}{when}." if names else ""


def coverage_sentences(entry: Coverage) -> list[str]:
    fill_ins, move_ups = "No fill-in is set.", "No move-up is suggested."
    if entry.fill_in:
        depleted = f"when no {listed(entry.depleted, 'or')} has been available for {entry.after_minutes} minutes, or "
        told = _tell(entry.notify)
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
    reserve = "No reserve is kept when giving aid."
    if entry.reserve:
        aid = listed(
            [*(f"in {zone}" for zone in entry.aid_zones), *(f"to {name}" for name in entry.aid_call_types)], "or"
        )
        reserve = f"An answer {aid} warns if it leaves less than {entry.reserve} available."
    return [fill_ins, move_ups, reserve]


def follow_up_sentence(entry: FollowUp) -> str:
    unless = f", unless the call is in {listed(entry.unless_zones, 'or')}" if entry.unless_zones else ""
    return f"When at least {entry.at_least} are dispatched, add {entry.add} once all are en route{unless}."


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
    if entry.strict:
        sentences.append("Without that many people, the unit is not sent")
    if entry.notify:
        sentences.append(f"Tell {listed(entry.notify)} when fewer than {entry.notify_below} stay")
    return f"{'. '.join(sentences)}."
