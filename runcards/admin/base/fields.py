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
from runcards.admin.revision.contents import Contents
from runcards.engine.names import listed
from runcards.engine.policy.zones import BoundaryError


class EchoInput(forms.TextInput):
    """A text box with its meaning in words below it, which a script updates as the user types."""

    class Media:
        js = ["runcards/echo.js"]

    def __init__(self, read: Callable[[str], tuple[bool, str]], attrs: dict[str, Any]) -> None:
        super().__init__({"class": "notation", "autocomplete": "off", "spellcheck": "false", **attrs})
        self.read = read

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        understood, words = self.read(value or "")
        # A field error has the cause already.
        has_field_error = not understood and (attrs or {}).get("aria-invalid")
        return format_html(
            '<span class="echo">{}<output class="{}">{}</output></span>',
            super().render(name, value, attrs, renderer),
            "" if understood else "unreadable",
            "" if has_field_error else words,
        )


def add_live_preview(field: Any, contents: Contents, kind: str) -> None:
    """Make a text field refuse what cannot be read as `kind`, and show back what can."""
    read = partial(contents.read, kind)

    def validate(text: str) -> None:
        understood, cause = read(text)
        if not understood:
            raise ValidationError(cause)

    url = f"{reverse('admin:runcards_revision_preview', args=[contents.revision.pk])}?{urlencode({'kind': kind})}"
    field.widget = EchoInput(read, {"data-preview": url, "maxlength": field.max_length})
    field.validators = [*field.validators, validate]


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
