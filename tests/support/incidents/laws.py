"""The eight laws of an incident, checked on what the API shows before and after one request."""

from collections import Counter
from dataclasses import dataclass, field

from apparatus.models import Unit, UnitStatus
from incidents.models import Commitment
from tests.support.incidents.cad import sent

# From the examples: the people at each Winchester station. A County station has one crew.
PEOPLE = {"winchester": {"1": 3, "2": 2, "4": 3, "5": 3}}
ON_THE_ROAD = ("en_route", "on_scene")
BY_OFFICERS = ("cancel", "self-assign", "deviate", "reduce", "close")


class LawBroken(AssertionError):
    def __init__(self, law, why):
        super().__init__(f"Law {law}: {why}")
        self.law = law


def require(law, holds, why):
    if not holds:
        raise LawBroken(law, why)


@dataclass
class Exchange:
    """A request that was carried out, with every incident of its department as it was read before and after."""

    action: str
    cad_id: str
    body: dict
    reply: dict
    before: dict
    after: dict
    # For a status report.
    unit: str = ""

    @property
    def codes(self):
        return self.reply["warning_codes"]

    @property
    def is_applied_report(self):
        return self.action == "report" and self.reply["status_outcome"] == "applied"

    @property
    def answers(self):
        """Return each answer in the reply that sends units."""
        found = [self.reply, *self.reply.get("sent", ()), *filter(None, [self.reply.get("refill")])]
        return [each for each in found if "units" in each]


@dataclass
class Memory:
    """What a dispatcher at one department would know, kept apart from what Runcards stores."""

    slug: str
    fleet: dict
    groups: dict
    # By unit: the people that it left with, while they are away, and whether it has been seen on the road.
    away: dict = field(default_factory=dict)
    rolling: set = field(default_factory=set)
    # Stations whose units CAD has sent by itself, which Runcards cannot hold to a head count.
    overruled: set = field(default_factory=set)
    unsent: set = field(default_factory=set)
    # By incident.
    arrived: set = field(default_factory=set)
    ever_short: set = field(default_factory=set)
    cards: dict = field(default_factory=dict)
    classes: dict = field(default_factory=dict)

    @classmethod
    def of(cls, cad):
        fleet = {each["code"]: each for each in cad.get("units/?page_size=100")["results"]}
        groups = {
            group.code: {each.code for each in group.types.all()} for group in cad.department.apparatusgroup_set.all()
        }
        return cls(cad.department.slug, fleet, groups)

    def has_choices(self, *incidents):
        """Return whether an incident has a place that Boxwood fills by “else” or only within a time."""
        resources = {place["resource"] for incident in incidents for place in incident["places"]}
        return self.slug == "boxwood" and not resources.isdisjoint({"M", "A", "HM"})

    def fits(self, code, resource):
        """Return whether the unit is of a kind that the place names, or of the same type as a unit that it names."""
        unit = self.fleet[code]
        own = {"ALL", unit["type"], unit["agency"], *unit["also_serves_as"], *unit["equipment"]}
        options = resource.split("|")
        return any(each in own or each in self.fleet or own & self.groups.get(each, set()) for each in options)


def is_open(incident):
    return incident["closed_at"] is None


def live(incidents):
    return {cad_id: each for cad_id, each in incidents.items() if is_open(each) and each["kind"] == "live"}


def card(incident):
    """Return the places that the card needs, counted by what they ask for."""
    return Counter(place["resource"] for place in incident["places"] if place["alarm"])


def is_wanted(place):
    return place["resource"] != "ALL" and (place["alarm"] or place["origin"] not in ("card", "unasked"))


def wanted_of(incident, unit):
    held = (place for place in incident["places"] if (place["state"], place["unit"]) == ("assigned", unit))
    return [place for place in held if is_wanted(place)]


def numbered(incident):
    return {place["number"]: place for place in incident["places"]}


