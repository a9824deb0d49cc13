"""The staffing rules of Rogers, County and Winchester, as their policies state them."""

from copy import copy
from dataclasses import replace

import pytest

from runcards.engine.crews import Crewing, Duty, Member, readiness
from runcards.engine.document import CrewStandard
from runcards.engine.fleet import Status, Unit, UnitState
from runcards.engine.policy import compile_policy
from tests.support.examples.calls import example, reported

DRIVER = ("FF", "EMT", "Driver")
MEDIC = ("FF", "Paramedic")


def roster(*people):
    return reported("1", roster=tuple(Member(str(number), holds) for number, holds in enumerate(people)))


def call(slug, call_type, order, **facts):
    """`order` is the units that CAD offers, closest first."""
    times = {code: 100 + 10 * position for position, code in enumerate(order.split())}
    return example(slug).answer(call_type, units=times, **facts).selection


def crews(selection):
    return {pick.unit: pick.crew for pick in selection.picks}


def skips(selection):
    return {each.unit: each.reason for each in selection.skipped}


def board(slug, duty, **out):
    states = {code: UnitState(Status.ON_SCENE, crew=crew) for code, crew in out.items()}
    return readiness(Crewing(example(slug).policy, example(slug).units, duty), states)


class TestRogers:
    FIRST_ALARM = "L1 MED1 BC1 E2 R2 E3 E4"

    @pytest.mark.parametrize(
        ("on_duty", "people"), [(43, 21), (40, 21), (39, 20), (38, 20), (37, 19), (36, 18), (35, 17)]
    )
    def test_a_house_fire_brings_the_crews_of_the_days_column(self, on_duty, people):
        selection = call("rogers", "House Fire", self.FIRST_ALARM, duty=Duty(on_duty=on_duty))
        assert (len(selection.picks), selection.head_count, selection.unknown_crews) == (7, people, ())

    def test_above_forty_the_surplus_is_shown(self):
        day = board("rogers", Duty(on_duty=43))
        assert (day.tier, day.surplus, day.below_minimum) == (40, 3, False)

    def test_below_thirty_five_each_answer_warns_until_a_unit_is_closed(self):
        (warning,) = example("rogers").answer("House Fire", duty=Duty(on_duty=34)).warnings
        assert "34 on duty" in warning
        assert "column for 35" in warning
        closed = Duty(on_duty=34, crews={"E2": 0})
        assert example("rogers").answer("House Fire", duty=closed).warnings == ()
        assert skips(call("rogers", "Business Alarm", "E2 E3", duty=closed)) == {"E2": "Closed by order."}
        assert board("rogers", closed).below_minimum

    def test_a_company_of_two_goes_only_with_an_exception(self):
        short = Duty(crews={"E2": 2})
        selection = call("rogers", "Business Alarm", "E2 E3", duty=short)
        assert skips(selection) == {"E2": "Short of crew, with 2 where the minimum is 3."}
        assert crews(call("rogers", "Business Alarm", "E2 E3", duty=replace(short, exceptions={"E2": 2}))) == {"E2": 2}

    def test_a_station_that_reports_too_few_cannot_send_the_matrixs_crew(self):
        assert crews(call("rogers", "Business Alarm", "E3 E4", duty=reported("3", people=2))) == {"E4": 3}

    def test_a_brush_unit_borrows_one_from_its_engine_and_stays_when_that_is_closed(self):
        selection = call("rogers", "Grass Fire", "E4 BFU4 E7 BFU7", modes=["red flag"])
        assert (crews(selection)["E4"], crews(selection)["BFU4"]) == (2, 1)
        selection = call("rogers", "Grass Fire", "E4 BFU4 E7 BFU7", modes=["red flag"], duty=Duty(crews={"E4": 0}))
        assert skips(selection)["BFU4"] == "Unable to go without E4, which is closed by order."

    def test_a_roster_need_not_assign_anyone_to_the_boat(self):
        riders = reported("5", roster=tuple(Member(str(number), unit="L5") for number in range(3)))
        selection = call("rogers", "Water Rescue", "L5 MED5 BOAT5", duty=riders)
        assert crews(selection) == {"L5": 3, "BOAT5": None}
        assert (selection.head_count, selection.unknown_crews) == (3, ("BOAT5",))
        assert skips(selection)["MED5"] == "Not staffed."

    def test_a_peak_volume_medic_goes_only_while_it_is_ordered_in_service(self):
        rogers = copy(example("rogers"))
        peak = CrewStandard(resource="MED5", minimum=2, ems=True, peak_only=True)
        tiers = [replace(t, crews=tuple(c for c in t.crews if c.unit != "MED5")) for t in rogers.document.tiers]
        document = replace(rogers.document, crews=(*rogers.document.crews, peak), tiers=tuple(tiers))
        rogers.policy = compile_policy(document, rogers.file.catalog(), "America/Chicago")
        assert rogers.sent("House Fire", units={"MED5": 1, "MED1": 2}) == {"MED1"}
        assert rogers.sent("House Fire", units={"MED5": 1, "MED1": 2}, duty=Duty(crews={"MED5": 2})) == {"MED5"}


