"""The part of an impact that is not about cards."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Remark:
    """A change that is not one card turning into another."""

    text: str
    reduces: bool = False
    details: tuple[str, ...] = ()