def one_incident_and_cads_word(step, memory):
    on = Counter(unit for each in live(step.after).values() for unit in each["units"])
    require(1, all(count == 1 for count in on.values()), f"a unit is on two incidents: {on}")
    committed = Commitment.objects.filter(incident__department__slug=memory.slug, released_at=None)
    stored = {(each.code, each.incident.cad_id): each.unit_id for each in committed.select_related("incident")}
    shown = {(unit, cad_id) for cad_id, each in live(step.after).items() for unit in each["units"]}
    require(1, set(stored) == shown, f"the commitments {set(stored)} are not the units shown, {shown}")
    states = UnitStatus.objects.in_bulk(stored.values())
    for (code, cad_id), unit in stored.items():
        state = states[unit]
        is_held = state.incident == cad_id and state.status in ("dispatched", *ON_THE_ROAD)
        is_posted = state.post and state.post["incident"] == cad_id and state.status == "available"
        require(1, is_held or is_posted, f"{code} is on {cad_id}, but is {state.status} on “{state.incident}”")
    held = UnitStatus.objects.filter(unit__department__slug=memory.slug, unit__borrowing=None, aiding=None)
    require(
        1, set(held.exclude(incident="").values_list("unit__code", "incident")) <= shown, "a unit is held by nothing"
    )

    covers = {(move["unit"], cad_id) for cad_id, each in live(step.after).items() for move in each["move_ups"]}
    marked = UnitStatus.objects.filter(covering_for__slug=memory.slug).values_list("unit__code", "cover__incident")
    require(1, {(code, str(cad_id).zfill(3)) for code, cad_id in marked} == covers, f"{covers} cover, and not {marked}")
    require(1, covers.isdisjoint(shown), "a unit is on the incident that it covers a station for")

    named = step.body.get("cad_id")
    if (step.unit, named) in covers:
        return
    if not (step.is_applied_report and step.body["status"] in ON_THE_ROAD and named in live(step.after)):
        return
    there = step.after[named]
    require(1, step.unit in (*there["units"], *there["extras"], there["continuing"]), f"{step.unit} is not on {named}")
    for cad_id, was in live(step.before).items():
        if cad_id != named and step.unit in was["units"]:
            require(1, "unit_moved" in step.codes, f"{step.unit} left {cad_id} with no warning")
            refills = [each for each in step.reply["sent"] if each["cad_id"] == cad_id]
            is_move_up = was["call_type"] == "Move Up"
            places = [numbered(step.after[cad_id])[place["number"]] for place in wanted_of(was, step.unit)]
            is_carried = all(place["state"] == "assigned" and place["unit"] in was["units"] for place in places)
            require(1, refills or is_move_up or is_carried, f"the place of {step.unit} on {cad_id} was not refilled")


def only_growth_sends(step, memory):
    if step.action != "correct":
        return
    was, now = card(step.before[step.cad_id]), card(step.after[step.cad_id])
    needed = sum(each["count"] for each in step.reply["requirements"])
    require(2, now["ALL"] or now.total() <= needed, f"the card needs {needed} places, and the incident has {now}")
    placed = {place["unit"] for place in step.after[step.cad_id]["places"] if place["state"] == "assigned"}
    new = sent(step.reply) & placed
    require(2, len(new) <= (now - was).total(), f"{new} went, and the card only gained {now - was}")
    # A place that was short and then left the card was never had. Nor was a named unit, if a substitute went.
    is_plain = step.cad_id not in memory.ever_short and not now.keys() & memory.fleet.keys()
    has_had_it = any(not now - earlier for earlier in memory.cards[step.cad_id])
    require(
        2, not (new and is_plain and has_had_it and "alarm" not in step.body), f"{new} went for a card that was had"
    )


def nothing_lowered_without_an_officer(step, memory):
    for cad_id, was in step.before.items():
        may_lower = cad_id == step.cad_id and step.action in ("cancel", "correct") and "officer" in step.body
        require(3, may_lower or step.after[cad_id]["alarm"] >= was["alarm"], f"the alarm of {cad_id} fell")
    if step.action in ("correct", "respell", "cancel") and not card(step.after[step.cad_id])["ALL"]:
        now = card(step.after[step.cad_id]).total()
        require(3, all(now >= size for size in memory.classes.get(step.cad_id, ())), "a class asked for was dropped")
    if step.action in ("correct", "respell"):
        staying = set(step.before[step.cad_id]["units"])
        require(3, staying <= set(step.after[step.cad_id]["units"]), "a correction released a unit")
    if step.action == "respell":
        was, now = step.before[step.cad_id], step.after[step.cad_id]
        facts = [(each["places"], each["latitude"], each["priority"], each["response_type"]) for each in (was, now)]
        require(3, facts[0] == facts[1], "another spelling of the address changed the incident")


