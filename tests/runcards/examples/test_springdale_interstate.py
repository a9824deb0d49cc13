import pytest

from tests.support.examples.calls import example, needs

SEGMENTS = {
    "I-540 69-72": "T6 JOHNSON",
    "I-540 72-73": "E4 T6",
    "I-540 73-78": "E4 LOWELL41",
    "I-540 78-81": "LOWELL41 ROGERS",
}
# What each card keeps once its engine places are taken.
BESIDES_THE_PAIR = [
    ("Vehicle Fire", {}, ""),
    ("Grass or Brush Fire", {}, "STAT1"),
    ("Motor Vehicle Accident", {}, "SQ"),
    ("Utility or Semi Truck Fire", {}, "SQ"),
    ("Motor Vehicle Accident", {"conditions": ["entrapment"]}, "T R1 SQ B1"),
    ("Grass or Brush Fire", {"conditions": ["exposures"]}, "T R1 SQ B1"),
    ("Vehicle Fire", {"alarm": 2}, "T R1 SQ B1"),
    ("Aircraft Emergency", {}, "E T R1 2SQ B1"),
]


@pytest.fixture
def springdale():
    return example("springdale")


@pytest.mark.parametrize("zone", SEGMENTS)
@pytest.mark.parametrize(("label", "facts", "rest"), BESIDES_THE_PAIR)
def test_a_segments_two_companies_take_the_engine_places(springdale, zone, label, facts, rest):
    assert springdale.card(label, zones=[zone], **facts) == needs(SEGMENTS[zone], rest)
    assert springdale.sent(label, zones=[zone], **facts) >= set(SEGMENTS[zone].split())


@pytest.mark.parametrize(("label", "facts", "rest"), BESIDES_THE_PAIR)
def test_two_engines_go_when_the_segment_is_unknown(springdale, label, facts, rest):
    assert springdale.card(label, zones=["I-540"], **facts) == needs("2E", rest)


def test_a_segment_outranks_the_interstate_as_a_whole(springdale):
    assert springdale.sent("Vehicle Fire", zones=["I-540", "I-540 72-73"]) == {"E4", "T6"}


@pytest.mark.parametrize("zone", [*SEGMENTS, "I-540"])
def test_every_call_on_the_interstate_notifies_the_state_police(springdale, zone):
    for call_type in springdale.document.call_types:
        assert springdale.notified(call_type.name, zones=[zone]) == ["Arkansas State Police"]


def test_off_the_interstate_no_one_is_notified_and_no_outside_engine_goes(springdale):
    assert not springdale.notified("Vehicle Fire")
    assert springdale.sent("Medical and Trauma Emergencies", busy=["E1", "E2", "E3", "E4", "E5"]) == {"SQ1"}
