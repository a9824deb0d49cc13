"""Parts of `answer_json` in words, for the admin and the terminal alike."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from runcards.engine.crews.pool import counted
from runcards.engine.names import listed

UNDERSTOOD = {
    "sites": "Hazard site",
    "site_tags": "Site tags",
    "zones": "Zones",
    "occupancies": "Occupancy",
    "conditions": "Conditions",
    "modes": "Modes",
}


def arrival(seconds: int | None) -> str:
    """Return a time to arrive in words: "2 min 5 s", or "no estimate"."""
    return "no estimate" if seconds is None else f"{seconds // 60} min {seconds % 60} s"


def how_long(span: timedelta) -> str:
    """Return a span in words, to the minute: "1 h 5 min"."""
    hours, minutes = divmod(max(int(span.total_seconds()), 0) // 60, 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def head_count(answer: Mapping[str, Any]) -> str:
    """Return the answer's head count in words, naming any unit whose crew is unknown. Return "" if it is 0."""
    if not answer["head_count"]:
        return ""
    unknown = answer["unknown_crews"]
    people = counted(answer["head_count"], "person", "people")
    return f"{people}, not counting {listed(unknown)} (crew unknown)" if unknown else people


def understood(answer: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Return what the policy made of the call, as labels and values."""
    facts = answer["understood"]
    return [(label, "; ".join(facts[key])) for key, label in UNDERSTOOD.items() if facts[key]]
