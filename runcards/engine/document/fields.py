"""Walking any `Document` by its dataclass fields, so that a new section or field needs no code of its own."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from typing import Any, TypeVar, get_args, get_type_hints

from runcards.engine.document import Zone
from runcards.engine.names import name_key

T = TypeVar("T")


def _once_for_each_kind(function: Callable[[type], T]) -> Callable[[type], T]:
    """Cache a function of a class. With plain `cache`, mypy does not know that a class is hashable."""
    return cache(function)


@_once_for_each_kind
def parts_of(kind: type) -> tuple[str, ...]:
    """Return the names of the fields that hold an entry, or a list of them."""
    hints = get_type_hints(kind)
    return tuple(
        field.name
        for field in fields(kind)
        if any(map(is_dataclass, get_args(hints[field.name]) or [hints[field.name]]))
    )


@_once_for_each_kind
def values_of(kind: type) -> tuple[str, ...]:
    """Return the names of the fields that hold plain values, with `note` and `assumption` last."""
    names = (field.name for field in fields(kind) if field.name not in parts_of(kind))
    return tuple(sorted(names, key=lambda name: name in ("note", "assumption")))


@_once_for_each_kind
def naming_field(kind: type) -> str:
    """Return the first required field, which is a name, a code or a number. Settings have none, and give ""."""
    required = (field.name for field in fields(kind) if field.default is field.default_factory is MISSING)
    return next(required, "")


def key_of(entry: Any) -> str:
    """Return an entry's key. A nested entry has none of its own, and goes by its label, level or unit."""
    name = naming_field(type(entry))
    return getattr(entry, "key", "") or (str(getattr(entry, name)) if name else "")


def keyed(held: Any) -> dict[str, Any]:
    """Return the entry or entries of one part by key, in order. A repeat, as of an alias, is kept with a suffix."""
    entries: dict[str, Any] = {}
    repeats: Counter[str] = Counter()
    for entry in held if isinstance(held, tuple) else (held,):
        key = key_of(entry)
        entries[f"{key}\0{repeats[key]}" if repeats[key] else key] = entry
        repeats[key] += 1
    return entries


def rankings(entries: Iterable[Any]) -> dict[str, list[str]]:
    """Return the zones of each layer, the one that wins first. Other entries have no ranking, and are skipped."""
    spelled: dict[str, str] = {}
    layers: dict[str, list[str]] = {}
    for entry in entries:
        if isinstance(entry, Zone):
            layers.setdefault(spelled.setdefault(name_key(entry.layer), entry.layer), []).append(entry.key)
    return layers
