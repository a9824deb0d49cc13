"""A CAD that does anything at all, in any order, to several incidents at once. `laws` judges each reply."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from apparatus.models import UnitStatus
from incidents.models import Commitment, Decision, Incident, IncidentEvent, Notification
from incidents.record.verifying import verify
from tests.support.api import route
from tests.support.incidents import laws

OFFICER = {"officer": "Battalion 6", "rank": "Chief", "reason": "Size-up"}
# For each example: call types, ways to describe a call, and things to request.
CALLS = {
    "rogers": (
        [
            "House Fire",
            "Business Alarm",
            "Carbon Monoxide No Symptoms",
            "Car Fire",
            "Building Fire",
            "Medical Emergency Priority 1",
            "Grass Fire",
            "Move Up",
            "Major Emergency",
        ],
        [
            {"zones": ["District 7"]},
            {"address": "3333 S Pinnacle Hills Pkwy"},
            {"address": "12 Oak St", "latitude": 36.34, "longitude": -94.15},
            {"zones": ["Lowell Auto Aid"]},
            {"latitude": 36.2, "longitude": -94.1},
        ],
        ["1BFU", "Class A", "1E", "Class W", "Gas Monitor", "H", "LFD", "ALL"],
    ),
    "springdale": (
        [
            "Structure Fire",
            "Dumpster Fire",
            "Grass Fire",
            "Motor Vehicle Accident",
            "Odor Investigation",
            "Rollover Accident",
        ],
        [
            {"zones": ["FMA 3"], "address": "10 Elm St", "occupancy": "nursing home"},
            {"zones": ["I-540 72-73"]},
            {"conditions": ["confirmed fire"]},
            {"zones": ["I-540 78-81"]},
            {"address": "100 Example Farm Rd"},
            {"zones": ["I-540"], "conditions": ["exposures"]},
        ],
        ["RIT", "Level 3", "ROGERS", "Mayday", "Tanker", "Level 2", "1 Truck"],
    ),
    "russellville": (
        [
            "Medical Response",
            "Structure Fire (Residential)",
            "Move Up",
            "Fire Alarm (Outside City)",
            "Dumpster Fire (FMA 1)",
            "Grass Fire",
            "Burn Complaint",
        ],
        [
            {"zones": ["FMA 3"]},
            {"address": "5 Main St", "latitude": 35.293, "longitude": -93.164},
            {"zones": ["FMA 1"], "address": "12 Oak St"},
            {"zones": ["Interstate"]},
            {"zones": ["Outside County"]},
        ],
        ["1BFU", "1E", "2M", "H5"],
    ),
    "winchester": (
        ["Structure Fire", "Alarm Sounding", "Cardiac Arrest", "Motor Vehicle Crash", "Medical"],
        [
            {"zones": ["Station 1 First Due"]},
            {"address": "12 Oak St", "latitude": 39.16, "longitude": -78.18},
            {"zones": ["Mutual Aid"]},
            {"zones": ["Station 5 First Due"], "address": "5 Main St"},
        ],
        ["1E", "1M", "U1", "1 Staff officer", "ALL"],
    ),
    "boxwood": (
        ["House Fire", "Chest Pain", "Shop Fire", "House Fire", "Spill", "Spread", "Crash", "Aid", "Car Fire"],
        [
            {"zones": ["East"], "address": "12 Oak St"},
            {"zones": ["West"], "latitude": 45.0, "longitude": -95.0},
            {"zones": ["East"], "conditions": ["trapped"]},
            {"address": "5 Main St", "latitude": 45.39, "longitude": -95.0},
        ],
        ["Mayday", "1E from PIN", "1M else 1A with 1E", "1L to cover station 2", "1HM within 5 min", "1L as RIT"],
    ),
    "county": (
        ["Street Alarm", "BLS Call"],
        [
            {"zones": ["Station 37 First Due"], "address": "12 Oak St"},
            {"zones": ["Station 39 First Due"]},
            {"latitude": 38.91, "longitude": -76.9},
        ],
        ["1E", "1A", "T37"],
    ),
}
SPELLINGS = {"St": "Street", "Rd": "Road", "Pkwy": "Parkway"}
STATUSES = ["en_route", "out_of_service", "available", "on_scene"]
numbers = st.integers(0, 59)
# Whether a request's id goes in its body or in the header.
tags = st.booleans()


def pick(choices, number):
    choices = list(choices)
    return choices[number % len(choices)]


def stored():
    """Return all that a refusal or a retry must leave alone. Only the time of a unit's status may move on."""
    return [
        list(Incident.objects.values_list("ledger", "closed_at")),
        list(Commitment.objects.values_list("released_at", "due", "en_route_at", "on_scene_at")),
        set(
            UnitStatus.objects.exclude(status="available", post=None).values_list("unit", "status", "incident", "crew")
        ),
        list(UnitStatus.objects.exclude(covering_for=None).values_list("unit", "cover")),
        [model.objects.count() for model in (Decision, IncidentEvent, Notification)],
    ]


