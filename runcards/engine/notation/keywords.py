"""The words that say more of a place, in every spelling that is understood."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from runcards.engine.notation.tokens import Token


class Meaning(Enum):
    """What a keyword begins."""

    FROM = auto()
    APART = auto()
    CARRYING = auto()
    WITHIN = auto()
    JOB = auto()
    EMERGENCY = auto()
    NON_EMERGENCY = auto()
    COVER = auto()
    ELSE = auto()
    WITH = auto()
    # Forms that paper cards have and the notation has not.
    CONDITION = auto()
    UNSUPPORTED = auto()


DRIVING = (Meaning.EMERGENCY, Meaning.NON_EMERGENCY)
REFUSED = (Meaning.CONDITION, Meaning.UNSUPPORTED)
STATION_WORDS = ("station", "stations", "sta", "stn")


def _joined(firsts: str, seconds: str) -> str:
    return ",".join(f"{first} {second}" for first in firsts.split(",") for second in seconds.split(","))


_VERBS = ",driving,responding,respond,running"
_SPELLINGS = {
    Meaning.FROM: "from,out of",
    Meaning.APART: _joined("from different,from separate", "stations,houses")
    + ",from a different station,each from a different station",
    Meaning.CARRYING: "carrying,that carries,equipped with",
    Meaning.WITHIN: "within,if within",
    Meaning.JOB: "as,assigned as",
    Meaning.EMERGENCY: _joined(_VERBS, "emergency,emergent"),
    Meaning.NON_EMERGENCY: _joined(_VERBS, "non emergency,nonemergency,non emergent,nonemergent"),
    Meaning.COVER: "to cover,cover,covers,covering,as cover for,as cover at,"
    + _joined("move up,to move up,change quarters,to change quarters,change of quarters", "to"),
    Meaning.ELSE: "else,or else,otherwise,or otherwise",
    Meaning.WITH: "with,along with,together with,as well as",
    Meaning.CONDITION: "if,only if,unless,when,where,except,until,on request,upon request,as soon as,"
    + _joined("as", "needed,required,requested,available,directed,necessary,appropriate"),
    Meaning.UNSUPPORTED: "per,each,from each,from every,on rotation,in rotation,by rotation,rotating,in turn,"
    + _joined(",the,from,from the", "closest,nearest,next closest,next nearest"),
}
_MEANINGS = {tuple(phrase.split()): meaning for meaning, text in _SPELLINGS.items() for phrase in text.split(",")}
_BEGINNINGS = {words[:size] for words in _MEANINGS for size in range(1, len(words) + 1)}


@dataclass(frozen=True, slots=True)
class Keyword:
    """A keyword found at some token, and the index of the token after it."""

    meaning: Meaning
    end: int
    # It has a colon after it, as in "as: RIT", which no name of the department's can take away.
    is_forced: bool

    @property
    def qualifies(self) -> bool:
        """Return whether it says more of the resource before it."""
        return self.meaning not in (Meaning.ELSE, Meaning.WITH, *REFUSED)


def find_keyword(tokens: Sequence[Token], start: int) -> Keyword | None:
    """Return the longest keyword that starts at this token, or None. Hyphens between its words mean nothing."""
    found = None
    words: tuple[str, ...] = ()
    for index in range(start, len(tokens)):
        if words and not tokens[index].key and tokens[index].glued:
            continue
        words = (*words, tokens[index].key)
        if words not in _BEGINNINGS:
            break
        if words in _MEANINGS:
            has_colon = index + 1 < len(tokens) and tokens[index + 1].text == ":"
            found = Keyword(_MEANINGS[words], index + 2 if has_colon else index + 1, has_colon)
    return found
