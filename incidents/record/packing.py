"""The stored form of a decision's parts: canonical JSON, compressed."""

import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from runcards.engine.calls import Call, OpenIncident
from runcards.engine.document import Settings
from runcards.engine.fleet import Unit, UnitState
from runcards.engine.ledger import Event, Ledger
from runcards.engine.selection.ranking import fresh_fix, seconds_to_return
from runcards.engine.streets.closures import Closure
from runcards.engine.warnings import with_codes

# The first byte of what is stored.
FORMAT = 1
# What most records hold, so that none has to spell it out. Stored records need these very bytes: never edit them.
PRIMER = (
    b'{"call":{"call_type":"","at":"","address":"","point":null,"zones":[],"conditions":[],"modes":[],"occupancy":"",'
    b'"alarm":1,"units":null},"progress":null,"states":{"":{"status":"dispatched","fix":null,"fixed_at":null,"crew":3,'
    b'"incident":"","withheld":""}},"warnings":[]}{"now":"","assigned":{},"present":{},"dues":{},"places":null,"why":"",'
    b'{"revision":{"number":1,"sha256":""},"call_type":"","alarm":1,"response_type":"emergency","assignment":"1 engine '
    b'company, 1 ladder company, 1 medic unit and 1 battalion chief","requirements":[{"resource":"E","count":1,'
    b'"optional":false}],"units":[{"unit":"E1","fills":"E","due":1,"crew":3,"ems_only":false,"eta_seconds":null,'
    b'"ranked_by":"station","substitute_for":null,"agency":null,"carries":[],"reason":"First due Second due '
    b"Third due ; "
    b" min  s away, ranked by an estimate from its station GPS position CAD's arrival time the department's station "
    b'order."}],"head_count":3,"unknown_crews":[],"shortfalls":[],"skipped":[{"unit":"","reason":"Committed to '
    b'incident "}],"surplus":[],"notify":[],"notes":[],"understood":{"sites":[],"site_tags":[],"zones":[],'
    b'"occupancies":[],'
    b'"conditions":[],"modes":[]},"trace":[{"rule":null,"applied":true,"text":"Class "}],"warnings":[]}'
)

adapter = cache(TypeAdapter)


@dataclass(frozen=True, kw_only=True)
class DecisionInputs:
    """What the engine had for one decision, besides the policy, the fleet and the staffing."""

    call: Call
    progress: OpenIncident | None = None
    # A unit that is left out was in quarters.
    states: Mapping[str, UnitState] = field(default_factory=dict)
    # About the request itself.
    warnings: tuple[str, ...] = ()
    warning_codes: tuple[str, ...] = ()
    # What happened, and the incident before it. The earliest decisions have neither, and replay from `progress`.
    event: Annotated[Event, Field(discriminator="kind")] | None = None
    ledger: Ledger | None = None
    closures: tuple[Closure, ...] = ()

    @property
    def coded_warnings(self) -> list[str]:
        return with_codes(self.warnings, self.warning_codes)


def states_to_store(
    states: Mapping[str, UnitState], settings: Settings, now: datetime, units: Sequence[Unit] = ()
) -> dict[str, UnitState]:
    """Return the states to store: without the GPS fixes that the engine ignores, or units simply in quarters."""
    quarters = {unit.code: unit.quarters for unit in units}

    def matters(code: str, state: UnitState) -> bool:
        station = quarters.get(code)
        is_returning = station is not None and seconds_to_return(state, station, now, settings) > 0
        return bool(fresh_fix(state, now, settings) or state.post or is_returning)

    kept = {
        code: state if matters(code, state) else replace(state, fix=None, fixed_at=None)
        for code, state in states.items()
    }
    return {code: state for code, state in kept.items() if state != UnitState()}


def to_plain(value: Any, kind: Any) -> Any:
    """Return a value of this type as JSON-ready lists, dicts and scalars."""
    return adapter(kind).dump_python(value, mode="json")


def pack(data: Any) -> bytes:
    """Return JSON-ready data as it is stored: the format's byte, then the compressed JSON."""
    packer = zlib.compressobj(zdict=PRIMER)
    return bytes([FORMAT]) + packer.compress(canonical(data)) + packer.flush()


def unpack(packed: bytes | memoryview) -> Any:
    """Return the data that was packed. Raises ValueError if a newer Runcards wrote it."""
    if packed[0] > FORMAT:
        raise ValueError(f"This record has format {packed[0]}, which needs a newer Runcards.")
    return json.loads(zlib.decompressobj(zdict=PRIMER).decompress(packed[1:]))


def unpack_or_none(packed: bytes | memoryview) -> Any:
    """Return the data that was packed, or None if it is damaged, so that a page can still say so."""
    try:
        return unpack(packed)
    except (ValueError, IndexError, zlib.error):
        return None


def canonical(data: Any) -> bytes:
    """Return the data as JSON with no spaces. Keys stay in their order."""
    return json.dumps(data, separators=(",", ":")).encode()
