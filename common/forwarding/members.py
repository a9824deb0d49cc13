"""Keeps a class's released attributes, methods and dataclass fields working after they are renamed."""

from functools import wraps
from typing import Any


def forward_member(owner: Any, old: str, new: str) -> None:
    """Make `old` another name for `new` on instances of the class, and in its constructor if `new` is a field."""
    setattr(owner, old, property(lambda self: getattr(self, new), lambda self, value: setattr(self, new, value)))
    if new not in getattr(owner, "__dataclass_fields__", ()):
        return
    initialise = owner.__init__

    @wraps(initialise)
    def accepting_old_name(self: Any, *args: Any, **kwargs: Any) -> None:
        if old in kwargs:
            kwargs[new] = kwargs.pop(old)
        initialise(self, *args, **kwargs)

    owner.__init__ = accepting_old_name
