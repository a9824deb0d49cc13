"""`unless`, `all_conditions`, and modes that exclude each other."""

import pytest

from runcards.engine.cards.matrix import matrix_cell
from runcards.engine.editing.renaming import referrers, rename_references
from runcards.engine.findings import PolicyError
from runcards.engine.warnings import code_of
from tests.support.engine.policies import CATALOG, card, document, facts, policy, required

ASSIST = {"name": "Assist", "assignment": "1E"}


def adding(unless, **more):
    return policy(rules=[{"add": "1L", "unless": unless, **more}], call_types=[ASSIST])


@pytest.mark.parametrize(
    ("unless", "excepted", "ordinary"),
    [
        ({"call_types": ["assist"]}, {"call_type": "Assist"}, {}),
        ({"zones": ["North", "South"]}, {"zones": ("South",)}, {"zones": ("Highway",)}),
        ({"conditions": ["trapped"]}, {"conditions": ("entrapment",)}, {"conditions": ("exposures",)}),
        (
            {"all_conditions": ["trapped", "exposures"]},
            {"conditions": ("exposures", "entrapment")},
            {"conditions": ("exposures",)},
        ),
        ({"modes": ["Storm"], "occupancies": ["hotel"]}, {"modes": ("Storm",)}, {"occupancy": "garage"}),
        ({"modes": ["Storm"], "occupancies": ["hotel"]}, {"occupancy": "hotel"}, {}),
    ],
)
def test_any_one_exception_stops_the_rule(unless, excepted, ordinary):
    assert "L" not in required(adding(unless), **excepted)
    assert "L" in required(adding(unless), **ordinary)


def test_excepted_hours_are_cut_out_of_the_rules_own():
    assert "L" not in required(adding({"hours": "09:00-11:00"}, hours="Mon"))
    assert "L" in required(adding({"hours": "11:00-13:00"}, hours="Mon"))
    assert "L" not in required(adding({"hours": "11:00-13:00"}, hours="Tue"))


def test_an_excepted_call_type_gets_the_rule_once_an_alarm_makes_it_another():
    assist = ASSIST | {"alarms": [{"level": 2, "action": "upgrade", "becomes": "Fire"}]}
    compiled = policy(rules=[{"add": "1L", "unless": {"call_types": ["Assist"]}}], call_types=[assist])
    assert "L" not in required(compiled, "Assist")
    assert "L" in required(compiled, "Assist", alarm=2)


def test_an_exception_on_the_response_is_signed_as_a_condition_on_the_other():
    [rule] = adding({"only_response": "non-emergency"}).document.rules
    assert (rule.only_response, rule.unless) == ("emergency", {})


def test_the_sentence_gives_every_exception_in_the_policys_own_names():
    unless = {"hours": "weekends", "all_conditions": ["trapped", "EXPOSURES"], "call_types": ["assist"], "zones": []}
    assert adding(unless, zones=["North"]).rules[0].sentence == (
        "Any call in North unless the call is Assist, or with both entrapment and exposures, or during Sat-Sun: "
        "add 1 ladder"
    )


@pytest.mark.parametrize(
    ("unless", "cause"),
    [
        ({"zone": ["North"]}, "no such field. Did you mean “zones”"),
        ({"zones": "North"}, "should be a list"),
        ({"hours": ["Mon"]}, "should be text"),
        ({"zones": ["Nort"]}, "no zone “Nort”"),
        ({"hours": "9-5"}, "morning or evening"),
        ({"alarms": ["2"]}, "in its own “alarms”"),
        ({"only_response": "fast"}, "emergency or non-emergency"),
        ({"dates": "holidays"}, "settings do not say which"),
    ],
)
def test_a_faulty_exception_is_refused_with_its_cause(unless, cause):
    with pytest.raises(PolicyError, match=cause):
        adding(unless)


def test_the_grid_shows_the_card_of_a_call_that_is_no_exception_and_marks_the_rule():
    cell = matrix_cell(adding({"hours": "Mon", "dates": "Jan 1", "modes": ["Storm"]}), "Fire")
    assert [requirement.resource for requirement in cell.cards[0].requirements] == ["E", "L"]
    assert [variation.marks for variation in cell.variations] == [("exception",)]


def test_exceptions_and_required_conditions_follow_a_rename_and_stop_a_delete():
    rules = [{"all_conditions": ["trapped"], "alarms": [2]}, {"unless": {"conditions": ["entrapment"], "hours": "Mon"}}]
    typed = document(rules=rules)
    assert referrers(typed, CATALOG, "conditions", "entrapment") == [("rules", "1"), ("rules", "2")]
    first, second = rename_references(typed, CATALOG, "conditions", "entrapment", "pinned").rules
    assert first.all_conditions == ("pinned",)
    assert second.unless == {"conditions": ("pinned",), "hours": "Mon"}


@pytest.mark.parametrize("named", [("High", "Storm", "Extreme"), ("extreme", "Storm", "high")])
def test_of_two_modes_in_a_group_the_one_listed_last_is_used_with_a_warning(named):
    modes = [{"name": "Storm"}, {"name": "High", "group": "Danger"}, {"name": "Extreme", "group": "Danger"}]
    compiled = policy(modes=modes, rules=[{"modes": ["High"], "use": "2E"}, {"modes": ["Extreme"], "use": "3E"}])
    assert set(facts(compiled, modes=named).modes) == {"Storm", "Extreme"}
    assert required(compiled, modes=named) == {"E": 3}
    assert list(map(code_of, facts(compiled, modes=named).warnings)) == ["modes_exclusive"]
    assert not card(compiled, modes=named).warnings
