"""The stored form of a decision's parts: canonical JSON, compressed."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from runcards.engine.calls import Call, Progress
from runcards.engine.fleet import UnitState

# The first byte of what is stored.
FORMAT = 1

adapter = cache(TypeAdapter)


@dataclass(frozen=True, kw_only=True)
class Given:
    """What the engine had for one decision, besides the policy, the fleet and the staffing."""

    call: Call
    progress: Progress | None = None
    # A unit that is left out was in quarters.
    states: Mapping[str, UnitState] = field(default_factory=dict)
    # About the request itself.
    warnings: tuple[str, ...] = ()


def plain(value: Any, kind: Any) -> Any:
    return adapter(kind).dump_python(value, mode="json")


def pack(data: Any) -> bytes:
    return bytes([FORMAT]) + zlib.compress(canonical(data))


def unpack(packed: bytes | memoryview) -> Any:
    if packed[0] > FORMAT:
        raise ValueError(f"This record has format {packed[0]}, which needs a newer Runcards.")
    return json.loads(zlib.decompress(packed[1:]))


def canonical(data: Any) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode()
