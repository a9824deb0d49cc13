"""What the values in a file's one-way, class and speed columns mean. The user is asked about any that are unclear."""

import re
from collections import Counter
from functools import partial

from common.errors import Refused
from importing.preview import Preview
from runcards.imports.streets.roads import MAX_MPH, MPH_PER_KMH, Kind, Way
from tables.choices import Questions, counted, match_key, try_all

MAX_WAYS_ASKED = 12
MAX_CLASSES_ASKED = 30
# For a street with no speed, on a map where others have one.
UNPOSTED_MPH = 25

WAY_LABELS = {
    Way.BOTH: "Two-way",
    Way.FORWARD: "One way, as the line is drawn",
    Way.BACKWARD: "One way, against the line",
    Way.CLOSED: "Closed in both directions",
    **{way: f"One way, {way}bound" for way in (Way.NORTH, Way.SOUTH, Way.EAST, Way.WEST)},
}
PLAIN_WAYS = {
    Way.BOTH: "|0|b|both|bothways|bothdirections|bi|bidirectional|no|false|none|tw|twoway|2way|notoneway",
    Way.FORWARD: "ft|fromto|forward|with|positive",
    Way.BACKWARD: "tf|tofrom|minus1|backward|reverse|against|negative",
    Way.CLOSED: "closed",
    **{way: f"{way[0]}b|{way}|{way}bound" for way in (Way.NORTH, Way.SOUTH, Way.EAST, Way.WEST)},
}
LIKELY_WAYS = {
    **dict.fromkeys(("y", "yes", "true", "1", "oneway", "plus"), Way.FORWARD),
    **dict.fromkeys(("u", "unknown"), Way.BOTH),
    **{"minus": Way.BACKWARD, "s": Way.SOUTH, "e": Way.EAST},
}
KIND_LABELS = {
    Kind.STREET: "A street that a truck can drive",
    Kind.FREEWAY: "A freeway, ramp or tunnel, with no buildings on it",
    Kind.NOT_DRIVEN: "A walk, a stairway or a paper street: not driven",
    Kind.NOT_A_STREET: "A railway, a stream or a boundary: left out",
}
# Searched for in this order, in the words of a class. S1100 and A15 are the Census Bureau's codes.
KIND_WORDS = {
    Kind.NOT_A_STREET: r"\b(not a street|rail|railroad|railway|stream|river|creek|shoreline|boundary|ferry)\b"
    r"|^[chklpr]\d{4}$",
    Kind.NOT_DRIVEN: r"\b(not driven|paper|pseudo|unbuilt|not built|proposed|planned|platted|future|vacated|abandoned"
    r"|retired|inactive|closed|(?<!vehicular )(?<!4wd )trails?|(walk|stair|step|path|foot|bike)(way|path)?s?|sidewalk"
    r"|pedestri\w*|bicycle|bridle)\b|^(s17[12]0|s18[123]0|a7[12])$",
    Kind.FREEWAY: r"\b(freeways?|interstates?|expressway|motorway|tollway|turnpike|ramps?|limited access|tunnel)\b"
    r"|^(s1100|s1630|a1\d|a63)$",
    Kind.STREET: r"\b(streets?|roads?|local|primary|secondary|tertiary|arterial|collector|residential|highways?|major"
    r"|minor|alleys?|private|public|service|driveway|vehicular|parking|parks?|bridge|county|state|city|active|current"
    r"|existing|built|open|other)\b|^(s1\d{3}|a\d\d)$",
}
SPEED = re.compile(r"([0-9]{1,3})(?:[.,][0-9]+)? ?(mph|km/?h|kph)?", re.IGNORECASE)


def ways_of(heading: str, counts: Counter[str], questions: Questions) -> dict[str, Way]:
    """Return the meaning of each value in a one-way column. Raises Unanswered."""
    keys = {value: _way_key(value) for value in counts}
    present = set(keys.values())
    known = {key: way for way, words in PLAIN_WAYS.items() for key in words.split("|")} | _shown_by_the_rest(present)
    unclear = [value for value in counts if keys[value] not in known]
    if len(unclear) > MAX_WAYS_ASKED:
        raise Refused(f"“{heading}” has too many different values to say which way traffic goes. Ignore that column.")

    def ask(value: str) -> Way:
        text = f"What does “{value[:40]}” mean under “{heading}” ({counted(counts[value], 'row')})?"
        suggestion = LIKELY_WAYS.get(keys[value], "")
        key = f"{heading} {keys[value].upper()[:40]}"
        return Way(questions.ask(key, text, list(WAY_LABELS.items()), suggestion=suggestion, lasting=True))

    answers = dict(zip(unclear, try_all(partial(ask, value) for value in unclear), strict=True))
    return {value: answers.get(value) or known[key] for value, key in keys.items()}


