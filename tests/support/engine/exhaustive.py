"""Selection by trying every way to fill a card. It shares no code with the solver."""

from runcards.engine.resources import Kind


class Search:
    def __init__(self, candidates, catalog, automatic_aid):
        self.catalog, self.automatic_aid = catalog, automatic_aid
        self.candidates = {candidate.unit.code: candidate for candidate in candidates}
        self.units = {code: candidate.unit for code, candidate in self.candidates.items()}
        self.ready = [code for code in self.units if self.can_go(code)]

    def can_go(self, code):
        if code not in self.units or self.candidates[code].unavailable:
            return False
        return not self.units[code].companion or self.can_go(self.units[code].companion)

    def is_ours(self, unit):
        return not unit.agency or unit.agency in self.automatic_aid

    def is_a(self, unit, code):
        resource = self.catalog[code]
        match resource.kind:
            case Kind.UNIT:
                return unit.code == code
            case Kind.AGENCY:
                return unit.agency == code
            case Kind.GROUP:
                return any(self.is_a(unit, member) for member in resource.types)
            case Kind.EQUIPMENT:
                return code in unit.equipment and self.is_ours(unit)
        return code in {unit.type, *unit.also_serves_as} and (self.is_ours(unit) or resource.outside)

    def fit(self, code, place):
        unit = self.units[code]
        named = [option for option in place.options if self.catalog[option].kind is Kind.UNIT]
        only_named = len(named) == len(place.options)
        if any(self.is_a(unit, option) for option in place.options):
            return "named" if only_named else "plain"
        is_sister = any(self.is_sister(code, self.units[option]) for option in named if option in self.units)
        if is_sister or any(self.is_a(unit, self.catalog[option].types[0]) for option in named):
            return "plain" if only_named else "last resort"
        return "last resort" if any(self.is_a(unit, option) for option in place.stands_for) else None

    def seatings(self, places, taken=frozenset()):
        """Yield every way to seat units, as lists of (unit, place)."""
        if not places:
            yield []
            return
        yield from self.seatings(places[1:], taken)
        for code in self.ready:
            if code not in taken and self.fit(code, places[0]):
                for rest in self.seatings(places[1:], taken | {code}):
                    yield [(code, places[0]), *rest]

    def quality(self, seating):
        fits = [self.fit(code, place) for code, place in seating]
        assert all(fits)
        return -len(fits), -fits.count("named"), fits.count("last resort")

    def with_companies(self, codes):
        return {*codes, *(self.units[code].companion for code in codes)} - {""}

    def turns(self, seating, places):
        """Return a score that is lower the more closely named outside units are replaced from their own agency."""
        order = list(self.units)
        turns = []
        for place in dict.fromkeys(places):
            named = [self.units[code] for code in place.options if code in self.units]
            ahead = [code for code in order if self.fit(code, place) == "named"]
            sisters = [
                code for code in order if code not in ahead and any(self.is_sister(code, unit) for unit in named)
            ]
            if any(self.is_sister(code, unit) for code in order for unit in named):
                ahead += [code for code in sisters if self.fit(code, place) != "last resort"]
                turns += [(code, place) not in seating for code in ahead]
        return turns

    def is_sister(self, code, named):
        unit = self.units[code]
        is_its_type = named.type in {unit.type, *unit.also_serves_as}
        return unit is not named and bool(named.agency) and unit.agency == named.agency and is_its_type

    def cost(self, codes):
        times = [self.candidates[code].eta_seconds for code in codes]
        ranks = [list(self.units).index(code) + 1 for code in codes]
        return times.count(None), sum(time or 0 for time in times), sum(ranks)

    def score(self, seating, sent=frozenset()):
        """Return a score in which lower is better. Units in `sent` are going anyway and cost nothing."""
        return self.quality(seating), self.cost(self.with_companies([code for code, _ in seating]) - sent)

    def best(self, places, sent=frozenset()):
        return min(self.score(seating, sent) for seating in self.seatings(places, sent))
