"""An agency's name beside another resource's, which could be one place or two."""

from runcards.engine.names import name_key
from runcards.engine.notation.errors import ambiguous
from runcards.engine.notation.lexicon import Match
from runcards.engine.notation.phrases import Phrases
from runcards.engine.resources import Kind


def check_one_reading(phrases: Phrases, start: int, match: Match, *, has_spaced_count: bool) -> None:
    """Raise NotationError if the name that starts here, with the one after it, could be one place or two."""
    kind = phrases.catalog[match.codes[0]].kind
    if match.agency:
        if not has_spaced_count and _is_only_a_code(phrases, match.agency.end, match):
            plain = Match(match.end, match.spellings, is_class=False)
            meanings = [phrases.meaning(match), f"{phrases.meaning(match.agency)} and {phrases.meaning(plain)}"]
            raise ambiguous(phrases.text(start, match.end), meanings, _advice(match.codes[0], match.agency.codes[0]))
    elif kind in (Kind.TYPE, Kind.GROUP):
        _check_type_before_agency(phrases, start, match)


def check_agency_before_unit(phrases: Phrases, start: int) -> None:
    """Refuse "Norwood E1", where E1 is one of ours and no unit has the whole as its name."""
    names = phrases.resources.matches(phrases.tokens, start)
    if not names or not phrases.catalog.are_all(Kind.AGENCY, names[-1].codes):
        return
    agency = names[-1]
    following = phrases.names(agency.end) if phrases.is_word(agency.end) else []
    if not following or phrases.catalog[following[-1].codes[0]].kind not in (Kind.UNIT, Kind.EQUIPMENT):
        return
    other = phrases.name(agency.end, following)
    if other and phrases.catalog[other.codes[0]].kind in (Kind.UNIT, Kind.EQUIPMENT):
        name = phrases.catalog[agency.codes[0]].name
        meanings = [
            f"{name}'s own {phrases.text(agency.end, other.end)}",
            f"{phrases.meaning(agency)} and {phrases.meaning(other)}",
        ]
        advice = "Write the code of their unit, or put a comma between the two."
        raise ambiguous(phrases.text(start, other.end), meanings, advice)


def _check_type_before_agency(phrases: Phrases, start: int, match: Match) -> None:
    """Refuse "1 engine Norwood" and "1 engine (Norwood)". Codes in a row, as in "1BC LFD", are two places."""
    in_brackets = phrases.at(match.end).key == "("
    second = match.end + 1 if in_brackets else match.end
    following = phrases.names(second) if phrases.is_word(second) else []
    if not following or not phrases.catalog.are_all(Kind.AGENCY, following[-1].codes):
        return
    agency = following[-1]
    if _is_a_code(phrases, start, match) and _is_a_code(phrases, second, agency):
        return
    one = Match(agency.end, match.spellings, is_class=False, agency=agency)
    meanings = [phrases.meaning(one), f"{phrases.meaning(match)} and {phrases.meaning(agency)}"]
    end = agency.end + 1 if phrases.at(agency.end).key == ")" and in_brackets else agency.end
    raise ambiguous(phrases.text(start, end), meanings, _advice(match.codes[0], agency.codes[0]))


def _is_a_code(phrases: Phrases, start: int, match: Match) -> bool:
    return name_key(phrases.text(start, match.end)) == name_key(match.codes[0])


def _is_only_a_code(phrases: Phrases, start: int, match: Match) -> bool:
    """Return whether the text is a code such as E, and not a word such as Boat that is a name too."""
    resource = phrases.catalog[match.codes[0]]
    names = map(name_key, (resource.name, *resource.aliases))
    return _is_a_code(phrases, start, match) and name_key(resource.code) not in names


def _advice(code: str, agency: str) -> str:
    return f"Write “{code} from {agency}”, or put a comma between the two."
