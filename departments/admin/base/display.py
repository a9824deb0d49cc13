"""Badges, columns and fieldsets that several admin pages share."""

from typing import Any, Literal

from django.contrib import admin
from django.utils.html import format_html

Tone = Literal["ok", "info", "warning", "error", "muted"]

ASSUMED_FIELDSET: Any = ("What is assumed", {"fields": ["assumption"], "classes": ["collapse"]})


def badge(text: object, tone: Tone = "muted") -> str:
    """Return the HTML of a small coloured label."""
    return format_html('<span class="badge {}">{}</span>', tone, text)


@admin.display(description="position")
def position(row: Any) -> str:
    """Return a row's latitude and longitude, or a warning badge if it has none."""
    return badge("None given", "warning") if row.latitude is None else f"{row.latitude:.4f}, {row.longitude:.4f}"


def position_fieldset(purpose: str) -> Any:
    """Return the fieldset for latitude and longitude, introduced by the sentence `purpose`."""
    description = f"{purpose} Use decimal degrees, with west negative: 36.3320 and -94.1185."
    return "Position", {"fields": ["latitude", "longitude"], "description": description}
