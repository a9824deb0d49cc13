"""Places that a companion can fill, where choosing one may mean sending its company too."""

import math
from collections import Counter
from collections.abc import Collection, Sequence

from runcards.engine.selection.solving.matching import Seats, fit_score, match
from runcards.engine.selection.solving.problem import Need, Problem


def match_companions(problem: Problem, needs: Sequence[Need], sent: Collection[int]) -> Seats:
    """Return the units for `needs` from those not yet sent, at the least added cost with their companies counted.

    A company is paid for once, however many picks rely on it, which no single matching can express. So its cost is
    first split among them, which gives a lower bound. Where a matching uses only part of a split, the search goes on
    twice: with that company sent, and with it kept home.

    For example, a card asks for two brush units, and E1 crews both B1 and B11. Each is first charged half of E1. If the
    matching takes both, E1 is paid for and the answer stands. If it takes only B1, the search tries E1 at full price
    with B1 and B11 at just their own, then tries without all three, and keeps the cheaper.
    """
    fleet = problem.fleet
    free = {rank for need in needs for rank in need.fits if rank not in sent and rank not in fleet.barred}
    # A company that fits one of these places relies on itself.
    company_of = {rank: fleet.companies.get(rank, rank) for rank in free}
    places = sum(need.count for need in needs)
    shares = {company: min(count, places) for company, count in Counter(company_of.values()).items()}
    # Costs are multiplied by this, so that every share is a whole number.
    scale = math.lcm(*shares.values())

    def cost(rank: int, paid: frozenset[int]) -> int:
        company = company_of[rank]
        own = 0 if company == rank else fleet.cost(rank)
        if company in paid or company in sent:
            return own * scale
        return own * scale + fleet.cost(company) * scale // shares[company]

    best: tuple[tuple[int, ...], Seats] | None = None
    # Each is the companies that are sent, and those that are kept home.
    branches: list[tuple[frozenset[int], frozenset[int]]] = [(frozenset(), frozenset())]
    while branches:
        paid, home = branches.pop()
        costs = {rank: cost(rank, paid) for rank in free if company_of[rank] not in home}
        seats = match(problem, needs, costs)
        bound = (*fit_score(seats), sum(costs[rank] for rank in seats) + scale * sum(map(fleet.cost, paid)))
        if best and bound >= best[0]:
            continue
        used = Counter(company_of[rank] for rank in seats)
        underpaid = [
            company
            for company, count in used.items()
            if count < shares[company] and company not in paid and company not in sent
        ]
        if underpaid:
            company = min(underpaid)
            branches += [(paid, home | {company}), (paid | {company}, home)]
        else:
            best = bound, seats
    return best[1] if best else {}
