"""What a plan's figures rest on and leave out, in sentences."""

from collections.abc import Iterable, Iterator, Mapping

from incidents.planning.inputs import PlanInputs
from runcards.engine.names import listed
from runcards.engine.planning.coverage.benchmarks import Measure
from runcards.engine.planning.coverage.measuring import NO_UNITS, SHORT, UNTIMED_UNIT, is_roaming
from runcards.engine.planning.coverage.survey import FREEWAY, NO_POSITION, NO_WAY, OUTSIDE, Survey
from runcards.engine.planning.stations.orders import Orders, Redeployed, follows_orders
from runcards.engine.streets.roads.snapping import OFF_THE_MAP

Surveys = Mapping[str, Survey]
NAMES_LISTED = 8
LEFT_OUT = {
    OUTSIDE: "outside the zones",
    FREEWAY: "of freeway, ramp and tunnel",
    NO_WAY: "that no station has a way to on the map",
    NO_POSITION: "with no position, and no address that could be found",
}
FAULTS = {
    SHORT: "falls short",
    UNTIMED_UNIT: "has a unit whose station or agency has no position",
    NO_UNITS: "sends nothing",
}
ORDERS = {
    Orders.FITTED: (
        "Each new or moved station and unit takes its turn in every zone's orders by its typical time to that zone. "
        "The rest of each order, and the zones' boundaries, stay as they are."
    ),
    Orders.SIGNED: "The zones' orders stay as they are written. A unit that is not listed follows those that are.",
    Orders.CLOSEST: (
        "Both before and after, the closest units go everywhere, whatever the zones' orders say. "
        "So the figures before the change may differ from the coverage page's."
    ),
}


def cautions(inputs: PlanInputs, surveys: Surveys, changed: Redeployed | None) -> list[str]:
    """Return what a reader must know before trusting the figures."""
    return [
        *_of_the_map(inputs, surveys, changed),
        *_of_the_card(inputs, surveys),
        *_of_the_changes(inputs, surveys, changed),
    ]


def method_notes(inputs: PlanInputs, surveys: Surveys, changed: Redeployed | None) -> list[str]:
    """Return how the figures were worked out: the call, the travel, and what is counted."""
    benchmarks, settings = inputs.benchmarks, inputs.policy.settings

    def names(codes: Iterable[str]) -> str:
        return listed((inputs.policy.catalog[code].name for code in codes), "or")

    first = f"nearest {names(benchmarks.first_unit_types)}" if benchmarks.first_unit_types else "nearest of any type"
    notes = [
        f"The call is a first alarm of {benchmarks.call_type} on {inputs.at:%A %Y-%m-%d at %H:%M}, "
        "answered as dispatch would answer it, with every unit in quarters, the usual staffing, no mode on and no "
        "street closed. "
        f"The first unit is the {first} among those sent. The whole card is covered once its last unit is there.",
        f"Times are travel, without turnout: {settings.travel_start_seconds} s, and {settings.seconds_per_mile:g} s "
        "for each road mile, or less on a faster road.",
    ]
    roaming = [unit.code for unit in inputs.units if is_roaming(unit) and _is_sent(unit.code, surveys)]
    if roaming:
        notes.append(f"The card is timed without {_some(roaming)}, for want of a station to time it from.")
    for kind, types in ((Measure.ENGINE, benchmarks.engine_types), (Measure.LADDER, benchmarks.ladder_types)):
        counted = f"the nearest {names(types)} of the department's own that has a crew, whether or not it would be sent"
        notes.append(f"{kind.words} miles are to {counted}." if types else f"No type counts for {kind.value} miles.")
    district = f"in the zones of the layer “{benchmarks.layer}”" if benchmarks.layer else "on the whole map"
    for name, survey in surveys.items():
        counted = _amount(survey.weights.sum(), name)
        if name == "streets":
            notes.append(f"Streets: {counted} {district}, each stretch judged at its middle.{_left_out(survey, name)}")
        else:
            where = f" {district}" if benchmarks.layer else ""
            asked = f"Each asks whether a {benchmarks.call_type} there would be covered, whatever it was."
            notes.append(f"Past calls: {counted}{where}. {asked}{_left_out(survey, name)}")
    if not benchmarks.layer:
        notes.append("A station's area is wherever it is the nearest station with a unit, as the stations are today.")
    if changed and follows_orders(inputs.policy) and (changed.moved or inputs.plan.orders == Orders.CLOSEST):
        notes.append(ORDERS[Orders(inputs.plan.orders)])
    return notes


