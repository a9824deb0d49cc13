"""Which units answer a card, and why."""

from runcards.engine.selection.results import Pick, Selection, Shortfall, Skipped
from runcards.engine.selection.selecting import select, select_from

__all__ = ["Pick", "Selection", "Shortfall", "Skipped", "select", "select_from"]
