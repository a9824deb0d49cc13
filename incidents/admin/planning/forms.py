"""The forms for a plan's benchmarks, and for one change to the stations."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from django import forms

from incidents.planning.words import split_names
from runcards.engine.cards.scenario_times import ScenarioError, normalise_when
from runcards.engine.fleet import Point
from runcards.engine.planning.coverage.benchmarks import Benchmarks, drawn_layers
from runcards.engine.planning.coverage.survey import MAX_MILES, MAX_SECONDS
from runcards.engine.planning.stations.changes import MAX_TURNOUT, Action, Change
from runcards.engine.planning.stations.orders import Orders
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind

TYPE_FIELDS = ("first_unit_types", "engine_types", "ladder_types")
ACTIONS = {
    Action.OPEN: "Open a station",
    Action.MOVE: "Move a station",
    Action.CLOSE: "Close a station",
    Action.ASSIGN: "Move or add units to a station",
    Action.TAKE_OUT: "Take units out",
}
ORDERS = {
    Orders.FITTED: "Fit new and moved units into each zone's orders",
    Orders.SIGNED: "Leave the zones' orders as they are written",
    Orders.CLOSEST: "Send the closest units everywhere, before and after",
}


def _date_field(label: str) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return forms.DateField(label=label, required=False, widget=widget)


def _types_field(label: str) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(label=label, required=False, widget=forms.CheckboxSelectMultiple)


class BenchmarksForm(forms.Form):
    """What coverage is measured against, with this policy's call types, layers and unit types."""

    call_type = forms.ChoiceField(label="The card of")
    when = forms.CharField(label="On a call at", max_length=40, widget=forms.TextInput({"size": 14}))
    layer = forms.ChoiceField(label="The district", required=False)
    with_freeways = forms.BooleanField(label="Count freeways and ramps", required=False)
    first_unit_seconds = forms.IntegerField(label="First unit (s)", min_value=1, max_value=MAX_SECONDS)
    full_card_seconds = forms.IntegerField(label="Whole card (s)", min_value=1, max_value=MAX_SECONDS)
    engine_miles = forms.FloatField(label="Engine (miles)", min_value=0.01, max_value=MAX_MILES)
    ladder_miles = forms.FloatField(label="Ladder (miles)", min_value=0.01, max_value=MAX_MILES)
    first_unit_types = _types_field("Counts as a first unit (with none ticked, any unit that is sent)")
    engine_types = _types_field("Counts as an engine")
    ladder_types = _types_field("Counts as a ladder")
    since = _date_field("Past calls from")
    until = _date_field("To")
    orders = forms.ChoiceField(label="Where a zone has orders", required=False, choices=list(ORDERS.items()))

    def __init__(self, policy: Policy, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _offer(self.fields["call_type"], ((name, name) for name in policy.call_types))
        layers = [(layer, f"Zones of {layer}") for layer in drawn_layers(policy)]
        _offer(self.fields["layer"], [*layers, ("", "The whole map, by station")])
        for name in TYPE_FIELDS:
            _offer(self.fields[name], ((each.code, each.name) for each in policy.catalog if each.kind is Kind.TYPE))

    def clean_when(self) -> str:
        try:
            return normalise_when(self.cleaned_data["when"])
        except ScenarioError as error:
            raise forms.ValidationError(str(error)) from error

    @property
    def benchmarks(self) -> Benchmarks:
        values = {field.name: self.cleaned_data[field.name] for field in fields(Benchmarks)}
        for name in TYPE_FIELDS:
            values[name] = tuple(values[name])
        return Benchmarks(**values)


class ChangeForm(forms.Form):
    """One more change. The page shows only the fields that its action reads."""

    action = forms.ChoiceField(label="What if we", required=False, choices=[("", "Choose a change…"), *ACTIONS.items()])
    number = forms.CharField(label="Its number", required=False, max_length=20, widget=forms.TextInput({"size": 6}))
    station = forms.ChoiceField(required=False)
    to_station = forms.ChoiceField(label="Its units", required=False)
    units = forms.CharField(label="Units", required=False, max_length=400, widget=forms.TextInput({"size": 24}))
    turnout_seconds = forms.IntegerField(
        label="Turnout (s), if its own", required=False, min_value=0, max_value=MAX_TURNOUT
    )
    address = forms.CharField(
        label="At this address", required=False, max_length=300, widget=forms.TextInput({"size": 28})
    )
    latitude = forms.FloatField(label="Or latitude", required=False, min_value=-90, max_value=90)
    longitude = forms.FloatField(label="And longitude", required=False, min_value=-180, max_value=180)

    def __init__(self, stations: Iterable[str], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        numbers = list(stations)
        _offer(self.fields["station"], [("", "Choose…"), *((number, f"Station {number}") for number in numbers)])
        moves = ((number, f"Move to Station {number}") for number in numbers)
        _offer(self.fields["to_station"], [("", "Are taken out"), *moves])

    def clean(self) -> None:
        values = self.cleaned_data
        if self.errors or values["action"] not in (Action.OPEN, Action.MOVE):
            return
        given = [values[name] is not None for name in ("latitude", "longitude")]
        if any(given) and values["address"]:
            raise forms.ValidationError("Give an address or a position, not both. Clear one of them.")
        if any(given) and not all(given):
            raise forms.ValidationError("A position needs both a latitude and a longitude.")

    @property
    def change(self) -> Change | None:
        """Return the change that was filled in, or None if no action was chosen."""
        values = self.cleaned_data
        if not values["action"]:
            return None
        has_point = values["latitude"] is not None and values["longitude"] is not None
        return Change(
            action=Action(values["action"]),
            station=values["number" if values["action"] == Action.OPEN else "station"],
            point=Point(values["latitude"], values["longitude"]) if has_point else None,
            address=values["address"],
            units=split_names(values["units"]),
            to_station=values["to_station"],
            turnout_seconds=values["turnout_seconds"],
        )


def _offer(field: Any, choices: Iterable[tuple[str, str]]) -> None:
    field.choices = list(choices)
