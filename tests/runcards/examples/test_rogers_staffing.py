"""The staffing section of Standard Operating Procedure 207."""

from runcards.engine.crews import Duty
from tests.support.examples.calls import example

ROGERS = example("rogers")
NEAR_4 = {"zones": ["District 4"], "busy": ["MED4"]}


def test_the_peak_volume_medic_goes_only_when_it_is_ordered_into_service():
    assert ROGERS.sent("Medical Emergency Priority 2", **NEAR_4) == {"MED1"}
    assert "MED41" not in ROGERS.sent("Major Emergency")
    assert ROGERS.crews("Medical Emergency Priority 2", duty=Duty(crews={"MED41": 2}), **NEAR_4) == {"MED41": 2}


def test_the_peak_volume_medic_is_no_part_of_a_usual_day():
    day = ROGERS.readiness()
    assert (day.on_duty, day.surplus, day.shortages, day.stations["4"].units["MED41"].crew) == (36, 0, (), 0)
