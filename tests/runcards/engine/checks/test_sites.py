"""What the checks say of sites that are intersections, ranges and mile markers."""

import pytest

from runcards.engine.addresses import SiteIndex
from runcards.engine.checks.sites import SiteFacts
from tests.support.engine.checks import check, only
from tests.support.engine.policies import document


@pytest.mark.parametrize(
    "address", ["Oak St & 1st Ave", "100-120 Main St", "37-12 Main St", "I-49 MM 82", "Hauptstr. 5"]
)
def test_an_address_that_is_understood_is_not_reported(address):
    assert list(check(sites=[{"name": "A", "address": address}])) == []


@pytest.mark.parametrize(
    ("address", "reading"),
    [
        ("12-304 Main St", "one house number, not as a range"),
        ("Sand and Gravel", "the intersection of GRAVEL and SAND"),
    ],
)
def test_an_address_that_may_be_misread_is_reported(address, reading):
    found = check(sites=[{"name": "A", "address": address}])
    assert reading in only(found, "unmatched_address", "sites", f"A, {address}")


def test_an_intersection_listed_in_both_orders_is_one_site():
    sites = [{"name": "A", "address": "Oak St & 1st Ave"}, {"name": "B", "address": "1st Ave/Oak St"}]
    assert "“A” and “B”" in only(check(sites=sites), "duplicate_site", "sites", "B, 1st Ave/Oak St")


def test_a_site_within_a_range_can_give_a_call_both_occupancies():
    sites = [
        {"name": "Mall", "address": "100-120 Main St", "occupancy": "Shops"},
        {"name": "Lofts", "address": "110 Main St", "occupancy": "Homes"},
    ]
    policy = document(sites=sites, occupancies=[{"name": "Shops"}, {"name": "Homes"}])
    facts = SiteFacts.of(policy, SiteIndex(policy.sites, city="", state=""))
    assert facts.mixed == ((("Homes", "Shops"), ()),)
