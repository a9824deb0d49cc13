"""Effects on how the units respond, who is told, and whose units may go."""

from collections.abc import Sequence

from runcards.engine.effects.base import Effect, MatchedRule, NamesEffect, Stage, WorkingCard
from runcards.engine.resources import Kind


class Respond(Effect):
    """Makes the response an emergency, or not one."""

    field = "response_type"
    empty = None
    phrase = "respond {}"
    stage = Stage.CHOICE


class StartAtAlarm(Effect):
    """Puts the call at this alarm level at least. Of several, the highest level counts."""

    field = "start_at_alarm"
    empty = None
    phrase = "start at alarm {}"
    stage = Stage.FIRST_ALARM

    def apply(self, card: WorkingCard, rules: Sequence[MatchedRule]) -> None:
        card.lowest_alarm = max(rule.entry.start_at_alarm for rule in rules)


class AutomaticAid(NamesEffect):
    """Lets the units of outside agencies fill ordinary places."""

    field = "automatic_aid"
    phrase = "take automatic aid from {}"
    kinds = (Kind.AGENCY,)
    kinds_noun = "an outside agency"

    def apply(self, card: WorkingCard, rules: Sequence[MatchedRule]) -> None:
        for rule in rules:
            card.automatic_aid.update(rule.entry.automatic_aid)


class Notify(NamesEffect):
    """Names people whom the dispatcher must tell. The answer credits each to the first rule that names them."""

    field = "notify"
    phrase = "notify {}"
    changes_units = False

    def apply(self, card: WorkingCard, rules: Sequence[MatchedRule]) -> None:
        for rule in rules:
            for who in rule.entry.notify:
                card.notify.setdefault(who, rule)
