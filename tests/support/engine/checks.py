"""Running the checks on a small policy."""

from runcards.engine.checks import Inventory, check_document
from runcards.engine.fleet import Unit
from tests.support.engine.policies import CATALOG, TERMS, document

UNITS = [Unit("E1", "E"), Unit("E2", "E"), Unit("E3", "E"), Unit("L5", "L"), Unit("MED1", "MED")]


def check(*args, units=UNITS, retired=(), catalog=CATALOG, **sections):
    """Return the findings on a small policy. Other arguments are those of `document`.

    It has only those of the usual tags and modes that it names, since any other would be a finding.
    """
    for section in ("site_tags", "modes"):
        sections.setdefault(section, [term for term in TERMS[section] if term["name"] in repr(sections)])
    inventory = Inventory(units=units, retired=retired, stations={"1", "2"})
    return check_document(document(*args, **sections), catalog, "America/Chicago", inventory)


def only(findings, code, section, key):
    """Check that this is the only finding, and return its message."""
    assert [(each.code, each.section, each.key) for each in findings] == [(code, section, key)]
    return findings[0].message


def tier(on_duty, engine, ladder):
    """Return a column of the staffing matrix with these crews on E1 and L5."""
    return {"on_duty": on_duty, "crews": [{"unit": "E1", "people": engine}, {"unit": "L5", "people": ladder}]}
