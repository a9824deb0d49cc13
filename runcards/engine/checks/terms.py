"""Site tags and modes, judged by the cards of one call with and without them."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property

from runcards.engine.calls import Facts
from runcards.engine.cards.lookup import Card, cards_by_alarm
from runcards.engine.checks.messages import call_words, first_few, warning
from runcards.engine.checks.samples import Samples
from runcards.engine.conditions.base import NameTest
from runcards.engine.document import ResponseType, Site
from runcards.engine.effects.units import Remove
from runcards.engine.findings import Finding
from runcards.engine.fleet import Point
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import at_scene, first_choices, omitted
from runcards.engine.resources import Kind
from runcards.engine.rules.index import CompiledRule


class Contrasts:
    """The calls on which a tag or a mode could make a difference."""

    def __init__(self, samples: Samples) -> None:
        self.samples = samples
        self.space = space = samples.space
        self.policy = space.policy
        self._using = space.where(lambda rule: rule.use) & space.first_alarm
        self._responding = space.where(lambda rule: rule.entry.response_type)

    def calls(self, rule: CompiledRule, fact: str, name: str, alike: int) -> Iterator[Facts]:
        """Yield calls that have the name, which the rule tests for: one for each card that they would get without it.

        `alike` is the set of rules that test for it too.
        """
        space, find = self.space, self.samples.find
        is_exception = name in rule.entry.unless.get(fact, ())
        passing = () if is_exception else (NameTest.of(fact, [name]),)
        near = space.near(rule)
        rivals = (self._using if rule.use else 0) | (self._responding if rule.entry.response_type else 0)
        ahead = rivals & space.above(rule)
        for call_type in rule.entry.call_types or self.samples.mixes:
            mixes = [(sample.wanted, sample.unwanted) for sample in self.samples.mixes.get(call_type, ())]
            if rule.entry.response_type:
                mixes += [([other], 0) for other in space.members(self._responding & near)]
            for wanted, unwanted in mixes:
                if not all(space.bit[other] & near & ~alike for other in wanted):
                    continue
                barred = unwanted & ~alike
                call = find(call_type, [rule, *wanted], barred | ahead, *passing)
                if call := call or (find(call_type, [rule, *wanted], barred, *passing) if ahead else None):
                    yield replace(call, **{fact: tuple(dict.fromkeys((*getattr(call, fact), name)))})  # type: ignore[arg-type]

    @cached_property
    def sites_by_tag(self) -> dict[str, list[Site]]:
        """Return one site for each mix of tags, occupancy and zones, under each of its tags."""
        distinct: dict[object, Site] = {}
        for site in self.policy.document.sites:
            point = None if site.latitude is None or site.longitude is None else Point(site.latitude, site.longitude)
            zones = tuple(zone.name for zone in self.policy.zones.locate((), site.zones, point)[0])
            distinct.setdefault((site.tags, site.occupancy, zones), replace(site, zones=zones))
        by_tag = defaultdict(list)
        for site in distinct.values():
            for tag in site.tags:
                by_tag[tag].append(site)
        return by_tag


def idle_terms(samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each tag or mode that changes nothing on any card."""
    contrasts = Contrasts(samples)
    policy, space = contrasts.policy, contrasts.space
    for fact, noun in (("site_tags", "tag"), ("modes", "mode")):
        naming = space.grouped(lambda rule, fact=fact: _names_in(rule, fact))
        names = [term.name for term in getattr(policy.document, fact)]
        # A rule for a tag that no site has is reported as never matching.
        unused = set() if fact == "modes" else {name for name in names if naming[name]} - space.sites.tags
        idle = [name for name in names if name not in unused and not _matters(contrasts, fact, name, naming[name])]
        for name in idle:
            if fact == "modes" and _ends_the_others(policy, name, idle):
                continue
            rules = [rule.entry.key for rule in space.members(naming[name])]
            why = "No rule names it."
            if rules:
                why = f"Each call that rule {first_few(rules, 'or')} matches gets the same without it."
                calls = (contrasts.calls(rule, fact, name, naming[name]) for rule in space.members(naming[name]))
                if call := next((call for each in calls for call in each), None):
                    words = in_words(cards_by_alarm(policy, call)[0].requirements, policy.catalog)
                    why += f" {call_words(policy, call)} gets {words} either way."
            elif fact == "site_tags" and (sites := contrasts.sites_by_tag[name]):
                why = f"No rule names it, so it does nothing for a call at {sites[0].name}."
            yield warning(f"{noun}_changes_nothing", f"The {noun} “{name}” changes no card. {why}", fact, name)


