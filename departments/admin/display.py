from typing import Literal

from django.utils.html import format_html

Tone = Literal["ok", "info", "warning", "error", "muted"]


def badge(text: object, tone: Tone = "muted") -> str:
    return format_html('<span class="badge {}">{}</span>', tone, text)
