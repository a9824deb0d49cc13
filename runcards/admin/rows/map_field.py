"""The form field for one of a revision's maps."""

from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.safestring import SafeString

from runcards.map_words import map_words


class MapWidget(forms.Widget):
    """Shows a map in words, with a link to import one and a box to tick to remove it."""

    def __init__(self, sha256: str, import_url: str) -> None:
        super().__init__()
        self.sha256 = sha256
        self.import_url = import_url

    def value_from_datadict(self, data: Any, files: Any, name: str) -> bool:
        return f"{name}-remove" in data

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def id_for_label(self, id_: str) -> str:
        """Return no id, so that a click on the field's label does not tick Remove."""
        return ""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        if not self.sha256:
            return format_html('<div class="stored-map">None <a href="{}">Import</a></div>', self.import_url)
        return format_html(
            '<div class="stored-map">{} <a href="{}">Import another</a> <label>{} Remove</label></div>',
            map_words(self.sha256),
            self.import_url,
            forms.CheckboxInput().render(f"{name}-remove", value is True, attrs, renderer),
        )


class MapField(forms.Field):
    """Keeps the hash that a row has, or blanks it. No hash is ever read from the request."""

    def __init__(self, sha256: str, import_url: str, **options: Any) -> None:
        super().__init__(widget=MapWidget(sha256, import_url), required=False, **options)
        self.sha256 = sha256

    def to_python(self, is_removed: Any) -> str:
        return "" if is_removed else self.sha256
