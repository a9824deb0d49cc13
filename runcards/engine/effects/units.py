"""Effects on the units that a card asks for."""

from collections.abc import Sequence

from runcards.engine.effects.base import Effect, MatchedRule, Stage, UnitsEffect, WorkingCard
from runcards.engine.requirements import Requirements, in_order, include_in_order, remove
from runcards.engine.resources import Catalog, Kind


class Use(UnitsEffect):
    """Replaces the call type's assignment."""

    field = "use"
    phrase = "use {}"
    stage = Stage.CHOICE
    bare_classes = True


class Add(UnitsEffect):
    """Sends units on top of the assignment."""

    field = "add"
    phrase = "add {}"
    stage = Stage.FIRST_ALARM

    def apply(self, card: WorkingCard, rules: Sequence[MatchedRule]) -> None:
        added = [requirement for rule in rules for requirement in card.localise(rule.units(self.field))]
        if added:
            card.requirements = in_order([*card.requirements, *added])


class Include(UnitsEffect):
    """Puts units in the card's places, and adds those for which no place is left."""

    field = "include"
    phrase = "include {}"

    def apply(self, card: WorkingCard, rules: Sequence[MatchedRule]) -> None:
        # Named units go last, so that they take the places that "include 2 engines" has made.
        for rule in sorted(rules, key=lambda rule: _names_units(rule.units(self.field), card.catalog)):
            backups = tuple(code for backup in rule.units(ReplacedBy.field) for code in backup.options)
            included = card.localise(rule.units(self.field))
            card.requirements = include_in_order(
                card.requirements, included, rule.entry.in_place_of, card.catalog, backups
            )


class InPlaceOf(Effect):
    """The type or group whose places the included units take."""

    field = "in_place_of"
    phrase = " in the {} places"
    kinds = (Kind.TYPE, Kind.GROUP)
    kinds_noun = "an apparatus type or group"
    refines = Include.field
    error_if_alone = "It names places to take, but nothing to include."


class ReplacedBy(UnitsEffect):
    """What goes for an included unit that cannot. Blank means the closest of its own type."""

    field = "replaced_by"
    phrase = ", or else {}"
    refines = Include.field
    error_if_alone = "It says what replaces an included unit, but includes none."


class Remove(UnitsEffect):
    """Takes resources off the card, after every addition."""

    field = "remove"
    phrase = "remove {}"

    def apply(self, card: WorkingCard, rules: Sequence[MatchedRule]) -> None:
        for rule in rules:
            card.requirements = remove(card.requirements, rule.units(self.field), card.catalog)


def _names_units(requirements: Requirements, catalog: Catalog) -> bool:
    """Return whether any requirement is for a particular unit or agency."""
    codes = (code for requirement in requirements for code in requirement.options if code in catalog)
    return any(catalog[code].kind in (Kind.UNIT, Kind.AGENCY) for code in codes)
