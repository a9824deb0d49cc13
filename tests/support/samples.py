"""One row of every model that the admin shows, so that the registry tests miss none.

A new model needs one line in `add_rows`. A new URL parameter needs one line in `url_arguments`.
"""

from django.contrib.auth.models import User
from django.db import models

from apparatus import models as fleet
from common.fields import NamesField
from departments.models import ApiKey, Department, Membership, OutgoingMail, Station, StationPosting, Upload
from incidents import models as dispatch
from incidents.record.packing import pack, to_plain
from runcards import models as policy
from runcards.engine.calls import Call
from runcards.engine.ledger import Ledger, Place
from runcards.engine.resources import Requirement
from runcards.engine.streets.centerlines import Centerlines, Segment
from runcards.policies import compiled_revision, store_snapshot
from runcards.stored_maps import store_map
from staffing import models as roster
from staffing.models import CrewException, Declaration, HeadCount, RaisedMinimum, StaffingEvent, UnitOrder
from tests.support.times import LONG_AGO

# Every sample's free text holds this, so a page that fails to escape it can be found.
MARKUP = "<x\"'>"
ROLE_LISTS = ("alert_roles", "approver_roles", "exception_notifies")


class Samples:
    """A department whose slug appears in every one of its rows. `samples[Model]` is the newest row of that model."""

    def __init__(self, slug):
        self.slug, self.round, self.rows = slug, 0, {}
        self.department = self.add(Department, slug=slug, time_zone="America/Chicago")
        self.in_force = self.add(policy.Revision, number=1)
        self.add(policy.SigningRule, signer_roles=["approver"], required_roles=[])
        self.add_rows()
        self.in_force.snapshot = store_snapshot(self.in_force, compiled_revision(self.in_force).policy)
        self.in_force.status, self.in_force.effective_at = policy.Revision.Status.APPROVED, LONG_AGO
        self.in_force.save()
        self.draft = self.add(policy.Revision, number=2, base=self.in_force)
        self.add_rows()
        self.add_request()

    def add_request(self):
        """Add a neighbour's request that was declined. The department stands in for its own neighbour."""
        signing = {"signer_roles": ["approver"], "required_roles": []}
        submission = self.add(policy.Submission, snapshot=self.in_force.snapshot, submitted_at=LONG_AGO, **signing)
        text = f"{self.slug}{MARKUP}"
        line = {"key": "", "title": text, "asks": text, "whole": text, "units": [text]}
        request = self.add(policy.ConsentRequest, submission=submission, asked_at=LONG_AGO, lines=[line])
        by = {"user": self[User], "roles": ["approver"], "answered_at": LONG_AGO}
        self.add(policy.ConsentAnswer, request=request, accepted=False, **by)

    def add_rows(self):
        """Add one more of everything, to the newest revision. Text that is not given is filled in."""
        self.round += 1
        add = self.add
        station = add(Station, number=self.code("S"), latitude=36.3, longitude=-94.1)
        person = add(User, password="!", is_staff=True)
        add(StationPosting, membership=add(Membership, user=person, role="officer"), station=station)
        add(ApiKey)
        add(OutgoingMail)
        add(Upload, kind="cards", size=1)
        add(StaffingEvent, station=station, kind="expired", at=LONG_AGO, recorded_at=LONG_AGO)

        engine, ladder = add(fleet.ApparatusType, code=self.code("E")), add(fleet.ApparatusType, code=self.code("L"))
        add(fleet.GroupMember, group=add(fleet.ApparatusGroup, code=self.code("G")), type=engine)
        add(fleet.Unit, code=self.code("O"), type=engine, agency=add(fleet.Agency, code=self.code("A")))
        unit = add(fleet.Unit, code=self.code("U"), type=engine, station=station)
        add(fleet.UnitCapability, unit=unit, type=ladder)
        add(fleet.UnitEquipment, unit=unit, equipment=add(fleet.Equipment, code=self.code("Q")))
        add(fleet.UnitStatus, unit=unit, status_at=LONG_AGO, fixed_at=LONG_AGO, latitude=36.3, longitude=-94.1)
        add(fleet.StatusReport, unit=unit, status="available", at=LONG_AGO, received_at=LONG_AGO)

        long_ago = {"starts_at": LONG_AGO, "ends_at": LONG_AGO.replace(day=2)}
        add(HeadCount, station=station, people=3, **long_ago)
        add(Declaration, station=station, suppression_crews=2, **long_ago)
        add(RaisedMinimum, people=9, **long_ago)
        add(UnitOrder, unit=unit, kind="close", **long_ago)
        add(CrewException, unit=unit, minimum=2, **long_ago)

        self.add_roster(station, unit)
        self.add_incident(unit)

        one_engine, order = f"1 {engine.code}", [station.number]
        if not policy.PolicySettings.objects.filter(revision=self[policy.Revision]).exists():
            street = Segment(line=[(-94.1, 36.3), (-94.1, 36.31)], names=(f"{self.slug}{MARKUP} St",))
            maps = {"street_map": store_map(Centerlines.of([street])), "address_points": ""}
            add(policy.PolicySettings, station_order=order, holidays="US", **maps)
        add(policy.AssignmentClass, code=self.code("C"), assignment=one_engine, upgrades_to="")
        call_type = add(policy.CallType, assignment=one_engine, patterns=[f"{self.round}-D-*"])
        add(policy.CallTypeAlias, call_type=call_type, zones=[], conditions=[])
        add(policy.AlarmLevel, call_type=call_type, level=2, action="add", assignment=one_engine, becomes="")
        due = {"station_order": order, "agency_order": [], "running_order": {engine.code: [unit.code, self.code("O")]}}
        zone = add(policy.Zone, boundary="", outside_layer="", **due)
        tag, occupancy = add(policy.SiteTag), add(policy.Occupancy)
        address = f"{self.round} {self.slug} {MARKUP} St"
        add(policy.Site, address=address, tags=[tag.name], occupancy=occupancy.name, zones=[zone.name])
        when = {
            "call_types": [call_type.name],
            "zones": [zone.name],
            "site_tags": [tag.name],
            "occupancies": [occupancy.name],
            "conditions": [add(policy.Condition).name],
            "modes": [add(policy.Mode, approved_by=["approver"]).name],
        }
        when |= {"all_conditions": when["conditions"], "unless": {"hours": "Sat"}}
        unused = dict.fromkeys(["hours", "dates", "use", "include", "in_place_of", "replaced_by", "remove"], "")
        add(policy.Rule, number=self.round, add=one_engine, automatic_aid=[], **when, **unused)
        if not policy.StaffingSettings.objects.filter(revision=self[policy.Revision]).exists():
            add(policy.StaffingSettings, firefighter="", **{key: ["approver"] for key in ROLE_LISTS})
        turnout = {"turnout_seconds": 90, "turnout_by_hours": {"Mon-Fri 06:00-18:00": 420}}
        add(policy.StationStandard, station=station.number, **turnout)
        add(policy.AgencyStandard, agency=self.code("A"), **turnout)
        standard = add(policy.CrewStandard, resource=engine.code, minimum=3, second_to="")
        add(policy.Seat, standard=standard, needs=[add(policy.Qualification).name])
        add(policy.TierCrew, tier=add(policy.Tier, on_duty=self.round), unit=unit.code, people=self.round)
        add(policy.RidingRule, crew=2, call_types=[], zones=[], resource="", at_most="", unless_with="")
        add(policy.FollowUp, at_least=one_engine, add=one_engine, unless_zones=[])
        if not policy.CommandSettings.objects.filter(revision=self[policy.Revision]).exists():
            add(policy.CommandSettings, no_response_seconds=60)
            aid = {"reserve": one_engine, "aid_zones": [zone.name], "aid_call_types": []}
            add(policy.CoverageSettings, depleted=[], fill_in="", covered_by="", must_cover=[], **aid)
        call = {"call_type": call_type.name, "when": "Mon 07:30", "occupancy": "", "conditions": [], "modes": []}
        add(policy.Scenario, **call, zones=[zone.name], expects=one_engine)

    def add_roster(self, station, unit):
        add = self.add
        person, cover = (add(roster.Person, number=self.code(letter)) for letter in "PC")
        add(roster.HeldQualification, person=person, valid_through=LONG_AGO.date())
        shift = add(roster.Shift, rotation="X--", first_day=LONG_AGO.date())
        period = {"person": person, "starts_at": LONG_AGO, "ends_at": LONG_AGO.replace(day=2)}
        add(roster.RidingAssignment, shift=shift, station=station, unit=unit, **period)
        add(roster.LeaveCover, leave=add(roster.Leave, **period), person=cover)
        add(roster.Detail, station=station, **period)

    def add_incident(self, unit):
        add, packed = self.add, pack({})
        add(fleet.SharedUnit, unit=unit, shared_with="cedar")
        add(fleet.BorrowedUnit, unit=unit.department.unit_set.get(code=self.code("O")), lender="cedar")
        place = Place(number=1, need=Requirement((MARKUP,)), reason=MARKUP)
        ledger = to_plain(
            Ledger(cad_id="", call=Call(call_type="", at=LONG_AGO), places=(place,), extras=(MARKUP,)), Ledger
        )
        incident = add(dispatch.Incident, opened_at=LONG_AGO, call={}, ledger=ledger, latitude=36.3, longitude=-94.1)
        shared = add(dispatch.SharedInput, packed=packed)
        inputs = {"fleet": shared, "duty": shared, "given": packed, "answer": packed, "engine": "e"}
        decision = add(dispatch.Decision, incident=incident, at=LONG_AGO, **inputs)
        add(dispatch.Commitment, incident=incident, unit=unit, due=1, committed_at=LONG_AGO, decision=decision)
        add(dispatch.IncidentEvent, incident=incident, kind="opened", at=LONG_AGO, decision=decision)
        add(dispatch.Notification, incident=incident, at=LONG_AGO)
        add(dispatch.Contact, addresses=["chief@example.org"], roles=[])
        add(dispatch.StreetClosure, street=MARKUP, starts_at=LONG_AGO)
        add(dispatch.ModePeriod, requested_at=LONG_AGO, starts_at=LONG_AGO, ends_at=LONG_AGO.replace(year=2199))
        add(dispatch.FillIn, incident=incident, requested_at=LONG_AGO, ended_at=None if self.round == 1 else LONG_AGO)
        export = add(dispatch.CadExport, imported_at=LONG_AGO, is_whole=True)
        add(dispatch.PastIncident, export=export, at=LONG_AGO, runs=[[MARKUP, MARKUP, 0, 60]])
        add(dispatch.Delivery, webhook=add(dispatch.Webhook))

    def url_arguments(self, model=None):
        """Return a value for each parameter that admin URLs take. `model` is the one whose admin serves the URL."""
        arguments = {"revision_id": self.draft.pk, "slug": self.slug, "station_id": self[Station].pk}
        arguments |= {"upload_id": self[Upload].pk, "file": "book.html", "consent_id": self[policy.ConsentRequest].pk}
        if model:
            row = self[model]
            arguments["object_id"] = row.pk
            arguments["version"] = row.history.latest().history_id if hasattr(model, "history") else 1
        return arguments

    def add(self, model, **values):
        """Create a row, filling in its department, revision and any text that is not passed."""
        for index, field in enumerate(model._meta.concrete_fields):
            text = f"{self.slug}{MARKUP}{self.round}{chr(ord('a') + index)}"
            if field.name in values or field.choices:
                continue
            if field.related_model in (Department, policy.Revision) and not field.null:
                values[field.name] = self[field.related_model]
            elif isinstance(field, NamesField):
                values[field.name] = [text]
            elif isinstance(field, models.CharField | models.TextField):
                values[field.name] = text
        self.rows[model] = model.objects.create(**values)
        return self.rows[model]

    def code(self, letter):
        return f"{self.slug}{chr(ord('a') + self.round)}{letter}"

    def __getitem__(self, model):
        model = model._meta.concrete_model
        assert model in self.rows, (
            f"{model._meta.label} has no sample. Add one to Samples.add_rows in tests/support/samples.py."
        )
        return self.rows[model]