def _of_the_map(inputs: PlanInputs, surveys: Surveys, changed: Redeployed | None) -> Iterator[str]:
    policy = inputs.policy
    units = [*inputs.units, *(changed.after.units if changed else ())]
    if unplaced := list(dict.fromkeys(unit.station for unit in units if unit.station and not unit.quarters)):
        yield f"{_stations(unplaced)} not placed on the map, and so can cover nothing here."
    for name, survey in surveys.items():
        if not len(survey.weights):
            yield f"No {'street' if name == 'streets' else 'past call'} counts.{_left_out(survey, name)}"
    roads = policy.travel().roads
    if roads is None:
        yield (
            "This revision has no street map. Only past calls are measured, in a straight line times "
            f"{policy.settings.detour_factor:g}, which ignores rivers, railways and one-way streets."
        )
        return
    ruled = {name for rule in policy.document.rules for name in rule.zones}
    zones = (zone for zone in policy.document.zones if not (zone.boundary or zone.outside_layer))
    if undrawn := [zone.name for zone in zones if zone.name in ruled or zone.running_order or zone.ranking]:
        yield f"No boundary is drawn for {_some(undrawn)}, so no street gets the rules or orders that hold there."
    houses = {unit.quarters: unit.station for unit in units if unit.station and unit.quarters}
    edges = roads.grid.snap(list(houses), are_buildings=True).edges.tolist()
    if far := [number for number, edge in zip(houses.values(), edges, strict=True) if edge == OFF_THE_MAP]:
        yield f"{_stations(far)} far from any street on the map, so travel from there is in a straight line."
    streets = surveys["streets"]
    if streets.left_out.get(NO_WAY, 0) > 0.05 * streets.weights.sum():
        yield (
            f"No station has a way to {_amount(streets.left_out[NO_WAY], 'streets')} of street, which is in no share. "
            "The map may lack a bridge or a junction."
        )
    if streets.samples and streets.samples.is_thinned:
        yield (
            f"The map is large, so {len(streets.samples):,} blocks, drawn evenly by length, stand for all of them. "
            "Shares are close estimates, less so for a small area, and the coloured lines have gaps."
        )


def _of_the_card(inputs: PlanInputs, surveys: Surveys) -> Iterator[str]:
    name, survey = next(iter(surveys.items()))
    times = ["The"] if len(survey.sides) == 1 else ["Before the change, the", "After the change, the"]
    for time, side in zip(times, survey.sides, strict=True):
        for fault, words in FAULTS.items():
            if amount := survey.weights[side.faults == fault].sum():
                reason = f" {side.shortfall}" if fault == SHORT else ""
                card = f"{time} {inputs.benchmarks.call_type} card {words}"
                yield f"{card} for {_amount(amount, name)}, so the whole card does not cover that.{reason}"


def _of_the_changes(inputs: PlanInputs, surveys: Surveys, changed: Redeployed | None) -> Iterator[str]:
    if changed is None:
        return
    if idle := [code for code in changed.moved if not _is_sent(code, surveys, side=1)]:
        cause = "The card may not ask for that type, or other units are always ahead."
        if follows_orders(inputs.policy) and inputs.plan.orders != Orders.CLOSEST:
            cause = "The card may not ask for that type, or the zones' orders put other units ahead."
        yield f"After the change, no {inputs.benchmarks.call_type} anywhere gets {_some(idle, 'or')}. {cause}"
    if changed.moved and follows_orders(inputs.policy) and inputs.plan.orders != Orders.CLOSEST:
        yield (
            "Units go by the zones' orders, and the zones were not drawn for these stations. "
            "To see what redrawn zones could gain, run it again with the closest units going everywhere."
        )


def _is_sent(code: str, surveys: Surveys, side: int = 0) -> bool:
    return any(survey.sides[side].sent[code] for survey in surveys.values())


def _left_out(survey: Survey, name: str) -> str:
    parts = [
        f"{_amount(survey.left_out[key], name)} {words}" for key, words in LEFT_OUT.items() if key in survey.left_out
    ]
    return f" Left out: {'; '.join(parts)}." if parts else ""


def _amount(amount: float, name: str) -> str:
    if name == "streets":
        return f"{amount:,.1f} miles" if amount >= 0.05 or not amount else "under 0.1 miles"
    return "1 call" if amount == 1 else f"{amount:,.0f} calls"


def _stations(numbers: list[str]) -> str:
    return f"Station {numbers[0]} is" if len(numbers) == 1 else f"Stations {_some(numbers)} are"


def _some(names: list[str], conjunction: str = "and") -> str:
    more = [f"{len(names) - NAMES_LISTED} more"] if len(names) > NAMES_LISTED else []
    return listed([*names[:NAMES_LISTED], *more], conjunction)