def _names_in(rule: CompiledRule, fact: str) -> set[str]:
    return {*getattr(rule.entry, fact), *rule.entry.unless.get(fact, ())}


def _matters(contrasts: Contrasts, fact: str, name: str, naming: int) -> bool:
    """Return whether some call gets another card with the name than without it, or not every card was tried."""
    policy = contrasts.policy
    for rule in contrasts.space.members(naming):
        if not contrasts.samples.is_complete(rule):
            return True
        for call in contrasts.calls(rule, fact, name, naming):
            without = replace(call, **{fact: tuple(other for other in getattr(call, fact) if other != name)})  # type: ignore[arg-type]
            if _outcome(policy, call) != _outcome(policy, without):
                return True
    return False


def _outcome(policy: Policy, call: Facts) -> list[tuple[object, ...]]:
    return [
        (
            card.places,
            card.no_units,
            card.response_type,
            card.automatic_aid,
            card.notes,
            {each.who for each in card.notify},
            card.alarm,
        )
        for card in cards_by_alarm(policy, call)
    ]


def _ends_the_others(policy: Policy, mode: str, idle: Collection[str]) -> bool:
    """Return whether the mode is the lowest of its group, and so is turned on to end one that does change cards."""
    group_of = policy.mode_groups.group_of
    members = [name for name in group_of if group_of[name] == group_of.get(mode)]
    return members[:1] == [mode] and any(name not in idle for name in members)


def sites_that_get_less(samples: Samples) -> Iterator[Finding]:
    """Yield a warning for each rule by which a tagged site gets less than the same call at an ordinary address."""
    contrasts = Contrasts(samples)
    space = contrasts.space
    for_sites = space.where(lambda rule: rule.entry.site_tags)
    for rule in space.policy.rules:
        entry = rule.entry
        can_lessen = rule.use or rule.units(Remove.field) or entry.response_type == ResponseType.NON_EMERGENCY
        tags = [*(entry.site_tags if can_lessen else ()), *entry.unless.get("site_tags", ())]
        messages = (
            _less_at_a_site(contrasts, rule, tag, call)
            for tag in tags
            if tag in space.sites.tags
            for call in contrasts.calls(rule, "site_tags", tag, for_sites | space.bit[rule])
        )
        if message := next(filter(None, messages), ""):
            yield warning("site_gets_less", message, "rules", entry.key)


def _less_at_a_site(contrasts: Contrasts, rule: CompiledRule, tag: str, call: Facts) -> str:
    """Return the message for a site on the list at which this call is short of an ordinary one, or ""."""
    policy = contrasts.policy
    ordinary = replace(call, site_tags=())
    if not _loss(policy, call, ordinary):
        return ""
    by_name = policy.zones.by_name
    layers = {by_name[name].layer: name for name in call.zones}
    for site in contrasts.sites_by_tag[tag]:
        if any(layers.get(by_name[name].layer, name) != name for name in site.zones):
            continue
        zones = tuple(dict.fromkeys((*call.zones, *site.zones)))
        occupancies = (site.occupancy,) if site.occupancy else call.occupancies
        there = replace(call, site_tags=site.tags, occupancies=occupancies, zones=zones)
        if loss := _loss(policy, there, replace(ordinary, zones=zones)):
            return (
                f"Under rule {rule.entry.number}, {call_words(policy, ordinary)} at {site.name} (tagged {tag}) {loss}."
            )
    return ""


def _loss(policy: Policy, call: Facts, ordinary: Facts) -> str:
    """Return how the call gets less than the ordinary one, at the first alarm at which it does, or ""."""
    catalog = policy.catalog
    pairs = zip(cards_by_alarm(policy, call), cards_by_alarm(policy, ordinary), strict=False)
    for alarm, (card, usual) in enumerate(pairs, 1):
        when = f" at alarm {alarm}" if alarm > 1 else ""
        if _unit_count(policy, card) < _unit_count(policy, usual) and omitted(
            usual.requirements, card.requirements, catalog
        ):
            less, more = (in_words(at_scene(each.requirements), catalog) for each in (card, usual))
            return f"gets {less}{when}, where an ordinary address gets {more}"
        if (card.response_type, usual.response_type) == (ResponseType.NON_EMERGENCY, ResponseType.EMERGENCY):
            return f"is non-emergency{when}, where at an ordinary address it is an emergency"
    return ""


def _unit_count(policy: Policy, card: Card) -> float:
    """Return how many units the card requires at the scene. ALL is more than any number."""
    places = [place for place in first_choices(at_scene(card.requirements)) if not place.optional]
    if any(place.is_everything for place in places):
        return math.inf
    return sum(place.count for place in places if not policy.catalog.are_all(Kind.EQUIPMENT, place.options))
