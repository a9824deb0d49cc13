"""The form for any policy row. What a field offers and accepts comes from the row's own revision."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib.admin.widgets import FilteredSelectMultiple

from common.fields import NamesField
from runcards.admin.base.fields import LINE_WRITERS, BoundaryField, LinesField, StationOrderField, add_live_preview
from runcards.admin.revision.contents import contents_of, text_kinds
from runcards.engine.document.rules import EFFECTS
from runcards.engine.editing.renaming import NAME_FIELDS
from runcards.engine.resources import Kind
from runcards.rows import section_of

# Fields that hold codes from the fleet, with the kinds that each accepts. "section.field" overrides "field".
RESOURCE_FIELDS = {
    **{effect.field: effect.kinds for effect in EFFECTS if effect.kinds},
    "resource": (Kind.TYPE, Kind.UNIT),
    "second_to": (Kind.UNIT,),
    "unless_with": (Kind.TYPE, Kind.GROUP),
    "depleted": (Kind.TYPE, Kind.GROUP),
    "covered_by": (Kind.TYPE, Kind.GROUP),
    "unit": (Kind.UNIT,),
    "agency": (Kind.AGENCY,),
    "riding_rules.resource": (Kind.TYPE, Kind.GROUP),
}


class PolicyForm(forms.ModelForm[Any]):
    """A row's form, in which names are chosen from lists and notation is shown back in words."""

    # A longer list gets the two-pane selector.
    max_checkboxes: float = 20

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.contents = contents_of(self.instance.revision)
        self._as_stored: dict[str, Any] = {}
        section = section_of(type(self.instance))
        kinds = text_kinds(section.entry)
        names = NAME_FIELDS.get(section.entry, {})
        for name, field in list(self.fields.items()):
            if name in kinds:
                add_live_preview(field, self.contents, kinds[name])
            elif name in LINE_WRITERS:
                self.fields[name] = LinesField(self.contents, name, **_options_of(field))
                self._as_stored[name] = getattr(self.instance, name)
            elif name in names:
                self._offer_names(name, names[name], own=self.instance.key if names[name] == section.name else "")
            elif name in RESOURCE_FIELDS:
                self._offer_resources(name, RESOURCE_FIELDS.get(f"{section.name}.{name}", RESOURCE_FIELDS[name]))
            elif name in ("station", "must_cover"):
                self._offer_stations(name)
            elif name == "station_order":
                self.fields[name] = StationOrderField(self.contents.stations, **_options_of(field))
            elif name == "boundary":
                self.fields[name] = BoundaryField(**_options_of(field))
            elif isinstance(field, forms.MultipleChoiceField) and not self.instance._state.adding:
                self._as_stored[name] = getattr(self.instance, name)

    def clean(self) -> Any:
        super().clean()
        # A choice left alone keeps its order and spelling, so that history shows only real changes.
        for name, stored in self._as_stored.items():
            if name in self.cleaned_data and name not in self.changed_data:
                self.cleaned_data[name] = stored
        return self.cleaned_data

    def _offer_names(self, name: str, section: str, own: str) -> None:
        keys = [entry.key for entry in self.contents.entries(section) if entry.key != own]
        self._offer(name, {key: key for key in keys}, self.contents.glossary(section).named)

    def _offer_stations(self, name: str) -> None:
        numbers = {number.upper(): number for number in self.contents.stations}
        labels = {number: f"Station {number}" for number in numbers.values()}
        self._offer(name, labels, lambda spelling: numbers.get(spelling.upper()))

    def _offer_resources(self, name: str, kinds: tuple[Kind, ...]) -> None:
        catalog = self.contents.catalog
        labels = {resource.code: f"{resource.name} ({resource.code})" for resource in catalog if resource.kind in kinds}

        def find(spelling: str) -> str | None:
            found = catalog.spelled(spelling)
            return found[0].code if spelling not in catalog and len(found) == 1 else None

        self._offer(name, labels, find)

    def _offer(self, name: str, labels: dict[str, str], find: Callable[[str], str | None]) -> None:
        """Replace a field with a choice among `labels`. `find` gives the choice that a stored spelling means."""
        options = _options_of(self.fields[name])
        initial = self.initial.get(name) or []
        spellings = [initial] if isinstance(initial, str) else initial
        chosen = list(dict.fromkeys(find(spelling) or spelling for spelling in spellings))
        # A name that matches nothing stays in view. Dropping it unseen would widen a rule.
        choices = [*labels.items(), *((value, f"{value} (unknown)") for value in chosen if value not in labels)]
        if not self.instance._state.adding:
            self._as_stored[name] = getattr(self.instance, name)
        if not choices:
            options["help_text"] = "There are none to choose from."
        if isinstance(self.instance._meta.get_field(name), NamesField):
            widget: forms.Widget = forms.CheckboxSelectMultiple(attrs={"class": "names"})
            if len(choices) > self.max_checkboxes:
                widget = FilteredSelectMultiple(options["label"].lower(), is_stacked=False)
            self.fields[name] = forms.MultipleChoiceField(choices=choices, widget=widget, **options)
            self.initial[name] = chosen
        else:
            self.fields[name] = forms.ChoiceField(choices=[("", "—"), *choices], **options)
            self.initial[name] = chosen[0] if chosen else ""


class InlineForm(PolicyForm):
    """The form for a row in a table of inlines, where a two-pane selector would not fit."""

    max_checkboxes = float("inf")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 2


def _options_of(field: forms.Field) -> dict[str, Any]:
    return {"label": field.label, "help_text": field.help_text, "required": field.required}
