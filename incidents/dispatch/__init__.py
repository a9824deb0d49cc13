"""What happens to an incident. Each step takes the department's lock, asks the engine, and commits with its record."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def forwarding(module: str, *names: str) -> Callable[[str], Any]:
    """A module's `__getattr__`, which finds these released names in `forwards`."""

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module("incidents.dispatch.forwards"), name)

    return find
