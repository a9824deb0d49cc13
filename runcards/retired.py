"""Released names that Runcards no longer uses, kept so that programs which import them still work."""

from collections.abc import Callable, Hashable, Iterator, Mapping

from runcards.engine.addresses.address import unspaced
from runcards.engine.addresses.parsing import street_names
from runcards.engine.addresses.tokens import AddressLine
from runcards.engine.crews import Crewing
from runcards.engine.fleet import UnitState
from runcards.engine.selection.solving.candidates import CandidateIndex

MAX_UNITS_KEPT = 4000


class LineUps:
    """What was a cache of ranked units by location. It now keeps nothing."""

    def __init__(self, states: Mapping[str, UnitState]) -> None:
        self.states = dict(states)
        self.has_fixes = any(state.fix for state in states.values())

    def to(self, place: Hashable, line_up: Callable[[], CandidateIndex]) -> CandidateIndex:
        return line_up()


def line_ups(crewing: Crewing, states: Mapping[str, UnitState]) -> LineUps:
    return LineUps(states)


def street_spans(line: AddressLine) -> Iterator[tuple[str, int, int]]:
    """Yield each run of words that could be the street's name: the name unspaced, its start and its end."""
    return ((unspaced(name), start, end) for name, start, end in street_names(line))
