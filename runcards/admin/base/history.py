"""How the history pages and the audit trail word the fields of policy rows that hold mappings or hashes."""

from collections.abc import Mapping
from typing import Any

from departments.trail import register_parts, register_words
from runcards.admin.base.wording import join_names
from runcards.admin.revision.contents import RUNNING_ORDER, TURNOUTS
from runcards.admin.revision.running_orders import RunningOrder
from runcards.admin.revision.turnouts import turnout_words
from runcards.engine.names import ordinal
from runcards.map_words import MAP_FIELDS, map_words


def order_parts(order: RunningOrder) -> dict[str, str]:
    """Return each type's units with their positions. They are codes, which last when names change."""
    return {
        kind: ", ".join(f"{ordinal(position)} {unit}" for position, unit in enumerate(units, 1))
        for kind, units in sorted(order.items())
    }


def exception_parts(unless: Mapping[str, Any]) -> dict[str, str]:
    return {
        field.replace("_", " "): value if isinstance(value, str) else join_names(value)
        for field, value in sorted(unless.items())
    }


register_parts(RUNNING_ORDER, order_parts)
register_parts(TURNOUTS, turnout_words)
register_parts("unless", exception_parts)
for name in MAP_FIELDS:
    register_words(name, map_words)
