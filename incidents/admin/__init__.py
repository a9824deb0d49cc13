"""The admin's Dispatch pages. Importing a module adds its pages to the site."""

from incidents.admin import (
    board,
    closures,
    fill_ins,
    history,
    incidents,
    map,
    modes,
    notifications,
    planning,
    try_call,
    webhooks,
)

__all__ = [
    "board",
    "closures",
    "fill_ins",
    "history",
    "incidents",
    "map",
    "modes",
    "notifications",
    "planning",
    "try_call",
    "webhooks",
]
