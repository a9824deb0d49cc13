"""Whether a closer unit was passed over. An export has no GPS, so it speaks only of units that were in quarters."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from runcards.engine.document import CrewStyle, Ranking
from runcards.engine.fleet import Point, Unit
from runcards.engine.history.records import PastCall, Run
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind
from runcards.engine.selection.ranking import estimate_seconds

# Smaller differences are within the error of a straight-line estimate.
MARGIN_SECONDS = 60
RETURN_SECONDS = 600
# A unit with no call in this time may have been out of service.
SEEN_WITHIN_SECONDS = 12 * 3600


class Whereabouts:
    """Which units were out on calls when, as a history is read in order of time."""

    def __init__(self) -> None:
        # Each unit's recent runs, as start and end. A run with no end could have lasted any time.
        self._runs: dict[Unit, list[tuple[float, float]]] = {}
        self._has_busy_times = False

    def note(self, at: datetime, runs: Iterable[tuple[Run, Unit]]) -> None:
        """Record the runs that these units made on a call that was dispatched `at`."""
        now = at.timestamp()
        for run, unit in runs:
            self._has_busy_times |= run.cleared is not None
            if unit.quarters or unit.station:
                recent = [(start, end) for start, end in self._runs.get(unit, ()) if end > now - RETURN_SECONDS]
                end = now + (run.sent + SEEN_WITHIN_SECONDS if run.cleared is None else run.cleared)
                self._runs[unit] = [*recent, (now + run.sent, end)]

    def closer(
        self,
        policy: Policy,
        past: PastCall,
        point: Point | None,
        order: Sequence[str],
        sent: Sequence[Unit],
        roles: Mapping[str, str],
    ) -> str | None:
        """Return a sentence naming a free unit that was closer than one that was `sent`.

        It is empty if there was none, and None if the history cannot tell. `order` is the zone's station order, and
        `roles` gives the resource that each unit stood for.
        """
        now = past.at.timestamp()
        by_distance = policy.settings.ranking == Ranking.PROXIMITY

        def away(unit: Unit) -> int | None:
            """Return the seconds from its quarters. By station order, each step is just over the margin."""
            if by_distance:
                return estimate_seconds(unit.quarters, point, policy.settings) if point and unit.quarters else None
            return order.index(unit.station) * (MARGIN_SECONDS + 1) if unit.station in order else None

        # One that had just cleared a call could have been anywhere.
        placed = [
            unit for unit in sent if unit.code in roles and away(unit) is not None and not self._is_out(unit, now)
        ]
        if not (placed and self._has_busy_times):
            return None
        for unit in sorted(placed, key=lambda unit: -(away(unit) or 0)):
            types = {code for option in roles[unit.code].split("|") for code in _types(policy, option)}
            rivals = (other for other in self._runs if other.type in types or types & other.also_serves_as)
            times = [(seconds, other.code, other) for other in rivals if (seconds := away(other)) is not None]
            own_seconds = away(unit) or 0
            for seconds, _, other in sorted(rival for rival in times if rival[0] + MARGIN_SECONDS < own_seconds):
                if other not in sent and self._was_free(policy, other, now, sent):
                    lead = f"an estimated {own_seconds - seconds} s closer" if by_distance else "due earlier"
                    return f"{other.code} was free and {lead} than {unit.code}."
        return ""

    def _is_out(self, unit: Unit, now: float) -> bool:
        return any(start - MARGIN_SECONDS <= now < end + RETURN_SECONDS for start, end in self._runs.get(unit, ()))

    def _was_free(self, policy: Policy, unit: Unit, now: float, sent: Sequence[Unit]) -> bool:
        """Return whether the unit was surely in service, in quarters and crewed."""
        is_in_service = any(now - SEEN_WITHIN_SECONDS < start < now for start, _ in self._runs[unit])
        if unit.agency or unit.companion or not is_in_service or self._is_out(unit, now):
            return False
        if policy.standards.style(unit.station) == CrewStyle.DEDICATED:
            return True
        housemates = (other for other in (*self._runs, *sent) if other.station == unit.station)
        return not any(other in sent or self._is_out(other, now) for other in housemates)


def _types(policy: Policy, code: str) -> tuple[str, ...]:
    resource = policy.catalog[code]
    if resource.kind is Kind.TYPE:
        return (code,)
    return resource.types if resource.kind is Kind.GROUP else ()
