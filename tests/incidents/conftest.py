import pytest

from runcards.engine.document import Mode, Rule, Site, Term, Zone
from tests.support.fleet import add_fleet
from tests.support.policies import add_revision, fire_gets
from tests.support.times import LONG_AGO


@pytest.fixture
def alder(department):
    """A fire gets an engine. A tower adds a ladder, a storm adds an engine, and the harbor notifies its master."""
    add_fleet(department)
    policy = fire_gets(
        "1E",
        modes=(Mode(name="storm"),),
        site_tags=(Term(name="tower"),),
        zones=(Zone(name="Harbor"),),
        sites=(
            Site(name="<b>Mill</b> Tower", address="10 Mill St", tags=("tower",), note="Standpipe\x1b[2J in lobby"),
        ),
        rules=(
            Rule(number=1, site_tags=("tower",), add="1L"),
            Rule(number=2, modes=("storm",), add="1E"),
            Rule(number=3, zones=("Harbor",), notify=("Harbor master",)),
        ),
    )
    add_revision(department, policy, LONG_AGO)
    return department
