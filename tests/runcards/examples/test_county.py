"""Procedure 3.2.2.1, Incident Staffing."""

from tests.support.examples.calls import example, needs, reported

COUNTY = example("county")
NEAR_37 = {"zones": ["Station 37 First Due"]}


def test_the_cards():
    assert (COUNTY.card("Street Alarm"), COUNTY.card("BLS Call")) == (needs("2E"), needs("A"))


def test_a_station_that_reports_nothing_sends_one_unit():
    assert COUNTY.sent("Street Alarm", **NEAR_37) == {"E372", "E381"}
    assert COUNTY.sent("Street Alarm", busy=["A37"], **NEAR_37) == {"E381", "E391"}


def test_two_crews_take_two_engines_each_in_its_own_due_position():
    picks = COUNTY.answer("Street Alarm", duty=reported("37", suppression_crews=2), **NEAR_37).selection.picks
    assert [(pick.unit, pick.due) for pick in picks] == [("E372", 1), ("E373", 2)]


def test_the_ambulance_is_one_of_the_two_units_unless_it_has_its_own_crew():
    def sent(ems_crews):
        duty = reported("37", suppression_crews=2, ems_crews=ems_crews)
        return COUNTY.sent("Street Alarm", busy=["A37"], duty=duty, **NEAR_37)

    assert (sent(0), sent(1)) == ({"E372", "E381"}, {"E372", "E373"})
