"""Parts of `answer_json` in words, for the admin and the terminal alike."""

from collections.abc import Mapping
from typing import Any

UNDERSTOOD = {
    "sites": "Hazard site",
    "site_tags": "Site tags",
    "zones": "Zones",
    "occupancies": "Occupancy",
    "conditions": "Conditions",
    "modes": "Modes",
}


def arrival(seconds: int | None) -> str:
    return "no estimate" if seconds is None else f"{seconds // 60} min {seconds % 60} s"


def understood(answer: Mapping[str, Any]) -> list[tuple[str, str]]:
    """What the policy made of the call, as labels and values."""
    facts = answer["understood"]
    return [(label, "; ".join(facts[key])) for key, label in UNDERSTOOD.items() if facts[key]]
