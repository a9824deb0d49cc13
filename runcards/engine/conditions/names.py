"""Conditions on what a call is, where it is, and what is known about it."""

from typing import Any

from runcards.engine.conditions.base import Condition, NameCondition, NameTest
from runcards.engine.names import listed


class CallTypes(Condition):
    """The subject of the rule's sentence. Rules are indexed by it, so it compiles to no test."""

    field = "call_types"
    empty = ()
    phrase = "{}"
    section = "call_types"
    unless_phrase = "the call is {}"


class Zones(NameCondition):
    field = "zones"
    noun = "zone"
    phrase = "in {}"
    opposite_phrase = "not in {}"
    is_independent = False


class SiteTags(NameCondition):
    field = "site_tags"
    noun = "site tag"
    phrase = "at a site tagged {}"
    opposite_phrase = "not at a site tagged {}"
    mark = "site"
    is_independent = False


class Occupancies(NameCondition):
    field = "occupancies"
    noun = "occupancy"
    phrase = "in occupancy {}"
    opposite_phrase = "not in occupancy {}"
    mark = "occupancy"
    is_independent = False


class CallConditions(NameCondition):
    field = "conditions"
    noun = "condition"
    phrase = "with {}"
    opposite_phrase = "without {}"
    mark = "condition"


class AllConditions(Condition):
    """Holds if the call has every one of these conditions."""

    field = "all_conditions"
    empty = ()
    phrase = unless_phrase = "with {}"
    mark = "condition"
    section = "conditions"

    def words(self, value: Any) -> str:
        return {1: "", 2: "both "}.get(len(value), "all of ") + listed(value)

    def name_tests(self, value: Any) -> tuple[NameTest, ...]:
        return tuple(NameTest.of(self.section, [name]) for name in value)


class Modes(NameCondition):
    field = "modes"
    noun = "mode"
    phrase = "in {} mode"
    opposite_phrase = "not in {} mode"
    mark = "mode"


class OnlyResponse(Condition):
    """Other rules decide the response type, so the lookup tries this after every other condition."""

    field = "only_response"
    empty = None
    phrase = "when the response is {}"
    unless_phrase = "the response is {}"


class Alarms(Condition):
    """The alarm levels that a rule is for. The lookup applies it as it reaches them, so it compiles to no test."""

    field = "alarms"
    empty = ()
    phrase = "at alarm {}"
    mark = "alarm"


class Unless(Condition):
    """Other conditions, by field. If any of them holds, the rule does not."""

    field = "unless"
    empty: Any = {}
    phrase = "unless {}"
    mark = "exception"
