from typing import Any, Literal

from django.contrib import admin
from django.utils.html import format_html

Tone = Literal["ok", "info", "warning", "error", "muted"]

ASSUMED_FIELDSET: Any = ("What is assumed", {"fields": ["assumption"], "classes": ["collapse"]})


def badge(text: object, tone: Tone = "muted") -> str:
    return format_html('<span class="badge {}">{}</span>', tone, text)


@admin.display(description="position")
def position(row: Any) -> str:
    return badge("None given", "warning") if row.latitude is None else f"{row.latitude:.4f}, {row.longitude:.4f}"


def position_fieldset(purpose: str) -> Any:
    description = f"{purpose} Use decimal degrees, with west negative: 36.3320 and -94.1185."
    return "Position", {"fields": ["latitude", "longitude"], "description": description}
