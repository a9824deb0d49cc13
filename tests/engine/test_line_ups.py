"""A kept line-up must give what a new one would."""

from datetime import UTC, datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.answers import answer_call
from runcards.engine.calls import Call
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point, Status, UnitState
from runcards.engine.policy import compile_policy
from tests.conftest import example_file

FILE = example_file("rogers")
POLICY, UNITS = compile_policy(FILE.policy, FILE.catalog(), FILE.department.time_zone), FILE.engine_units()
NOON = datetime(2026, 4, 15, 17, tzinfo=UTC)

states = st.dictionaries(
    st.sampled_from(["E2", "E3", "L1", "L5"]),
    st.sampled_from([UnitState(Status.ON_SCENE), UnitState(fix=Point(36.30, -94.18), fixed_at=NOON), UnitState()]),
    max_size=2,
)
calls = st.builds(
    Call,
    call_type=st.sampled_from(["House Fire", "Grass Fire"]),
    at=st.sampled_from([NOON, NOON + timedelta(hours=1)]),
    address=st.sampled_from(["", *(site.address for site in FILE.policy.sites[::20])]),
    zones=st.sampled_from([(), ("District 3",), ("Lowell Auto Aid",)]),
)


@settings(max_examples=60)
@given(st.lists(st.tuples(states, st.lists(calls, min_size=1, max_size=6)), max_size=4))
def test_no_earlier_call_changes_an_answer(spells):
    crewing = Crewing(POLICY, UNITS)
    for now, asked in spells:
        for call in asked:
            assert answer_call(POLICY, call, UNITS, now, crewing) == answer_call(POLICY, call, UNITS, now)
