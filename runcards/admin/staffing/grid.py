"""The staffing matrix as a form: units down, tiers across, and one spare column for a new tier."""

import json
from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import BadRequest
from pydantic import TypeAdapter, ValidationError

from departments.admin.base.forms import REASON, reason_field
from runcards.department_file.shape import Fleet
from runcards.models import Tier
from runcards.models.standards import MAX_CREW_SIZE
from runcards.staffing_matrix import Matrix

NEW = "new"
_MATRIX = TypeAdapter(Matrix)


def posted_matrix(data: Any) -> Matrix:
    """Return the matrix that the posted page was showing. Raises BadRequest if the form does not say."""
    try:
        return _MATRIX.validate_json(data.get("seen", ""))
    except ValidationError as error:
        raise BadRequest("The form does not say which matrix it was showing.") from error


def stations_of(fleet: Fleet, matrix: Matrix, *, only_listed: bool) -> dict[str, dict[str, str]]:
    """Return the grid's units as names by code, under a heading for each station.

    A unit in the matrix always has a row, even if it has left the fleet. Unless `only_listed`, so does each of the
    department's own units that is not retired.
    """
    listed = dict.fromkeys(unit for crews in matrix.values() for unit in crews)
    groups: dict[str, dict[str, str]] = {f"Station {station.number}": {} for station in fleet.stations}
    for unit in fleet.units:
        if unit.code in listed or not (only_listed or unit.retired or unit.agency):
            name = f"{unit.name} (retired)" if unit.retired else unit.name
            groups.setdefault(f"Station {unit.station}" if unit.station else "No station", {})[unit.code] = name
            listed.pop(unit.code, None)
    groups["Not in the fleet"] = {unit: unit for unit in listed}
    return {title: units for title, units in groups.items() if units}


class GridForm(forms.Form):
    """The staffing matrix as one form. A crew's field is named `<on duty>:<unit code>`, or `new:<unit code>`."""

    def __init__(self, shown: Matrix, stations: dict[str, dict[str, str]], data: Any = None) -> None:
        super().__init__(data, label_suffix="")
        self.shown = shown
        self.stations = stations
        self.seen = json.dumps(shown)
        self.units = {code: name for units in stations.values() for code, name in units.items()}
        self.fields[REASON] = reason_field()
        self.fields[NEW] = Tier._meta.get_field("on_duty").formfield(required=False, label="New tier")  # type: ignore[assignment]
        self.fields[NEW].widget.attrs["aria-label"] = "People on duty in a new tier"
        for tier in shown:
            self.fields[f"remove-{tier}"] = forms.BooleanField(required=False)
        for column, crews in [*shown.items(), (NEW, {})]:
            for code, name in self.units.items():
                label = f"{name} in the new tier" if column == NEW else f"{name} at {column} on duty"
                self.fields[f"{column}:{code}"] = forms.IntegerField(
                    label=label,
                    required=False,
                    min_value=0,
                    max_value=MAX_CREW_SIZE,
                    initial=crews.get(code),
                    widget=forms.NumberInput({"aria-label": label, "data-tier": column}),
                )

    def clean(self) -> Any:
        new = self.cleaned_data.get(NEW)
        if new in self._kept_tiers():
            self.add_error(NEW, f"There is already a tier of {new}.")
        elif new is None and NEW not in self.errors and self._typed_crews(NEW):
            self.add_error(NEW, "Give the number on duty, at the top of its column.")
        return self.cleaned_data

    def matrix(self) -> Matrix:
        """Return the matrix that was typed. A new tier with no crews starts as a copy of the nearest tier."""
        matrix = {tier: self._typed_crews(tier) for tier in self._kept_tiers()}
        if (new := self.cleaned_data[NEW]) is not None:
            nearest = min(self.shown, key=lambda tier: (abs(tier - new), tier), default=NEW)
            matrix[new] = self._typed_crews(NEW) or self._typed_crews(nearest)
        return matrix

    def over(self, newer: Matrix, stations: dict[str, dict[str, str]]) -> "GridForm":
        """Return a form with only this one's edits, on top of a matrix that someone else has saved since."""
        data = {field.name: field.initial for field in GridForm(newer, stations)}
        return GridForm(newer, stations, data | {name: self[name].data for name in self.changed_data})

    def faults(self) -> list[str]:
        """Return each field's errors as a sentence that names the field."""
        return [f"{self[name].label}: {' '.join(map(str, errors))}" for name, errors in self.errors.items()]

    def columns(self) -> list[dict[str, Any]]:
        """Return each tier's heading, with the total of its crews and how far that is from the number on duty."""
        totals = {tier: _sum(self[f"{tier}:{code}"].value() for code in self.units) for tier in self.shown}
        return [
            {"on_duty": tier, "total": total, "gap": abs(total - tier), "remove": self[f"remove-{tier}"]}
            for tier, total in totals.items()
        ]

    def groups(self) -> dict[str, list[dict[str, Any]]]:
        """Return each station's rows of fields."""
        return {
            title: [
                {"name": name, "cells": [self[f"{tier}:{code}"] for tier in self.shown], NEW: self[f"{NEW}:{code}"]}
                for code, name in units.items()
            ]
            for title, units in self.stations.items()
        }

    def _kept_tiers(self) -> list[int]:
        return [tier for tier in self.shown if not self.cleaned_data.get(f"remove-{tier}")]

    def _typed_crews(self, column: object) -> dict[str, int]:
        crews = {code: self.cleaned_data.get(f"{column}:{code}") for code in self.units}
        return {code: people for code, people in crews.items() if people is not None}


def _sum(values: Iterable[Any]) -> int:
    """Add up the values that are small whole numbers, ignoring whatever else was typed."""
    return sum(int(value) for value in values if str(value).isdecimal() and len(str(value)) < 6)
