import pytest

from tests.support.examples.calls import example, needs
from tests.support.examples.rogers_sites import HIGH_RISES, OTHER_TARGET_HAZARDS, SCHOOLS

SUNDAY_NIGHT = "2026-03-01T23:00:00-06:00"
ALARMS = ["Business Alarm", "Residential Fire Alarm"]
BUILDING_FIRE = "Building Fire (Commercial, Multi-Family or Industrial)"


@pytest.fixture
def rogers():
    return example("rogers")


@pytest.mark.parametrize(
    ("tag", "addresses"), [("school", SCHOOLS), ("target hazard", OTHER_TARGET_HAZARDS), ("high-rise", HIGH_RISES)]
)
def test_a_tag_is_on_exactly_the_sites_of_the_policys_list(rogers, tag, addresses):
    listed = {site.key for address in addresses for site in rogers.policy.sites.match(address).sites}
    assert {site.key for site in rogers.document.sites if tag in site.tags} == listed


@pytest.mark.parametrize("address", SCHOOLS + OTHER_TARGET_HAZARDS)
def test_an_alarm_at_a_target_hazard_is_class_e_unless_school_is_out(rogers, address):
    for name in ALARMS:
        assert rogers.card(name, address=address) == needs("2FC BC")
        assert rogers.card(name, address=address, at=SUNDAY_NIGHT) == needs("FC" if address in SCHOOLS else "2FC BC")


@pytest.mark.parametrize("address", HIGH_RISES)
def test_a_building_fire_at_a_high_rise_gets_exactly_two_ladders_at_any_hour(rogers, address):
    for name in [BUILDING_FIRE, "Building Fire (High Rise, Site Specific)"]:
        assert rogers.card(name, address=address) == needs("3E 2L MED R BC")
        assert rogers.card(name, address=address, at=SUNDAY_NIGHT) == needs("3E 2L MED R BC")


# The clocks go forward on 8 March 2026 and back on 1 November, so 07:00 moves in UTC.
@pytest.mark.parametrize(
    ("at", "in_session"),
    [
        ("2026-03-06T12:59:59Z", False),
        ("2026-03-06T13:00:00Z", True),
        ("2026-03-06T22:59:59Z", True),
        ("2026-03-06T23:00:00Z", False),
        ("2026-03-07T18:00:00Z", False),
        ("2026-03-08T18:00:00Z", False),
        ("2026-03-09T11:59:59Z", False),
        ("2026-03-09T12:00:00Z", True),
        ("2026-03-09T21:59:59Z", True),
        ("2026-03-09T22:00:00Z", False),
        ("2026-10-30T11:59:59Z", False),
        ("2026-10-30T12:00:00Z", True),
        ("2026-10-30T21:59:59Z", True),
        ("2026-10-30T22:00:00Z", False),
        ("2026-11-01T18:00:00Z", False),
        ("2026-11-02T12:59:59Z", False),
        ("2026-11-02T13:00:00Z", True),
        ("2026-11-02T22:59:59Z", True),
        ("2026-11-02T23:00:00Z", False),
    ],
)
def test_school_hours_follow_the_local_clock(rogers, at, in_session):
    assert rogers.card("Business Alarm", address="1801 S 13th St", at=at) == needs("2FC BC" if in_session else "FC")
