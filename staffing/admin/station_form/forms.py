"""The station form's two entries: a crew declaration, and a detail or move."""

from datetime import datetime
from typing import Any

from django import forms

from departments.models import Station
from runcards.admin.review.forms import LocalTimeField
from runcards.models.standards import MAX_CREWS, MAX_STATION_PEOPLE
from staffing.admin.board.display import StationCard
from staffing.admin.board.forms import EntryForm, number_field
from staffing.declarations import called_off_by, declare
from staffing.models import Declaration, Detail, Person
from staffing.roster.details import detail_out


def time_field(label: str, **options: Any) -> LocalTimeField:
    widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
    return LocalTimeField(label=label, widget=widget, **options)


class DeclarationForm(EntryForm):
    model = Declaration
    name = "declare"

    suppression_crews = number_field(
        "Suppression crews", most=MAX_CREWS, help_text="Trainees and observers do not count."
    )
    ems_crews = number_field("Dedicated EMS crews", most=MAX_CREWS, initial=0)
    officer_name = forms.CharField(label="Ranking officer's name", max_length=100)
    officer_id = forms.CharField(label="Ranking officer's ID", max_length=50)
    ends_at = time_field("Until (optional)", required=False)

    def start_from(self, card: StationCard, usual_end: str) -> None:
        """Fill the form from the declaration in force, or else with the user's own name."""
        self.fields["ends_at"].help_text = f"Left empty, it ends {usual_end}."
        if card.declaration:
            self.initial = {name: getattr(card.declaration, name) for name in self.fields if name != "last"}
        else:
            self.initial = {"officer_name": self.actor.user.get_full_name() if self.actor.user else ""}

    def enter(self, values: dict[str, Any], now: datetime) -> Any:
        assert self.station
        # A change is a new declaration, which replaces the one in force.
        declaration = declare(station=self.station, actor=self.actor, now=now, **values)
        self.warnings = called_off_by(declaration, now=now)
        return declaration


class DetailForm(EntryForm):
    model = Detail
    name = "detail"

    person = forms.ModelChoiceField(Person.objects.none(), label="Who goes")
    people = number_field("How many go", least=1, most=MAX_STATION_PEOPLE, initial=1)
    to_station = forms.ModelChoiceField(
        Station.objects.none(), label="Where to", required=False, empty_label="A duty outside the stations"
    )
    reason = forms.CharField(label="What for", max_length=300, required=False)
    ends_at = time_field("Due back")

    def start_from(self, card: StationCard) -> None:
        """Fit the form to the station. One with a roster names who goes, and any other gives a number."""
        assert self.station
        fields: dict[str, Any] = self.fields
        fields["to_station"].queryset = Station.objects.filter(department=self.department).exclude(pk=self.station.pk)
        if card.roster is None:
            del fields["person"]
            return
        del fields["people"]
        # Once sent they are off the roster, and a second tap must still find them. The service says who may go.
        members = Person.objects.filter(department=self.department)
        fields["person"].queryset = members
        on_duty = [(posting.person.pk, posting.person) for posting in card.roster]
        fields["person"].widget.choices = [("", "Choose"), *on_duty]

    def enter(self, values: dict[str, Any], now: datetime) -> Any:
        assert self.station
        detail, self.warnings = detail_out(station=self.station, actor=self.actor, now=now, **values)
        return detail
