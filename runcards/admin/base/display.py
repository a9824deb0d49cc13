"""Formatting stored values for lists, and for the pages of rows that cannot be edited."""

from collections.abc import Iterable
from datetime import time
from functools import cache
from typing import Any

from django.contrib import admin
from django.db.models import TimeField
from django.utils.html import format_html, format_html_join

from common.fields import NamesField, NumbersField
from departments.roles import RolesField
from runcards.admin.base.boundaries import boundary_svg
from runcards.admin.base.fields import LINE_WRITERS
from runcards.admin.base.wording import join_names, role_labels
from runcards.admin.revision.contents import contents_of, text_kinds
from runcards.map_words import MAP_FIELDS, map_words
from runcards.rows import section_of


@cache
def column_for(model: Any, name: Any) -> Any:
    """Return a display function for a field whose stored form is hard to read, or else its name for Django to show."""
    field = next((field for field in model._meta.fields if field.name == name), None)
    kind = text_kinds(section_of(model).entry).get(name)
    if field is None or not (
        kind
        or name in ("boundary", *LINE_WRITERS, *MAP_FIELDS)
        or isinstance(field, NamesField | NumbersField | TimeField)
    ):
        return name

    @admin.display(description=field.verbose_name)
    def column(row: Any) -> str:
        if not (value := getattr(row, name)):
            return "—"
        if kind:
            return _with_words(value, *contents_of(row.revision).read(kind, value))
        if name in LINE_WRITERS:
            return as_lines(contents_of(row.revision).mapping_words(name, value))
        if name in MAP_FIELDS:
            return map_words(value)
        if isinstance(value, time):
            return f"{value:%H:%M}"
        if isinstance(field, RolesField):
            return ", ".join(role_labels(value))
        if isinstance(value, list):
            return join_names(list(map(str, value)))
        return boundary_svg(value) or "Cannot be read"

    column.__name__ = f"shown_{name}"
    return column


def as_lines(lines: Iterable[str]) -> str:
    return format_html_join("", '<div class="line">{}</div>', ((line,) for line in lines))


def _with_words(text: str, understood: bool, words: str) -> str:
    template = '<span class="echo"><code>{}</code><span class="{}">{}</span></span>'
    return format_html(template, text, "" if understood else "unreadable", "" if words == text else words)


@admin.display(description="assumed", ordering="assumption")
def assumption_badge(row: Any) -> str:
    """Return a badge that unfolds to the row's assumption, or "" if it has none."""
    if not row.assumption:
        return ""
    template = '<details class="assumed"><summary class="badge warning">Assumed</summary>{}</details>'
    return format_html(template, row.assumption)


class ReadOnlyDisplayMixin:
    """A mixin for a page or an inline that formats read-only fields, whose lists Django would show as JSON."""

    model: Any
    has_change_permission: Any

    def get_fieldsets(self, request: Any, obj: Any = None) -> Any:
        fieldsets = super().get_fieldsets(request, obj)  # type: ignore[misc]
        if obj is None or self.has_change_permission(request, obj):
            return fieldsets
        return [
            (title, {**options, "fields": [column_for(self.model, name) for name in options["fields"]]})
            for title, options in fieldsets
        ]

    def get_readonly_fields(self, request: Any, obj: Any = None) -> Any:
        names = super().get_readonly_fields(request, obj)  # type: ignore[misc]
        if obj is None or self.has_change_permission(request, obj):
            return names
        columns = (column_for(self.model, field.name) for field in self.model._meta.fields)
        return [*names, *filter(callable, columns)]