class TestCounty:
    ENGINES = "E372 E373 E381 E391"

    def test_a_station_sends_one_unit_unless_it_declared_more(self):
        selection = call("county", "Street Alarm", self.ENGINES)
        assert crews(selection) == {"E372": 3, "E381": 3}
        assert skips(selection) == {"E373": "Station 37 has 1 crew, which takes E372."}

    def test_a_shortfall_names_the_unit_that_took_the_crew(self):
        (short,) = call("county", "Street Alarm", "E372 E373").shortfalls
        assert "E373 is without a crew (Station 37 has 1 crew, which takes E372)" in short.reason

    def test_two_engines_of_one_station_each_take_their_own_due_position(self):
        selection = call("county", "Street Alarm", "E373 E372 E381", duty=reported("37", suppression_crews=2))
        assert [(pick.unit, pick.due) for pick in selection.picks] == [("E373", 1), ("E372", 2)]

    @pytest.mark.parametrize(
        ("suppression", "ems", "sent"),
        [(1, 0, "E381 E391"), (2, 0, "E372 E381"), (1, 1, "E372 E381"), (2, 1, "E372 E373"), (0, 2, "E381 E391")],
    )
    def test_the_ambulance_takes_an_ems_crew_or_else_a_suppression_crew(self, suppression, ems, sent):
        duty = reported("37", suppression_crews=suppression, ems_crews=ems)
        assert list(crews(call("county", "Street Alarm", self.ENGINES, duty=duty, busy=["A37"]))) == sent.split()

    def test_with_the_engine_out_the_ambulance_needs_its_own_crew(self):
        selection = call("county", "BLS Call", "A37", busy=["E372"])
        assert skips(selection) == {"A37": "Without a crew: Station 37 has 1 crew, and E372 is out."}
        duty = reported("37", suppression_crews=1, ems_crews=1)
        assert crews(call("county", "BLS Call", "A37", busy=["E372"], duty=duty)) == {"A37": 2}

    def test_a_station_that_reports_nobody_sends_nothing(self):
        assert list(crews(call("county", "Street Alarm", self.ENGINES, duty=reported("37", people=0)))) == [
            "E381",
            "E391",
        ]


