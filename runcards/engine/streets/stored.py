"""Map data as columns of numbers, and the bytes that are stored under its hash."""

import hashlib
import json
import zlib
from collections.abc import Callable, Mapping, Sequence
from threading import RLock
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

FORMAT = 1
# Positions are whole millionths of a degree, about 11 cm. Points that round alike are one point.
PER_DEGREE = 1_000_000

Index = TypeVar("Index")


class MapError(ValueError):
    """A map is missing or damaged, or needs a newer Runcards."""


class MapData:
    """Columns of 32-bit numbers that never change, and the `texts` that some of them number. Text 0 is blank."""

    kind: ClassVar[str]

    def __init__(self, columns: Mapping[str, NDArray[np.int32]], texts: Sequence[str]) -> None:
        self.columns = columns
        self.texts = texts
        self._indexes: dict[Callable[..., Any], Any] = {}
        self._lock = RLock()

    def derived(self, build: Callable[[Self], Index]) -> Index:
        """Return `build(self)`, which is worked out once and shared by every revision that has this map."""
        if build not in self._indexes:
            with self._lock:
                if build not in self._indexes:
                    self._indexes[build] = build(self)
        return self._indexes[build]

    @property
    def size(self) -> int:
        """Return the number of bytes in its columns."""
        return sum(column.nbytes for column in self.columns.values())

    def pack(self) -> tuple[str, bytes]:
        """Return its hash and its stored form: a line of JSON and then the columns, compressed.

        The hash is taken before compression, so it does not depend on zlib's version.
        """
        shapes = {name: column.shape for name, column in self.columns.items()}
        header = {"format": FORMAT, "kind": self.kind, "columns": shapes, "texts": list(self.texts)}
        parts = [np.ascontiguousarray(column, dtype="<i4").tobytes() for column in self.columns.values()]
        plain = b"".join([json.dumps(header, separators=(",", ":")).encode(), b"\n", *parts])
        return hashlib.sha256(plain).hexdigest(), zlib.compress(plain, 6)


def unpack_map(packed: bytes, sha256: str, kinds: Sequence[type[MapData]]) -> MapData:
    """Return stored map data as whichever of `kinds` it is. Raises MapError unless it matches its hash."""
    damaged = MapError(f"The map {sha256} no longer matches its hash.")
    try:
        plain = zlib.decompress(packed)
    except zlib.error as error:
        raise damaged from error
    if hashlib.sha256(plain).hexdigest() != sha256:
        raise damaged
    offset = plain.index(b"\n") + 1
    header = json.loads(plain[:offset])
    if header["format"] > FORMAT:
        raise MapError(f"This map has format {header['format']}, which needs a newer Runcards.")
    columns = {}
    for name, shape in header["columns"].items():
        # Copied, since the header leaves them unaligned.
        column = np.frombuffer(plain, "<i4", int(np.prod(shape)), offset).astype(np.int32).reshape(shape)
        columns[name] = column
        offset += column.nbytes
    return {kind.kind: kind for kind in kinds}[header["kind"]](columns, header["texts"])


class TextNumbers(dict[str, int]):
    """Gives each text a number as it is first looked up. `list()` of it is the `texts` of map data."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, text: str) -> int:
        self[text] = len(self)
        return self[text]
