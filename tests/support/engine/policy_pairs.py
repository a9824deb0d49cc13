"""Hypothesis strategies: a small policy, and the same policy after a few edits."""

from hypothesis import strategies as st

ADDRESSES = ("10 Oak St", "20 Elm St")
# Every window starts and ends at 08:00 or 17:00, so three moments stand for the whole week.
HOURS = ("Mon-Fri 08:00-17:00", "Mon-Sun 08:00-17:00", "Mon-Sun 17:00-08:00")
NAMES = {
    "call_types": ("Fire", "Bell"),
    "zones": ("North", "South", "Highway"),
    "site_tags": ("school", "tower"),
    "occupancies": ("hotel", "garage"),
    "conditions": ("exposures",),
    "modes": ("Storm",),
}
PLAIN = st.sampled_from(["1E", "2E", "1E 1L", "1FC", "1E (1MED)", "1E L5", "E or R"])
SAYING_MORE = st.sampled_from(
    [
        "1L 1E",
        "1E 1L 1E",
        "1E from AID",
        "1E within 8 min",
        "1E, 1L as RIT",
        "1E non-emergency",
        "1R carrying GAS",
        "2E from different stations",
        "1E, 1E to cover station 1",
        "1MED else 1R",
        "1R else 1MED",
        "1MED else 1R with 1E",
    ]
)
UNITS = PLAIN | SAYING_MORE
ASSIGNMENTS = UNITS | st.sampled_from(["A", "B", "A + 1R"])
FIRST_ALARMS = ASSIGNMENTS | st.sampled_from(["A", "NONE", "NONE (no response)", "NONE (dispatcher's choice)"])
NOTIFY = st.sampled_from([["Chief"], ["Police"]])
RESPONSES = st.sampled_from(["emergency", "non-emergency"])


def some(section):
    return st.lists(st.sampled_from(NAMES[section]), min_size=1, max_size=2, unique=True)


def few_of(max_size, min_size=0, **options):
    """Return a strategy for dictionaries that hold a few of these options."""
    keys = st.lists(st.sampled_from(list(options)), min_size=min_size, max_size=max_size, unique=True)
    return keys.flatmap(lambda chosen: st.fixed_dictionaries({key: options[key] for key in chosen}))


def _rule(priority, conditions, effects):
    if "response_type" in effects:
        conditions = {key: value for key, value in conditions.items() if key != "only_response"}
    return {"priority": priority, **conditions, **effects, **({"in_place_of": "E"} if "include" in effects else {})}


RULES = st.builds(
    _rule,
    st.integers(1, 3),
    few_of(3, hours=st.sampled_from(HOURS), only_response=RESPONSES, **{name: some(name) for name in NAMES}),
    few_of(
        2,
        min_size=1,
        use=ASSIGNMENTS,
        add=UNITS,
        remove=st.sampled_from(["1E", "1MED"]),
        start_at_alarm=st.integers(2, 3),
        include=st.sampled_from(["E1", "L5", "2E"]),
        response_type=RESPONSES,
        notify=NOTIFY,
        automatic_aid=st.just(["AID"]),
    ),
)
LEVEL = st.fixed_dictionaries(
    {"action": st.sampled_from(["add", "upgrade"]), "assignment": ASSIGNMENTS}, optional={"notify": NOTIFY}
)
REPEATING = st.fixed_dictionaries({"action": st.just("add"), "assignment": UNITS, "repeats": st.just(True)})
LEVELS = st.lists(LEVEL, max_size=2) | st.builds(
    lambda levels, last: [*levels, last], st.lists(LEVEL, max_size=1), REPEATING
)
SITES = st.none() | few_of(
    3, tags=some("site_tags"), occupancy=st.sampled_from(NAMES["occupancies"]), zones=some("zones").map(lambda z: z[:1])
)
ZONES = st.fixed_dictionaries({"layer": st.sampled_from(["First due", "Roads"]), "requires_optional": st.booleans()})
# An edit replaces one of these.
PARTS = {
    "class A": UNITS,
    "class B": PLAIN,
    "A upgrades to": st.sampled_from(["", "B"]),
    "Fire": FIRST_ALARMS,
    "Fire alarms": LEVELS,
    "Bell": FIRST_ALARMS,
    "Bell responds": RESPONSES,
    "Bell alarms": LEVELS | st.just([{"action": "upgrade", "becomes": "Fire"}]),
    "Highway": ZONES,
    "South requires optional": st.booleans(),
    "zone order": st.permutations(NAMES["zones"]),
    **dict.fromkeys(ADDRESSES, SITES),
    **{number: st.none() | RULES if number > 3 else RULES for number in range(1, 6)},
    **{f"alarms of {number}": st.just([]) | st.sampled_from([[1], [2], [3], [2, 3], [5]]) for number in range(1, 6)},
}
EDITS = st.sampled_from([*PARTS, *ADDRESSES, *range(1, 6)]).flatmap(lambda part: st.tuples(st.just(part), PARTS[part]))


def sections_of(parts):
    """Return the policy document's sections for one value of each of PARTS."""
    zones = {"North": {}, "South": {"requires_optional": parts["South requires optional"]}, "Highway": parts["Highway"]}

    def alarms(name):
        return [{"level": level, **each} for level, each in enumerate(parts[f"{name} alarms"], 2)]

    def rule(number):
        levels = [] if "start_at_alarm" in parts[number] else parts[f"alarms of {number}"]
        return {"number": number, "alarms": levels, **parts[number]}

    return {
        **{
            section: [{"name": name} for name in NAMES[section]]
            for section in ("site_tags", "occupancies", "conditions", "modes")
        },
        "zones": [{"name": name, **zones[name]} for name in parts["zone order"]],
        "classes": [
            {"code": "A", "assignment": parts["class A"], "upgrades_to": parts["A upgrades to"]},
            {"code": "B", "assignment": parts["class B"]},
        ],
        "call_types": [
            {"name": "Fire", "assignment": parts["Fire"], "alarms": alarms("Fire")},
            {
                "name": "Bell",
                "assignment": parts["Bell"],
                "response_type": parts["Bell responds"],
                "alarms": alarms("Bell"),
            },
        ],
        "rules": [rule(number) for number in range(1, 6) if parts[number]],
        "sites": [{"name": each, "address": each, **parts[each]} for each in ADDRESSES if parts[each] is not None],
    }


PAIRS = st.builds(
    lambda parts, edits: (sections_of(parts), sections_of(parts | dict(edits))),
    st.fixed_dictionaries(PARTS),
    st.lists(EDITS, min_size=1, max_size=3),
)
