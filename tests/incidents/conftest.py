from datetime import UTC, datetime

import pytest

from runcards.engine.document import Mode, Rule, Site, Term, Zone
from tests.support.api import add_fleet
from tests.support.policies import add_revision, fire_gets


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
    add_revision(department, policy, datetime(2020, 1, 1, tzinfo=UTC))
    return department
