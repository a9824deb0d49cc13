"""What can happen to an incident. Decisions store these, so a released `kind` or field keeps its name and meaning."""

from dataclasses import dataclass
from typing import Literal

from runcards.engine.cards.lookup import Strike
from runcards.engine.fleet import Point, Status


@dataclass(frozen=True, kw_only=True)
class Open:
    """The first dispatch. For a `past` call the units offered are those that went."""

    kind: Literal["open"] = "open"
    cad_id: str
    priority: int | None = None
    past: bool = False


@dataclass(frozen=True, kw_only=True)
class Adopt:
    """Fit the places of an incident that was stored with no ledger to its card. It sends and reopens nothing."""

    kind: Literal["adopt"] = "adopt"


@dataclass(frozen=True, kw_only=True)
class Correct:
    """CAD knows more about the call. None leaves a fact as it is."""

    kind: Literal["correct"] = "correct"
    call_type: str | None = None
    address: str | None = None
    point: Point | None = None
    zones: tuple[str, ...] | None = None
    conditions: tuple[str, ...] | None = None
    occupancy: str | None = None
    alarm: int | None = None
    # Takes the place of the number, as in `Call`.
    alarm_name: str = ""
    priority: int | None = None
    by_officer: bool = False


@dataclass(frozen=True, kw_only=True)
class StrikeAlarm:
    """Command strikes a greater alarm, or strikes again one that has waived places."""

    kind: Literal["strike_alarm"] = "strike_alarm"
    alarm: int


@dataclass(frozen=True, kw_only=True)
class CancelAlarm:
    """An officer cancels this alarm and every one above it."""

    kind: Literal["cancel_alarm"] = "cancel_alarm"
    alarm: int
    officer: str


@dataclass(frozen=True, kw_only=True)
class Request:
    """Resources to add, or a class to upgrade to."""

    kind: Literal["request"] = "request"
    asked: Strike
    label: str


@dataclass(frozen=True, kw_only=True)
class Fill:
    """The dispatcher asks for units for the incident's open places."""

    kind: Literal["fill"] = "fill"


@dataclass(frozen=True, kw_only=True)
class SelfAssign:
    """A unit takes the place of one that was sent. With no `replaces`, that is the last due that it can stand for."""

    kind: Literal["self_assign"] = "self_assign"
    unit: str
    replaces: str = ""


@dataclass(frozen=True, kw_only=True)
class Divert:
    """An officer brings a unit here, which has just departed from `source`."""

    kind: Literal["divert"] = "divert"
    unit: str
    crew: int | None = None
    source: str


@dataclass(frozen=True, kw_only=True)
class Deviate:
    """An officer adds or releases units by name, whatever the card says."""

    kind: Literal["deviate"] = "deviate"
    add: tuple[str, ...] = ()
    release: tuple[str, ...] = ()
    officer: str


@dataclass(frozen=True, kw_only=True)
class Reduce:
    """An officer releases every unit. One continues without lights and siren, and is available."""

    kind: Literal["reduce"] = "reduce"
    continuing: str = ""
    officer: str


@dataclass(frozen=True, kw_only=True)
class AddExtra:
    """A unit of the first-due station responds too, without being committed."""

    kind: Literal["add_extra"] = "add_extra"
    unit: str


@dataclass(frozen=True, kw_only=True)
class Close:
    """The incident ends, and its units are released."""

    kind: Literal["close"] = "close"


@dataclass(frozen=True, kw_only=True)
class Report:
    """CAD gives the status of a unit that is on the incident, or continues to it."""

    kind: Literal["report"] = "report"
    unit: str
    status: Status


@dataclass(frozen=True, kw_only=True)
class Join:
    """CAD reports a unit en route to the incident or on scene, which was not sent to it."""

    kind: Literal["join"] = "join"
    unit: str
    status: Status
    crew: int | None = None
    # The call that it came from, in words.
    source: str = ""


@dataclass(frozen=True, kw_only=True)
class Depart:
    """A unit goes to another call. `why` follows its code: "was diverted to Incident 7"."""

    kind: Literal["depart"] = "depart"
    unit: str
    why: str


@dataclass(frozen=True, kw_only=True)
class Silence:
    """A unit has not gone en route in the time that the policy allows."""

    kind: Literal["silence"] = "silence"
    unit: str


@dataclass(frozen=True, kw_only=True)
class FollowUp:
    """A follow-up rule adds its units, now that the first alarm is en route."""

    kind: Literal["follow_up"] = "follow_up"
    rule: str


Event = (
    Open
    | Adopt
    | Correct
    | StrikeAlarm
    | CancelAlarm
    | Request
    | Fill
    | SelfAssign
    | Divert
    | Deviate
    | Reduce
    | AddExtra
    | Close
    | Report
    | Join
    | Depart
    | Silence
    | FollowUp
)
