"""Who is making a change, and why. Every history row written inside `acting` records both."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from django.contrib.auth.models import User


@dataclass(frozen=True)
class Actor:
    """A person, an API key or the system. The name is stored as text, so it outlives the account."""

    name: str
    user: "User | None" = None

    @classmethod
    def of(cls, user: Any) -> "Actor":
        return cls(user.get_username(), user)


SYSTEM = Actor("Runcards")

_acting: ContextVar[tuple[Actor, str]] = ContextVar("acting", default=(SYSTEM, ""))


@contextmanager
def acting(actor: Actor, reason: str = "") -> Iterator[None]:
    token = _acting.set((actor, reason))
    try:
        yield
    finally:
        _acting.reset(token)


def current_actor_name() -> str:
    return _acting.get()[0].name


def current_user(**kwargs: Any) -> "User | None":
    return _acting.get()[0].user


def current_reason() -> str:
    return _acting.get()[1]
