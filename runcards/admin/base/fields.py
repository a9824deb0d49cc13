"""Form fields that check what was typed, and show it back."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.html import format_html

from runcards.admin.base.boundaries import as_wkt, boundary_svg
from runcards.admin.revision.contents import CAUTION, CELL, RUNNING_ORDER, TURNOUTS, UNITS, Contents
from runcards.admin.revision.running_orders import order_lines
from runcards.admin.revision.turnouts import turnout_lines
from runcards.engine.conditions.base import UnreadableError
from runcards.engine.names import listed
from runcards.engine.policy.zones import BoundaryError

# An error that names this page of the manual gets a button that opens the admin's own summary of it.
LIMITS_PAGE = "Rules that cannot be written"
LINE_WRITERS: dict[str, Callable[[Any], str]] = {RUNNING_ORDER: order_lines, TURNOUTS: turnout_lines}


class Echo(forms.Widget):
    """A box with its meaning in words below it, which a script updates as the user types.

    Its buttons open the panels in includes/card_help.html.
    """

    class Media:
        js = ["runcards/echo.js"]

    def __init__(self, read: Callable[[str], tuple[bool, str]], attrs: dict[str, Any], is_card: bool = False) -> None:
        super().__init__({"class": "notation", "autocomplete": "off", "spellcheck": "false", **attrs})
        self.read = read
        self.is_card = is_card

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        understood, words = self.read(value or "")
        # A field error has the cause already.
        has_field_error = not understood and (attrs or {}).get("aria-invalid")
        tone = "doubtful" if f"\n{CAUTION}" in words else ""
        button = '<button type="button" class="as-link" popovertarget="{}"{}>{}</button>'
        return format_html(
            '<span class="echo">{}<output class="{}">{}</output>{}{}</span>',
            super().render(name, value, attrs, renderer),
            tone if understood else "unreadable",
            "" if has_field_error else words,
            format_html(button, "card-limits", "" if LIMITS_PAGE in words else " hidden", LIMITS_PAGE),
            format_html(button, "card-help", "", "How to write a card") if self.is_card else "",
        )


class EchoInput(Echo, forms.TextInput):
    pass


class EchoLines(Echo, forms.Textarea):
    pass


def add_live_preview(field: Any, contents: Contents, kind: str) -> None:
    """Make a text field refuse what cannot be read as `kind`, and show back what can."""
    read = partial(contents.read, kind)

    def validate(text: str) -> None:
        understood, cause = read(text)
        if not understood:
            raise ValidationError(cause)

    attrs = {"data-preview": _preview_url(contents, kind), "maxlength": field.max_length}
    field.widget = EchoInput(read, attrs, is_card=kind in (CELL, UNITS))
    field.validators = [*field.validators, validate]


def _preview_url(contents: Contents, kind: str) -> str:
    return f"{reverse('admin:runcards_revision_preview', args=[contents.revision.pk])}?{urlencode({'kind': kind})}"


class LinesField(forms.CharField):
    """A running order or turnout times, typed one type or span of hours to a line, and shown back in words."""

    def __init__(self, contents: Contents, kind: str, **options: Any) -> None:
        attrs = {"data-preview": _preview_url(contents, kind), "rows": 4}
        super().__init__(widget=EchoLines(partial(contents.read, kind), attrs), **options)
        self.contents = contents
        self.kind = kind

    def prepare_value(self, value: Any) -> Any:
        return LINE_WRITERS[self.kind](value) if isinstance(value, dict) else value

    def clean(self, value: Any) -> Any:
        try:
            return self.contents.mapping(self.kind, super().clean(value))
        except UnreadableError as error:
            raise ValidationError(str(error)) from error

    def has_changed(self, initial: Any, data: Any) -> bool:
        return (self.prepare_value(initial) or "").splitlines() != (data or "").strip().splitlines()


class StationOrderField(forms.CharField):
    """Station numbers typed in order in one box. Each must be one of the department's, and be listed once."""

    widget = forms.TextInput(attrs={"class": "vTextField"})

    def __init__(self, stations: list[str], *, help_text: str, **options: Any) -> None:
        known = f"Your stations are {listed(stations)}." if stations else "The department has no stations yet."
        super().__init__(help_text=f"{help_text} Separate them with commas. {known}", **options)
        self.stations = {number.upper(): number for number in stations}

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        typed = re.findall(r"[^\s,;]+", super().to_python(self.prepare_value(value)) or "")
        return [self.stations.get(number.upper(), number) for number in typed]

    def validate(self, value: Any) -> None:
        for index, number in enumerate(value):
            if number.upper() not in self.stations:
                raise ValidationError(f"The department has no station “{number[:40]}”.")
            if number in value[:index]:
                raise ValidationError(f"Station {number} is listed twice.")


class BoundaryInput(forms.Textarea):
    """A text area with a drawing of its boundary beside it."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        box = super().render(name, value, attrs, renderer)
        return format_html('<span class="with-boundary">{}{}</span>', box, boundary_svg(value or ""))


class BoundaryField(forms.CharField):
    """A boundary pasted as GeoJSON or WKT, and cleaned to WKT."""

    widget = BoundaryInput(attrs={"rows": 6, "spellcheck": "false"})

    def __init__(self, *, help_text: str, **options: Any) -> None:
        super().__init__(help_text=f"Paste GeoJSON or WKT, in degrees. {help_text}", **options)

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        try:
            return as_wkt(text) if text else ""
        except BoundaryError as error:
            raise ValidationError(str(error)) from error
