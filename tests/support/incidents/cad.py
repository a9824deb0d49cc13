"""A CAD, as the incident tests drive one."""

from apparatus.models import BorrowedUnit, SharedUnit
from tests.support.api import error_of, route

# What Rogers sends to a house fire when the call has no position or zone.
CLASS_A = {"E2", "E3", "E4", "L1", "MED1", "R2", "BC1"}
FIRST_DUE_1 = {"zones": ["Station 1 First Due"]}
WHO = {"officer": "Captain 2", "reason": "Closer"}


class Cad:
    """One department's API client. Each method checks the status and returns the reply's JSON."""

    def __init__(self, department, client):
        self.department, self.client = department, client

    def send(self, method, path, body=None):
        return getattr(self.client, method)(route(self.department, path), body, format="json")

    def ok(self, method, path, body=None, status=200):
        response = self.send(method, path, body)
        assert response.status_code == status, response.content
        return response.json()

    def get(self, path):
        return self.ok("get", path)

    def resolve(self, call_type, **facts):
        return self.ok("post", "resolve/", {"call_type": call_type, **facts})

    def open(self, cad_id, call_type, **facts):
        return self.ok("post", "incidents/", {"cad_id": cad_id, "call_type": call_type, **facts}, 201)

    def step(self, cad_id, name, status=201, **body):
        """Post a step on an incident, such as "alarms" or "requests"."""
        return self.ok("post", f"incidents/{cad_id}/{name}/", body, status)

    def refused(self, cad_id, name, status, **body):
        """Post a step that must be refused with this status, and return its error."""
        return error_of(self.send("post", f"incidents/{cad_id}/{name}/", body), status)

    def change(self, cad_id, **body):
        return self.ok("patch", f"incidents/{cad_id}/", body)

    def close(self, cad_id):
        return self.step(cad_id, "close", 200)

    def report(self, unit, status, **more):
        return self.ok("put", f"units/{unit}/status/", {"status": status, **more})

    def status(self, unit):
        return self.get(f"units/{unit}/")["status"]

    def on(self, cad_id):
        """Return the units that are on the incident now."""
        return set(self.get(f"incidents/{cad_id}/")["units"])


def sent(answer):
    """Return the units that an answer sends."""
    return {each["unit"] for each in answer["units"]}


def crews(answer):
    """Return the number of people on each unit that an answer sends."""
    return {each["unit"]: each["crew"] for each in answer["units"]}


def short(answer):
    """Return an answer's shortfalls as counts by resource."""
    return {each["resource"]: each["count"] for each in answer["shortfalls"]}


def why_skipped(answer, unit):
    return next(each["reason"] for each in answer["skipped"] if each["unit"] == unit)


def in_order(*codes):
    """Return CAD's list of available units, closest first."""
    return [{"unit": code, "eta_seconds": 60 * (place + 1)} for place, code in enumerate(codes)]


def lend(lender, code, borrower, outside_code):
    """Share the lender's unit with the borrower, who knows it as `outside_code`."""
    SharedUnit.objects.create(department=lender, unit=lender.unit_set.get(code=code), shared_with=borrower.slug)
    unit = borrower.unit_set.get(code=outside_code)
    BorrowedUnit.objects.create(department=borrower, unit=unit, lender=lender.slug, lenders_code=code)


def declare_two_crews(cad):
    """Declare two suppression crews at County's Station 37."""
    crews = {"suppression_crews": 2, "ems_crews": 0, "officer_name": "Captain", "officer_id": "37"}
    cad.ok("post", "stations/37/declarations/", crews, 201)
