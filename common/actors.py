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
        """Return the actor for a signed-in user."""
        return cls(user.get_username(), user)


SYSTEM = Actor("Runcards")

_acting: ContextVar[tuple[Actor, str]] = ContextVar("acting", default=(SYSTEM, ""))


@contextmanager
def acting(actor: Actor, reason: str = "") -> Iterator[None]:
    """Attribute every history row written inside the block to this actor and reason."""
    token = _acting.set((actor, reason))
    try:
        yield
    finally:
        _acting.reset(token)


def current_actor_name() -> str:
    return _acting.get()[0].name


def current_user(**kwargs: Any) -> "User | None":
    """Return the acting user, if the actor is a person. The arguments are django-simple-history's, and unused."""
    return _acting.get()[0].user


def current_reason() -> str:
    return _acting.get()[1]
