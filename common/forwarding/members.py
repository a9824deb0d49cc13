"""Keeps released attributes, methods and keyword arguments working after they are renamed."""

from collections.abc import Callable
from functools import reduce, wraps
from inspect import isclass, ismethod
from types import ModuleType
from typing import Any


def forward_member(module: ModuleType, path: str, new: str) -> None:
    """Make the last name in `path` another name for `new`.

    The path is "Class.attribute", "function.argument" or "Class.method.argument".
    """
    *outer, name, old = path.split(".")
    holder = reduce(getattr, outer, module)
    owner = getattr(holder, name)
    if isclass(owner):
        _forward_attribute(owner, old, new)
    elif ismethod(owner):
        setattr(holder, name, classmethod(_accepting(owner.__func__, old, new)))
    else:
        setattr(holder, name, _accepting(owner, old, new))


def _forward_attribute(owner: Any, old: str, new: str) -> None:
    setattr(owner, old, property(lambda self: getattr(self, new), lambda self, value: setattr(self, new, value)))
    if new in getattr(owner, "__dataclass_fields__", ()):
        owner.__init__ = _accepting(owner.__init__, old, new)


def _accepting(function: Callable[..., Any], old: str, new: str) -> Callable[..., Any]:
    """Return the function, taking the keyword `old` as `new`."""

    @wraps(function)
    def forwarding(*args: Any, **kwargs: Any) -> Any:
        if old in kwargs:
            kwargs[new] = kwargs.pop(old)
        return function(*args, **kwargs)

    return forwarding