class TestWinchester:
    @pytest.mark.parametrize(
        ("people", "out", "status"),
        [
            (3, {}, "BOTH"),
            (2, {}, "OR"),
            (1, {}, "SINGLE"),
            (0, {}, "UNSTAFFED"),
            (3, {"M1": None}, "SINGLE"),
            (3, {"E1": None}, "OR"),
            (3, {"E1": 2}, "SINGLE"),
            (3, {"E1": 3}, "UNSTAFFED"),
            (2, {"E1": None}, "UNSTAFFED"),
            (4, {"E1": 2}, "OR"),
            (6, {"E1": None}, "BOTH"),
        ],
    )
    def test_a_stations_status_follows_from_who_is_left(self, people, out, status):
        assert board("winchester", reported("1", people=people), **out).stations["1"].status == status

    def test_a_station_of_two_is_never_asked_for_its_pumper_and_its_medic(self):
        selection = (
            example("winchester")
            .answer(
                "Motor Vehicle Crash", units={"E1": 100, "M1": 110, "E4": 200, "M4": 300}, duty=reported("1", people=2)
            )
            .selection
        )
        assert crews(selection) == {"M1": 2, "E4": 1}
        assert skips(selection) == {"E1": "Station 1 has 2 people, and needs 3 to send it as well as M1."}

    @pytest.mark.parametrize(
        ("people", "expected"),
        [
            (3, {"M1": 2, "E1": 1}),
            (4, {"M1": 2, "E1": 2}),
            (5, {"M1": 2, "E1": 3}),
            (6, {"M1": 2, "E1": 3}),
            (7, {"M1": 2, "E1": 3, "E11": 2}),
        ],
    )
    def test_extra_people_fill_the_medic_then_the_pumper_then_a_second_unit(self, people, expected):
        assert crews(call("winchester", "Structure Fire", "M1 E1 E11", duty=reported("1", people=people))) == expected

    def test_a_second_pumper_needs_only_one_when_the_first_is_away(self):
        assert "with E1 in quarters" in skips(call("winchester", "Alarm Sounding", "E11 E1"))["E11"]
        assert crews(call("winchester", "Alarm Sounding", "E11 E4", busy=["E1"], duty=reported("1", people=4))) == {
            "E11": 2
        }
        assert board("winchester", reported("1", people=3), E1=2).stations["1"].units["E11"].crew == 1

    def test_a_unit_stays_without_someone_qualified_for_each_seat(self):
        selection = call("winchester", "Medical", "M1 M4", duty=roster(DRIVER, DRIVER, DRIVER))
        assert skips(selection) == {"M1": "Without a qualified medic at Station 1."}

    def test_three_people_with_one_driver_send_one_unit(self):
        selection = call("winchester", "Motor Vehicle Crash", "E1 M1 E4", duty=roster(DRIVER, MEDIC, MEDIC))
        assert list(crews(selection)) == ["M1", "E4"]
        assert skips(selection)["E1"] == "Station 1 has 3 people, but not the qualified ones to send it as well as M1."

    def test_the_pumper_leaves_behind_the_people_that_the_medic_needs(self):
        duty = roster(DRIVER, DRIVER, ("Paramedic",), ("FF", "EMT"))
        assert crews(call("winchester", "Medical", "M1 M4", busy=["E1"], duty=duty)) == {"M1": 2}

    @pytest.mark.parametrize(
        ("call_type", "attendant", "marked"),
        [("Structure Fire", ("Medic",), True), ("Medical", ("Medic",), False), ("Structure Fire", MEDIC, False)],
    )
    def test_a_medic_with_no_firefighter_is_ems_only_at_a_fire(self, call_type, attendant, marked):
        (pick,) = call("winchester", call_type, "M1", duty=roster(("EMT", "Medic", "Driver"), attendant)).picks
        assert pick.ems_only == marked
        assert ("EMS ONLY" in pick.reason) == marked

    def test_a_companion_on_a_call_keeps_the_person_that_it_borrowed(self):
        winchester = example("winchester")
        units = [*winchester.units, Unit("BR1", "E", station="1", companion="E1")]
        states = dict.fromkeys(["E1", "BR1"], UnitState(Status.ON_SCENE, crew=1))
        assert readiness(Crewing(winchester.policy, units), states).stations["1"].in_quarters == 1

    def test_the_daily_minimum_counts_people_and_units_and_can_be_raised(self):
        assert board("winchester", Duty()).shortages == ()
        assert board("winchester", Duty(raised_minimum=14)).shortages == ("12 on duty is below the minimum of 14.",)
        assert board("winchester", reported("1", people=2)).shortages == (
            "11 on duty is below the minimum of 12.",
            "Pumper: 2 staffed as the policy requires, and the daily minimum is 3.",
        )
