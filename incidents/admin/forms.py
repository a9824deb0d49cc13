"""The forms of the try-a-call page."""

from collections.abc import Callable, Iterable
from dataclasses import fields
from typing import Any

from django import forms
from rest_framework.exceptions import ValidationError

from common.api.errors import errors_by_field
from common.errors import Refused
from runcards.engine.document import CallType, ResponseType, Scenario, Term
from runcards.engine.policy import Policy


class Names(forms.MultipleChoiceField):
    """A field of checkboxes that accepts any name, so that a link to a zone since renamed gets the API's warning."""

    widget = forms.CheckboxSelectMultiple

    def valid_value(self, value: Any) -> bool:
        return True


class CallForm(forms.Form):
    """Turns a query into a body of `POST resolve/`. What is valid is left to the API's own checks."""

    call_type = forms.CharField(
        widget=forms.TextInput({"list": "call-types", "autocomplete": "off", "placeholder": "Type to search"})
    )
    address = forms.CharField(
        required=False,
        widget=forms.TextInput(
            {"list": "sites", "autocomplete": "off", "placeholder": "Any address, or a hazard site"}
        ),
    )
    latitude = forms.FloatField(required=False)
    longitude = forms.FloatField(required=False)
    at = forms.CharField(label="Local time", required=False, widget=forms.TextInput({"type": "datetime-local"}))
    alarm = forms.CharField(
        required=False, widget=forms.TextInput({"list": "alarm-names", "autocomplete": "off", "placeholder": 1})
    )
    zones = Names(required=False)
    occupancy = forms.CharField(required=False, widget=forms.Select)
    conditions = Names(required=False)
    modes = Names(required=False)

    def __init__(self, query: Any) -> None:
        super().__init__(query.copy() if "call_type" in query else None, label_suffix="")
        self.suggestions: tuple[str, ...] = ()

    def clean_alarm(self) -> int | str | None:
        text = self.cleaned_data["alarm"]
        return int(text) if text.isdecimal() and len(text) < 10 else text or None

    def answer(self, ask: Callable[[dict[str, Any]], dict[str, Any]]) -> dict[str, Any] | None:
        """Return what `ask` answers for this call, or None with its refusal put beside the field at fault."""
        if not self.is_valid():
            return None
        try:
            return ask({name: value for name, value in self.cleaned_data.items() if value != []})
        except ValidationError as error:
            for path, messages in errors_by_field(error).items():
                self.add_error(path.partition("[")[0] or None, " ".join(messages))
        except Refused as error:
            self.suggestions = getattr(error, "suggestions", ())
            self.add_error(error.field or None, error.message)
        return None

    def offer(self, *policies: Policy) -> None:
        """Fill the choices from these policies. A name that a link spells another way is still shown as chosen."""

        def entries(section: str) -> list[Any]:
            by_key = {entry.key: entry for policy in policies for entry in getattr(policy.document, section)}
            return list(by_key.values())

        def name_of(section: str, text: str) -> str:
            return next(filter(None, (policy.glossaries[section].find(text) for policy in policies)), text)

        data = self.data
        self.call_types, self.sites = entries("call_types"), entries("sites")
        chosen = [entry for entry in self.call_types if entry.name == name_of("call_types", data.get("call_type", ""))]
        self.alarm_names = _alarm_names(chosen or self.call_types)
        self.has_occupancies = bool(entries("occupancies"))
        sections = {"zones": "zones", "conditions": "conditions", "modes": "modes", "occupancy": "occupancies"}
        for name, section in sections.items():
            if name in data:
                data.setlist(name, [name_of(section, text) for text in data.getlist(name)])  # type: ignore[attr-defined]
        self.fields["occupancy"].widget.choices = [("", "Not given"), *_choices(entries("occupancies"))]
        self.fields["conditions"].widget.choices = _choices(entries("conditions"))
        self.fields["modes"].widget.choices = _choices(entries("modes"))
        self.layers: dict[str, list[str]] = {}
        for zone in entries("zones"):
            self.layers.setdefault(zone.layer, []).append(zone.name)


class SaveForm(forms.Form):
    """A name for a tried call, with the time and the card that the page showed for it."""

    name = forms.CharField(label="Name of the scenario", max_length=200)
    when = forms.CharField(widget=forms.HiddenInput)
    expects = forms.CharField(widget=forms.HiddenInput)
    response_type = forms.TypedChoiceField(
        choices=[(kind.value, kind.value) for kind in ResponseType], coerce=ResponseType, widget=forms.HiddenInput
    )

    @classmethod
    def of(cls, scenario: Scenario) -> "SaveForm":
        """Return the form filled in from a scenario, with a name made of the call's facts."""
        alarm = f"alarm {scenario.alarm}" if scenario.alarm > 1 else ""
        facts = [scenario.address, *scenario.zones, scenario.occupancy, *scenario.conditions, *scenario.modes, alarm]
        name = ", ".join(filter(None, [scenario.call_type, *facts]))[:200]
        return cls(
            initial={field.name: getattr(scenario, field.name) for field in fields(scenario)} | {"name": name},
            label_suffix="",
        )

    def faults(self) -> str:
        """Return the form's errors as one line of text."""
        return " ".join(f"{self[name].label}: {' '.join(map(str, errors))}" for name, errors in self.errors.items())


def _alarm_names(call_types: Iterable[CallType]) -> list[str]:
    names = (name for entry in call_types for name in (entry.first_alarm_name, *(each.name for each in entry.alarms)))
    return list(dict.fromkeys(filter(None, names)))


def _choices(terms: Iterable[Term]) -> list[tuple[str, str]]:
    return [(term.name, term.name) for term in terms]
