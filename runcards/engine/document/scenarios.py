"""The entry for a saved test call."""

from dataclasses import dataclass

from runcards.engine.document.cards import ResponseType
from runcards.engine.document.entry import Entry, Names


@dataclass(frozen=True, kw_only=True)
class Scenario(Entry):
    """A call, and the card that it must get."""

    name: str
    call_type: str
    # A local time, after a weekday or a date. With only a weekday, no rule that depends on the date matches.
    when: str = "Wed 12:00"
    address: str = ""
    latitude: float | None = None
    longitude: float | None = None
    zones: Names = ()
    occupancy: str = ""
    conditions: Names = ()
    modes: Names = ()
    alarm: int = 1

    expects: str
    # The places must also be in that order.
    in_order: bool = False
    response_type: ResponseType | None = None

    @property
    def key(self) -> str:
        return self.name