def _way_key(value: str) -> str:
    return match_key(re.sub(r"[.,]0+\Z", "", re.sub(r"\A[-−]", "minus", value)).replace("+", "plus"))


def _shown_by_the_rest(present: set[str]) -> dict[str, Way]:
    """Return the values that could mean two things alone, but only one beside the others that are present."""
    ways = {}
    if "plus" not in present:
        ways["minus"] = Way.BOTH
    if "minus1" in present:
        ways |= dict.fromkeys(("1", "yes"), Way.FORWARD)
    if "b" in present and present <= {"b", "f", "t", "n", ""}:
        ways |= {"f": Way.FORWARD, "t": Way.BACKWARD}
    if "y" in present and "s" not in present:
        ways["n"] = Way.BOTH
    if {"n", "s", "e", "w"} <= present:
        ways |= {"n": Way.NORTH, "s": Way.SOUTH, "e": Way.EAST, "w": Way.WEST}
    return ways


def kinds_of(heading: str, counts: Counter[str], preview: Preview) -> dict[str, Kind | None]:
    """Return the meaning of each value in a column of classes. One that is not known is a street, unless changed."""
    kinds: dict[str, Kind | None] = {}
    asked = 0
    for value, count in counts.most_common():
        words = " ".join(re.findall(r"[a-z]\d+|[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", value).lower()))
        kind = next((kind for kind, pattern in KIND_WORDS.items() if re.search(pattern, words)), None)
        key = f"{heading} {re.sub(r'^-', 'minus ', value[:40])}"
        # What keeps a truck off a street is shown too, so that it can be changed.
        is_shown = kind not in (Kind.STREET, Kind.FREEWAY) and asked < MAX_CLASSES_ASKED
        if words and (is_shown or preview.questions.given(key)):
            asked += 1
            text = f"What is “{value[:40]}” under “{heading}” ({counted(count, 'row')})?"
            options = list(KIND_LABELS.items())
            kind = Kind(preview.questions.ask(key, text, options, default=kind or Kind.STREET, lasting=True))
        elif words and kind is None:
            preview.remark(f"“{heading}” has too many values to ask about each. The rarer are taken to be streets.")
        kinds[value] = None if kind is Kind.STREET and words != "street" else kind
    return kinds


def speeds_of(heading: str, counts: Counter[str], preview: Preview, *, is_in_usa: bool) -> dict[str, int]:
    """Return each value in a column of speeds as mph. They are all 0 if none is a speed. Raises Unanswered."""
    found = {value: match for value in counts if (match := SPEED.fullmatch(value)) and int(match[1])}
    # 99 and 999 stand for "unknown".
    bare = [int(match[1]) for match in found.values() if not match[2] and int(match[1]) not in (99, 999)]
    unit = _speed_unit(heading, bare, preview.questions, is_in_usa) if bare else "mph"
    speeds = {
        value: round(int(match[1]) * (1 if (match[2] or unit).lower() == "mph" else MPH_PER_KMH))
        for value, match in found.items()
        if int(match[1]) not in (99, 999)
    }
    speeds = {value: mph for value, mph in speeds.items() if mph <= MAX_MPH}
    if not (speeds and (lacking := sum(count for value, count in counts.items() if value not in speeds))):
        return {value: speeds.get(value, 0) for value in counts}
    text = f"“{heading}” gives no usable speed for {counted(lacking, 'row')}. What is theirs, in mph?"
    options = [(str(mph), f"{mph} mph") for mph in range(10, 60, 5)]
    usual = int(preview.questions.ask("missing speeds", text, options, default=str(UNPOSTED_MPH), lasting=True))
    return {value: speeds.get(value, usual) for value in counts}


def _speed_unit(heading: str, speeds: list[int], questions: Questions, is_in_usa: bool) -> str:
    if named := re.search("mph|kmh|kph", match_key(heading)):
        return named[0]
    likely = "mph" if is_in_usa and max(speeds) <= MAX_MPH else "kmh"
    return questions.ask(
        "speed unit",
        f"The speeds under “{heading}” go from {min(speeds)} to {max(speeds)}. What are they in?",
        [("mph", "Miles an hour"), ("kmh", "Kilometres an hour")],
        default=likely if likely == "mph" else None,
        suggestion=likely,
        lasting=True,
    )
