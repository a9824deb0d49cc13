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
        _no_response_sentence(entry),
        f"A unit committed for more than {entry.long_commitment_minutes} minutes is flagged.",
    ]


def _no_response_sentence(entry: Command) -> str:
    if entry.no_response_seconds is None:
        return "No time is set for a unit to go en route."
    replaced = ", and the next unit is sent" if entry.no_response_replaces else ""
    flagged = f"A unit that is not en route within {entry.no_response_seconds} seconds is flagged{replaced}."
    return flagged + _tell(entry.no_response_notifies)


def _tell(names: Sequence[str], when: str = "") -> str:
    return f" Tell {listed(names)}{when}." if names else ""


def coverage_sentences(entry: Coverage) -> list[str]:
    return [_fill_in_sentence(entry), _move_up_sentence(entry), _reserve_sentence(entry)]


def _fill_in_sentence(entry: Coverage) -> str:
    if not entry.fill_in:
        return "No fill-in is set."
    when = "when command asks"
    if entry.depleted:
        when = f"when no {listed(entry.depleted, 'or')} has been available for {entry.after_minutes} minutes, or {when}"
    return f"Fill the stations with {entry.fill_in} {when}.{_tell(entry.notify)}"


def _move_up_sentence(entry: Coverage) -> str:
    if not entry.covered_by:
        return "No move-up is suggested."
    stations = [f"Station {number}" for number in entry.must_cover]
    kept = f" Keep {listed(stations)} covered." if stations else ""
    return (
        f"A first-due area is covered by 1 {entry.covered_by}.{kept} "
        f"No unit moves up with fewer than {entry.fewest_available} available."
    )


def _reserve_sentence(entry: Coverage) -> str:
    if not entry.reserve:
        return "No reserve is kept when giving aid."
    aid = [*(f"in {zone}" for zone in entry.aid_zones), *(f"to {name}" for name in entry.aid_call_types)]
    return f"An answer {listed(aid, 'or')} warns if it leaves less than {entry.reserve} available."


def follow_up_sentence(entry: FollowUp) -> str:
    unless = f", unless the call is in {listed(entry.unless_zones, 'or')}" if entry.unless_zones else ""
    return f"When at least {entry.at_least} are dispatched, add {entry.add} once all are en route{unless}."


def riding_sentence(entry: RidingRule) -> str:
    clauses = [f"{entry.crew} ride {entry.resource or 'any unit'}"]
    if entry.call_types:
        clauses.append(f"on {listed(entry.call_types, 'or')}")
    if entry.zones:
        clauses.append(f"in {listed(entry.zones, 'or')}")
    if entry.first_due_only:
        clauses.append("in its first-due area")
    if entry.at_most:
        clauses.append(f"when no more than {entry.at_most} are dispatched")
    if entry.unless_with:
        clauses.append(f"unless its station also sends {entry.unless_with}")
    sentences = [", ".join(clauses)]
    if entry.leaves:
        sentences.append(f"At least {entry.leaves} must stay")
    if entry.strict:
        sentences.append("Without that many people, the unit is not sent")
    if entry.notify:
        sentences.append(f"Tell {listed(entry.notify)} when fewer than {entry.notify_below} stay")
    return f"{'. '.join(sentences)}."
