"""Running the checks on a small policy."""

from runcards.engine.checks import Inventory, check_document
from runcards.engine.fleet import Unit
from tests.support.engine.policies import CATALOG, document

UNITS = [Unit("E1", "E"), Unit("E2", "E"), Unit("E3", "E"), Unit("L5", "L"), Unit("MED1", "MED")]


def check(*args, units=UNITS, retired=(), **sections):
    inventory = Inventory(units=units, retired=retired, stations={"1", "2"})
    return check_document(document(*args, **sections), CATALOG, "America/Chicago", inventory)


def only(findings, code, section, key):
    assert [(each.code, each.section, each.key) for each in findings] == [(code, section, key)]
    return findings[0].message


def tier(on_duty, engine, ladder):
    return {"on_duty": on_duty, "crews": [{"unit": "E1", "people": engine}, {"unit": "L5", "people": ladder}]}