def no_need_dropped(step, memory):
    for cad_id, now in step.after.items():
        open_places = Counter(place["resource"] for place in now["places"] if place["state"] == "open")
        short = sum((Counter({gap["resource"]: gap["count"]}) for gap in now["shortfalls"]), Counter())
        require(4, open_places == short, f"{cad_id} has open places {open_places} and shortfalls {short}")
        require(4, all(gap["reason"] for gap in now["shortfalls"]), "a shortfall has no reason")
        is_acted_on, places = cad_id == step.cad_id, numbered(now)
        for place in step.before[cad_id]["places"] if cad_id in step.before else ():
            if not is_wanted(place) or place["state"] not in ("open", "assigned"):
                continue
            state = places[place["number"]]["state"] if place["number"] in places else "gone"
            has_cleared = step.action == "report" and cad_id in memory.arrived
            is_ordered = is_acted_on and step.action in BY_OFFICERS
            has_left_card = (
                is_acted_on and place["state"] == "open" and step.action in ("correct", "alarm", "request", "cancel")
            )
            has_left_card = has_left_card or memory.has_choices(step.before[cad_id], now)
            allowed = {"open": True, "assigned": True, "gone": has_left_card}.get(state, has_cleared or is_ordered)
            require(4, allowed, f"the place {place} of {cad_id} is {state}")
    if step.is_applied_report and step.body["status"] == "available":
        for cad_id, was in live(step.before).items():
            now = step.after[cad_id]
            reopened = [each for each in wanted_of(was, step.unit) if numbered(now)[each["number"]]["state"] == "open"]
            require(4, not reopened or "place_reopened" in step.codes, "a place was reopened with no warning")


def replacements_fill_the_place(step, memory):
    for cad_id, now in step.after.items():
        assigned = [place for place in now["places"] if place["state"] == "assigned"]
        for place in assigned:
            require(5, place["unit"] in now["units"], f"{place} is held by a unit that is not on {cad_id}")
            require(5, memory.fits(place["unit"], place["resource"]), f"{place} is held by the wrong kind of unit")
        equipment = {code for unit in memory.fleet.values() for code in unit["equipment"]}
        held = Counter(place["unit"] for place in assigned if place["resource"] not in equipment)
        require(5, all(count == 1 for count in held.values()), f"a unit holds two places: {held}")
        if step.action in ("report", "self-assign", "divert", "fill", "deviate") and cad_id in step.before:
            may_change = card(now)["ALL"] or memory.has_choices(step.before[cad_id], now)
            require(5, card(now) == card(step.before[cad_id]) or may_change, f"{step.action} changed the card")
            jobs = {place["number"]: place["role"] for place in step.before[cad_id]["places"] if place["role"]}
            is_kept = all(jobs[place["number"]] == place["role"] for place in now["places"] if place["number"] in jobs)
            require(5, is_kept, f"{step.action} moved a job to another place")
    dues = {}
    for each in Commitment.objects.filter(incident__department__slug=memory.slug, released_at=None):
        dues.setdefault((each.incident_id, each.due_among), []).append(each.due)
    require(5, all(sorted(each) == list(range(1, len(each) + 1)) for each in dues.values()), f"dues have gaps: {dues}")


def people_stay_with_their_unit(step, memory):
    fresh = (each for each in step.answers if not each["repeated"] and step.after[each["cad_id"]]["kind"] == "live")
    picked = {unit for answer in fresh for unit in sent(answer)}
    for station in {memory.fleet[unit]["station"] for unit in picked} - memory.overruled - {None}:
        out = {unit: crew for unit, crew in memory.away.items() if memory.fleet[unit]["station"] == station}
        if memory.slug in PEOPLE:
            require(6, sum(out.values()) <= PEOPLE[memory.slug][station], f"Station {station} has sent {out}")
        elif memory.slug == "county":
            require(6, len(out) == 1, f"Station {station} has one crew, and has sent {out}")
    for cad_id, now in step.after.items():
        for unit in set(now["units"] if is_open(now) else ()) - memory.unsent:
            company = memory.fleet[unit]["companion"]
            require(6, not company or company in now["units"], f"{unit} is on {cad_id} without {company}")


