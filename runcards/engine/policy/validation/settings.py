"""Validating the dispatch settings."""

from dataclasses import replace

from runcards.engine.conditions.base import UnreadableError
from runcards.engine.conditions.holidays import normalise_holidays
from runcards.engine.document import Ranking, Settings
from runcards.engine.policy.validation.fields import FieldValidator


def settings(reader: FieldValidator, entry: Settings) -> Settings:
    """Return the settings with their holidays normalised, and note their faults."""
    reader.turn_to("settings", entry, "Dispatch settings")
    if entry.ranking == Ranking.RUNNING_ORDER:
        reader.fault("running_order", "Only a zone can rank by running order. Choose proximity or station order.")
    reader.turn_to("settings", entry, "Holidays")
    try:
        return replace(entry, holidays=normalise_holidays(entry.holidays))
    except UnreadableError as error:
        reader.fault("unreadable_holidays", str(error))
        return entry
