"""Arithmetic on a card's requirements: adding, upgrading, including and removing."""

from runcards.engine.requirements.comparing import shared_place
from runcards.engine.requirements.counting import (
    Requirements,
    arranged,
    as_decided,
    at_scene,
    choice_of,
    first_choices,
    in_order,
    one_by_one,
    tally,
    tally_key,
    total,
)
from runcards.engine.requirements.including import include, include_in_order
from runcards.engine.requirements.removing import remove
from runcards.engine.requirements.upgrading import omitted, upgrade, upgrade_in_order

__all__ = [
    "Requirements",
    "arranged",
    "as_decided",
    "at_scene",
    "choice_of",
    "first_choices",
    "in_order",
    "include",
    "include_in_order",
    "omitted",
    "one_by_one",
    "remove",
    "shared_place",
    "tally",
    "tally_key",
    "total",
    "upgrade",
    "upgrade_in_order",
]