def sent_means_committed(step, memory):
    is_done_already = step.action == "close" or "alarm_already_struck" in step.codes
    require(7, is_done_already or not step.reply.get("repeated"), "a new request was taken for a retry")
    for answer in step.answers:
        incident = step.after[answer["cad_id"]]
        is_repeat = answer["repeated"] and "alarm_already_struck" not in answer["warning_codes"]
        require(
            7, is_repeat or sent(answer) <= set(incident["units"]), f"{sent(answer)} are shown, and not all committed"
        )
    for cad_id, now in step.after.items():
        told = {unit for answer in step.answers if answer["cad_id"] == cad_id for unit in sent(answer)}
        new = set(now["units"]) - set(step.before[cad_id]["units"] if cad_id in step.before else ())
        require(7, new <= told | {step.unit}, f"{new - told} were committed to {cad_id}, and CAD was not told")
    if step.action == "alarm" and step.body["alarm"] <= step.before[step.cad_id]["alarm"]:
        level = [place for place in step.after[step.cad_id]["places"] if place["alarm"] == step.body["alarm"]]
        was = [place for place in step.before[step.cad_id]["places"] if place["alarm"] == step.body["alarm"]]
        if any(place["state"] == "waived" for place in was):
            require(7, all(place["state"] != "waived" for place in level), "an alarm struck again left places waived")
        else:
            require(7, "alarm_already_struck" in step.codes, "an alarm struck again did not say so")


def response_type_follows_the_card(step, memory):
    for answer in step.answers:
        held = step.after[answer["cad_id"]]["response_type"]
        require(8, answer["repeated"] or answer["response_type"] == held, f"the answer is not {held}")
    if not step.cad_id or step.cad_id not in step.before:
        return
    was, now = step.before[step.cad_id], step.after[step.cad_id]
    if step.action == "reduce":
        require(8, now["response_type"] == "non-emergency", "a reduced response is still an emergency")
    elif step.action == "alarm" and now["alarm"] > was["alarm"]:
        is_upgrade = any(line["text"].startswith(f"Alarm {now['alarm']}: upgrade") for line in step.reply["trace"])
        require(8, not is_upgrade or now["response_type"] == "emergency", "an upgrade is not an emergency")
    elif step.action in ("respell", "fill", "self-assign", "deviate", "divert", "extra"):
        require(8, now["response_type"] == was["response_type"], f"{step.action} changed the response type")


LAWS = [
    one_incident_and_cads_word,
    only_growth_sends,
    nothing_lowered_without_an_officer,
    no_need_dropped,
    replacements_fill_the_place,
    people_stay_with_their_unit,
    sent_means_committed,
    response_type_follows_the_card,
]


def check(step, memory):
    """Raise LawBroken if the exchange breaks a law, and otherwise add it to the memory."""
    _follow_the_units(step, memory)
    for law in LAWS:
        law(step, memory)
    for cad_id, incident in step.after.items():
        if incident["shortfalls"]:
            memory.ever_short.add(cad_id)
        memory.cards.setdefault(cad_id, []).append(card(incident))
    is_class = step.action == "request" and any(
        line["text"].startswith("Asked for by name") for line in step.reply["trace"]
    )
    if is_class:
        size = sum(each["count"] for each in step.reply["requirements"] if not each["optional"])
        memory.classes.setdefault(step.cad_id, []).append(size)


def _follow_the_units(step, memory):
    """Keep track of who is away from their station, as a dispatcher would."""
    status, unit = step.body.get("status"), step.unit
    if step.is_applied_report and status in ON_THE_ROAD:
        memory.rolling.add(unit)
        if unit not in memory.away:
            memory.overruled.add(memory.fleet[unit]["station"])
        if "unit_joined" in step.codes or "unit_moved" in step.codes:
            memory.unsent.add(unit)
    for cad_id, incident in step.after.items():
        if any(each["on_scene_at"] for each in incident["commitments"]):
            memory.arrived.add(cad_id)
        if step.is_applied_report and status == "on_scene" and unit == incident["continuing"]:
            memory.arrived.add(cad_id)
    attending = {code for each in live(step.after).values() for code in (*each["units"], each["continuing"])}
    states = Unit.objects.filter(department__slug=memory.slug, code__in=memory.away.keys() - attending)
    for code, held in states.values_list("code", "state__status"):
        is_stranded = held == "out_of_service" and code in memory.rolling
        if not is_stranded and held not in ON_THE_ROAD:
            del memory.away[code]
    memory.rolling &= memory.away.keys()
    for answer in step.answers:
        if not answer["repeated"] and step.after[answer["cad_id"]]["kind"] == "live":
            memory.away |= {each["unit"]: each["crew"] or 0 for each in answer["units"]}
