"""Validating the dispatch settings."""

from dataclasses import replace

from runcards.engine.conditions.base import UnreadableError
from runcards.engine.conditions.holidays import normalise_holidays
from runcards.engine.document import Ranking, Settings
from runcards.engine.policy.validation.fields import FieldValidator

# Each figure's name in a message, and its least and greatest values.
LIMITS = {
    "travel_start_seconds": ("The seconds to get up to speed", 0, 600),
    "seconds_per_mile": ("The seconds per mile", 10, 1200),
    "detour_factor": ("The detour factor", 1, 5),
}


def settings(reader: FieldValidator, entry: Settings) -> Settings:
    """Return the settings with their holidays normalised, and note their faults."""
    reader.turn_to("settings", entry, "Dispatch settings")
    if entry.ranking == Ranking.RUNNING_ORDER:
        reader.fault("running_order", "Only a zone can rank by running order. Choose proximity or station order.")
    for name, (words, least, greatest) in LIMITS.items():
        if not least <= getattr(entry, name) <= greatest:
            reader.fault("out_of_range", f"{words} must be from {least} to {greatest:,}.")
    reader.turn_to("settings", entry, "Holidays")
    try:
        return replace(entry, holidays=normalise_holidays(entry.holidays))
    except UnreadableError as error:
        reader.fault("unreadable_holidays", str(error))
        return entry