class Dispatching(RuleBasedStateMachine):
    def __init__(self, cads, tally):
        super().__init__()
        self.cads, self.tally = cads, tally
        self.undo = transaction.atomic()
        self.undo.__enter__()
        self.memories = {cad: laws.Memory.of(cad) for cad in cads}
        self.incidents = {cad: {} for cad in cads}
        self.opened, self.done = [], []

    def teardown(self):
        try:
            for findings in (verify(cad.department) for cad in self.cads):
                assert (findings.faults, findings.corrected) == ([], [])
        finally:
            transaction.set_rollback(True)
            self.undo.__exit__(None, None, None)

    def read(self, cad):
        """Return each incident as it is now. One that was closed is not read again."""
        known = self.incidents[cad]
        ids = (cad_id for owner, cad_id in self.opened if owner is cad)
        return {
            each: known[each] if each in known and known[each]["closed_at"] else cad.get(f"incidents/{each}/")
            for each in ids
        }

    def send(self, action, cad, cad_id, method, path, body, *, in_header=False, unit=""):
        key = f"request-{self.tally.total()}"
        headers = {"Idempotency-Key": key} if in_header else {}
        if not in_header and action not in ("open", "report"):
            body = body | {"request_id": key}

        def ask():
            return getattr(cad.client, method)(route(cad.department, path), body, format="json", headers=headers)

        untouched, response = stored(), ask()
        reply = response.json()
        self.tally[action if response.status_code < 400 else "refused"] += 1
        if response.status_code >= 400:
            assert response.status_code in (400, 403, 409), reply
            assert reply["error"]["message"], reply
            assert stored() == untouched, reply
            return
        assert len(reply["warnings"]) == len(reply["warning_codes"])
        assert "other" not in reply["warning_codes"], reply["warnings"]
        self.tally.update(reply["warning_codes"])
        if action == "open":
            self.opened.append((cad, cad_id))
        if action == "report" and reply["status_outcome"] != "applied":
            assert stored() == untouched, reply
        step = laws.Exchange(action, cad_id, body, reply, self.incidents[cad], self.read(cad), unit)
        self.incidents = {each: step.after if each is cad else self.read(each) for each in self.cads}
        laws.check(step, self.memories[cad])
        self.done.append((action, ask, reply))
        if self.tally.total() % 3 == 0:
            self.ask_again(*self.done[-1])

    def ask_again(self, action, ask, first):
        untouched, response = stored(), ask()
        again = response.json()
        laws.require(7, response.status_code == 200 and stored() == untouched, f"a retry changed something: {again}")
        if action == "report":
            laws.require(
                7,
                [each["units"] for each in again["sent"]] == [each["units"] for each in first["sent"]]
                or first["status_outcome"] != "applied",
                "a retry is told of other units",
            )
        elif action != "close":
            same = {name: value for name, value in first.items() if name not in ("repeated", "refill")}
            laws.require(7, same.items() <= again.items() and again["repeated"], f"a retry got another reply: {again}")
        self.tally["retry"] += 1

    def incident(self, number):
        """Return a CAD and an incident's id, usually for one of the latest three that are open."""
        still_open = [(cad, cad_id) for cad, cad_id in self.opened if laws.is_open(self.incidents[cad][cad_id])]
        return pick(still_open[-3:] if still_open and number < 57 else self.opened, number)

    def one_that(self, suits, number):
        """Return a number for `incident` that gives one which suits the step, if any does."""
        incidents = {each: self.incident(each) for each in range(number, number + 3)}
        return next((each for each, (cad, cad_id) in incidents.items() if suits(self.incidents[cad][cad_id])), number)

    def units_on(self, cad, cad_id):
        incident = self.incidents[cad][cad_id]
        covering = [each["unit"] for each in incident["move_ups"]]
        return [
            *incident["units"],
            *covering,
            *incident["extras"],
            *filter(None, [incident["continuing"]]),
        ] or self.fleet(cad)

    def fleet(self, cad):
        return list(self.memories[cad].fleet)

    def free(self, cad):
        """Return the units that nobody sent anywhere, and one that may be busy."""
        asked_for = {
            place["unit"]
            for incident in laws.live(self.incidents[cad]).values()
            for place in incident["places"]
            if place["state"] == "assigned" and place["origin"] != "unasked"
        }
        return [*(unit for unit in self.fleet(cad) if unit not in asked_for), self.fleet(cad)[0]]

    def step(self, action, which, path, body, in_header):
        cad, cad_id = self.incident(which)
        method = "post" if path else "patch"
        self.send(action, cad, cad_id, method, f"incidents/{cad_id}/{path}", body, in_header=in_header)

    @initialize(call=numbers, place=numbers, other=numbers)
    def begin(self, call, place, other):
        self.open(0, call, place, 0)
        self.open(1, other, other, call)

    @rule(which=numbers, call=numbers, place=numbers, manner=numbers)
    def open(self, which, call, place, manner):
        cad, cad_id = pick(self.cads, which), f"{len(self.opened) + 1:03}"
        call_types, places, _ = CALLS[cad.department.slug]
        past = {"kind": "past", "at": "2024-03-05T10:00:00Z", "units": [{"unit": pick(self.fleet(cad), place)}]}
        more = pick([{}, {}, {"priority": 1}, {"alarm": 2}, {}, {"priority": 4}, {"kind": "drill"}, past], manner)
        body = {"cad_id": cad_id, "call_type": pick(call_types, call), **pick(places, place), **more}
        self.send("open", cad, cad_id, "post", "incidents/", body)

    @rule(which=numbers, number=numbers, what=st.integers(0, 5), in_header=tags)
    def correct(self, which, number, what, in_header):
        call_types, places, _ = CALLS[self.incident(which)[0].department.slug]
        call_type, place = {"call_type": pick(call_types, number)}, pick(places, number)
        body = [call_type, place, call_type, call_type | place, {"alarm": 1 + number % 3}, {"alarm": 1, **OFFICER}][
            what
        ]
        self.step("correct", which, "", body, in_header)

    @rule(which=numbers)
    def respell(self, which):
        cad, cad_id = self.incident(which)
        if words := self.incidents[cad][cad_id]["address"].split():
            self.step(
                "respell", which, "", {"address": " ".join(SPELLINGS.get(word, word.lower()) for word in words)}, False
            )

    @rule(which=numbers, up=st.sampled_from([1, 0, 1, -1, 2]), in_header=tags)
    def alarm(self, which, up, in_header):
        cad, cad_id = self.incident(which)
        self.step("alarm", which, "alarms/", {"alarm": max(self.incidents[cad][cad_id]["alarm"] + up, 1)}, in_header)

    @rule(which=numbers, alarm=st.integers(2, 3), in_header=tags)
    def cancel(self, which, alarm, in_header):
        which = self.one_that(lambda incident: incident["alarm"] >= alarm, which)
        self.step("cancel", which, "alarms/cancel/", {"alarm": alarm, **OFFICER}, in_header)

    @rule(which=numbers, number=numbers, additional=st.sampled_from([False, False, True]), in_header=tags)
    def request(self, which, number, additional, in_header):
        requests = CALLS[self.incident(which)[0].department.slug][2]
        self.step(
            "request",
            which,
            "requests/",
            {"request": pick(requests, number), "additional": additional, **OFFICER},
            in_header,
        )

    @rule(which=numbers, in_header=tags)
    def fill(self, which, in_header):
        self.step("fill", self.one_that(lambda incident: incident["shortfalls"], which), "fill/", {}, in_header)

    @rule(which=numbers, number=numbers, replaces=st.none() | numbers, in_header=tags)
    def self_assign(self, which, number, replaces, in_header):
        cad, cad_id = self.incident(which)
        unit = pick(self.free(cad), number)
        named = {} if replaces is None else {"replaces": pick(self.units_on(cad, cad_id), replaces)}
        self.step(
            "self-assign",
            which,
            "self-assignments/",
            {"unit": unit, **named, **OFFICER},
            in_header,
        )

    @rule(which=numbers, source=numbers, number=numbers, in_header=tags)
    def divert(self, which, source, number, in_header):
        which = self.one_that(lambda incident: incident["priority"] == 1, which)
        cad, cad_id = self.incident(which)
        others = [
            unit for other, each in laws.live(self.incidents[cad]).items() if other != cad_id for unit in each["units"]
        ]
        self.step(
            "divert",
            which,
            "diversions/",
            {"unit": pick(others or self.fleet(cad), source + number), **OFFICER},
            in_header,
        )

    @rule(which=numbers, number=numbers, what=st.integers(0, 3), in_header=tags)
    def deviate(self, which, number, what, in_header):
        cad, cad_id = self.incident(which)
        there = self.units_on(cad, cad_id)
        add, release = {"add": [pick(self.free(cad), number)]}, {"release": [pick(there, number)]}
        self.step(
            "deviate",
            which,
            "deviations/",
            [release, add, add | release, {"release": there[-3:]}][what] | OFFICER,
            in_header,
        )

    @rule(which=numbers, number=numbers, what=st.integers(0, 4), in_header=tags)
    def reduce_add_an_extra_or_close(self, which, number, what, in_header):
        extra = {"unit": pick(self.fleet(self.incident(which)[0]), number)}
        action, path, body = [("reduce", "reduction/", {}), ("extra", "extras/", extra), ("close", "close/", {})][
            what // 2
        ]
        self.step(action, which, path, body | OFFICER, in_header)

    def tell(self, cad, unit, status, **more):
        self.send("report", cad, "", "put", f"units/{unit}/status/", {"status": status, **more}, unit=unit)

    @rule(
        which=numbers,
        number=numbers,
        statuses=st.lists(st.sampled_from(STATUSES), min_size=1, max_size=3),
        how=st.integers(0, 2),
    )
    def report(self, which, number, statuses, how):
        cad, cad_id = self.incident(which)
        unit = pick(self.units_on(cad, cad_id), number)
        for status in statuses:
            self.tell(
                cad, unit, status, **[{"cad_id": cad_id}, {}, {"cad_id": cad_id, "at": timezone.now().isoformat()}][how]
            )

    @rule(which=numbers, status=st.sampled_from(laws.ON_THE_ROAD))
    def all_report(self, which, status):
        cad, cad_id = self.incident(which)
        for unit in self.incidents[cad][cad_id]["units"][:7]:
            self.tell(cad, unit, status, cad_id=cad_id)

    @rule(
        which=numbers, number=numbers, status=st.sampled_from(STATUSES), is_timed=st.booleans(), is_busy=st.booleans()
    )
    def report_any_unit_here(self, which, number, status, is_timed, is_busy):
        cad, cad_id = self.incident(which)
        busy = [
            unit for other, each in laws.live(self.incidents[cad]).items() if other != cad_id for unit in each["units"]
        ]
        at = {"at": timezone.now().isoformat()} if is_timed else {}
        self.tell(cad, pick(busy if is_busy and busy else self.fleet(cad), number), status, cad_id=cad_id, **at)

    @rule(which=numbers, number=numbers, status=st.sampled_from(STATUSES))
    def report_late(self, which, number, status):
        cad, cad_id = self.incident(which)
        if there := self.incidents[cad][cad_id]["units"] if cad_id in laws.live(self.incidents[cad]) else []:
            untouched, other = stored(), self.incident(number)[1]
            self.tell(
                cad, pick(there, number), status, cad_id=other, at=(timezone.now() - timedelta(hours=1)).isoformat()
            )
            assert stored() == untouched

    @rule(number=numbers)
    def retry_an_earlier_step(self, number):
        steps = [
            each for each in self.done if each[0] != "report" and "alarm_already_struck" not in each[2]["warning_codes"]
        ]
        self.ask_again(*pick(steps, number))
