"""The words after a resource: where from, carrying what, how soon, what job, how to drive and which house to cover."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import Any

from runcards.engine.notation.english import source_words
from runcards.engine.notation.errors import NotationError, ambiguous, unsupported
from runcards.engine.notation.jobs import read_job
from runcards.engine.notation.keywords import STATION_WORDS, Keyword, Meaning
from runcards.engine.notation.lexicon import Match
from runcards.engine.notation.phrases import Phrases
from runcards.engine.notation.terms import STATION
from runcards.engine.notation.tokens import DASHES, Shape, unquote
from runcards.engine.notation.unknowns import Unknowns
from runcards.engine.resources import Kind, Qualifiers

SECONDS_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("hr", "hrs", "hour", "hours"), 3600),
}
DISTANCES = ("mi", "mile", "miles", "km", "kilometer", "kilometers", "kilometre", "kilometres", "feet", "ft")
SAID = {
    "agencies": "where it comes from",
    "stations": "where it comes from",
    "apart": "that they come from different stations",
    "carrying": "what it carries",
    "within_seconds": "how soon it must arrive",
    "role": "its job",
    "response_type": "how it drives",
    "covers": "which station it covers",
}


class QualifierReader:
    """Reads the words after one resource, whose text begins at `start`. `position` is the next token to read."""

    def __init__(self, phrases: Phrases, unknowns: Unknowns, start: int, position: int) -> None:
        self.phrases = phrases
        self.at = phrases.at
        self.unknowns = unknowns
        self.start = start
        self.position = position

    def read(self, qualifiers: Qualifiers) -> Qualifiers:
        """Return these qualifiers with all that the words add. They may be in brackets: "1E (non-emergency)"."""
        while True:
            before = self.position
            in_brackets = self.at(before).key == "("
            self.position += 1 if in_brackets else 0
            first = self.position
            while said := self._next():
                if twice := [field for field in said if getattr(qualifiers, field)]:
                    raise NotationError(f"“{self._text()}” says {SAID[twice[0]]} twice. Say it once.")
                qualifiers = replace(qualifiers, **said)
            if self.position == first:
                self.position = before
                return qualifiers
            if in_brackets:
                if self.at(self.position).key != ")":
                    raise NotationError(f"“{self._text()}” needs its closing bracket, before any other units.")
                self.position += 1

    def _text(self) -> str:
        return self.phrases.text(self.start, self.position)

    def _next(self) -> dict[str, Any]:
        """Read one qualifier and return its fields, or nothing if none comes next."""
        keyword = self.phrases.keyword(self.position)
        if keyword is None or not keyword.qualifies:
            return {}
        self.position = keyword.end
        return self._fields(keyword)

    def _fields(self, keyword: Keyword) -> dict[str, Any]:
        match keyword.meaning:
            case Meaning.FROM:
                return self._sources()
            case Meaning.APART:
                return {"apart": True}
            case Meaning.CARRYING:
                return {"carrying": self._equipment()}
            case Meaning.WITHIN:
                return {"within_seconds": self._time()}
            case Meaning.JOB:
                job, self.position = read_job(self.phrases, self.start, self.position)
                return {"role": job}
            case Meaning.COVER:
                return {"covers": self._covered_station()}
            case _:
                return {"response_type": "emergency" if keyword.meaning is Meaning.EMERGENCY else "non-emergency"}

    def _sources(self) -> dict[str, Any]:
        agencies: list[str] = []
        stations: list[str] = []
        is_list = False
        while True:
            if agency := self._agency(self.position):
                self._check_is_whole_name(agency)
                agencies.append(self.phrases.code_of(self.position, agency))
                self.position = agency.end
            elif self.at(self.position).key in STATION_WORDS or stations:
                is_list = is_list or self.at(self.position).key == "stations"
                stations.append(self.station())
            elif self.at(self.position).key == "the" and not agencies:
                self.position += 1
                continue
            else:
                agencies.append(self._unknown(Kind.AGENCY, "an agency or a station, as in “from station 2”"))
            joint = self.at(self.position)
            # "From OAK or from PIN" may say the word again.
            following = self.position + (2 if self.at(self.position + 1).key == "from" and joint.key == "or" else 1)
            if not self._is_another_source(following, after_station=bool(stations)):
                break
            if joint.key == "and":
                raise self._from_both(Qualifiers(agencies=tuple(agencies), stations=tuple(stations)))
            if joint.key not in ("or", "|") and not (is_list and joint.text == ","):
                break
            self.position = following
        return {"agencies": tuple(agencies), "stations": tuple(stations)}

    def _agency(self, start: int) -> Match | None:
        """Return the agency whose name starts here. One that is called "Station 5" wins over that station."""
        agencies = self.phrases.agencies.matches(self.phrases.tokens, start)
        if not agencies or (self.at(start).key in STATION_WORDS and self.at(start + 1).text == ":"):
            return None
        return agencies[-1]

    def _check_is_whole_name(self, agency: Match) -> None:
        """Refuse "1E from Norwood Engine 1", which would otherwise send our own Engine 1 as well."""
        end = max((name.end for name in self.phrases.names(self.position)), default=0)
        if end > agency.end:
            name = self.phrases.text(self.position, agency.end)
            raise NotationError(
                f"“{self.phrases.text(self.start, end)}”: a source is an agency or a station. "
                f"Put a comma after “{name}”, or name the unit alone."
            )

    def _is_another_source(self, start: int, *, after_station: bool) -> bool:
        """Return whether a source starts here, as in "from NOR or SUT", and not a place, as in "or 1L"."""
        names = self.phrases.names(start)
        if agency := self._agency(start):
            return all(name.end <= agency.end for name in names)
        if names or self.phrases.counts_a_name(start):
            return False
        if self.at(start).key in STATION_WORDS:
            return True
        if not after_station or self.phrases.keyword(start):
            return False
        if self.at(start).shape is Shape.NUMBER:
            end = self._end_of_word(start)
            return not self.phrases.is_word(end) or bool(self.phrases.keyword(end))
        # A longer word is more likely a misspelled resource than a station such as HQ.
        return self.phrases.is_word(start) and len(self.at(start).text) <= 3 and self.at(start - 1).key == "or"

    def _from_both(self, first: Qualifiers) -> NotationError:
        start = self.position + 1
        agency = self._agency(start)
        after_word = start + 1 if self.at(start).key in STATION_WORDS else start
        end = agency.end if agency else self._end_of_word(after_word)
        one, other = source_words(first, self.phrases.catalog), self.phrases.text(start, end)
        meanings = [f"from either {one} or {other}", f"some from {one} and some from {other}"]
        advice = "Write “or” for either, or give each its own count, with a comma between."
        return ambiguous(self.phrases.text(self.start, end), meanings, advice)

    def _covered_station(self) -> str:
        if self.at(self.position).key not in STATION_WORDS:
            raise NotationError(f"“{self._text()}” must be followed by a station, as in “1E to cover station 1”.")
        station = self.station()
        following = self.position + 1
        is_joined = self.at(self.position).key in ("and", "or") and not self._agency(following)
        if is_joined and self._is_another_source(following, after_station=True):
            raise NotationError(f"“{self._text()}”: a unit covers one station. Write a place for each.")
        return station

    def station(self) -> str:
        """Read "station 2", "Sta. #2" or just "2", and return the number in upper case."""
        if self.at(self.position).key in STATION_WORDS:
            self.position += 1
            while self.at(self.position).text in (".", "#", ":"):
                self.position += 1
        start, token = self.position, self.at(self.position)
        if token.shape is Shape.MARK or token.key in ("and", "or") or self.phrases.keyword(start):
            raise NotationError(f"“{self._text()}” must be followed by the station's number.")
        self.position = self._end_of_word(start)
        if token.shape is Shape.QUOTED:
            number = unquote(token.text)
        elif token.shape is Shape.NUMBER and self.position == start + 1:
            number = token.key
        else:
            number = "".join(
                "-" if each.text in DASHES else each.text for each in self.phrases.tokens[start : self.position]
            )
        if not number.isascii() or not re.fullmatch(STATION, number.upper()):
            raise NotationError(
                f"“{number}” is not a station's number, which has up to 20 letters, digits and hyphens."
            )
        return number.upper()

    def _end_of_word(self, start: int) -> int:
        """Return the index after a run of letters, digits and inner hyphens, such as "12-A"."""
        end = start + 1
        while self.at(end).glued:
            step = 2 if self.at(end).text in DASHES else 1
            last = self.at(end + step - 1)
            if not last.glued or last.shape is Shape.MARK:
                break
            end += step
        return end

    def _equipment(self) -> tuple[str, ...]:
        carried = []
        while True:
            self.position = self._after_article(self.position)
            if match := self._item(self.position):
                carried.append(self.phrases.code_of(self.position, match))
                self.position = match.end
            else:
                carried.append(self._unknown(Kind.EQUIPMENT, "the name of some equipment, with no count"))
            joint = self.at(self.position).key
            another = self._item(self._after_article(self.position + 1))
            if another and joint in ("or", "|"):
                text = self.phrases.text(self.start, another.end)
                raise unsupported(text, "A unit carries all that is listed. For one or the other, use “else”.")
            if not another or joint != "and":
                return tuple(carried)
            self.position += 1

    def _item(self, start: int) -> Match | None:
        """Return the equipment whose name starts here, or None."""
        matches = self.phrases.names(start)
        is_equipment = matches and self.phrases.catalog.are_all(Kind.EQUIPMENT, matches[-1].codes)
        return matches[-1] if is_equipment else None

    def _after_article(self, start: int) -> int:
        return start + 1 if self.at(start).key in ("a", "an", "the") and not self._item(start) else start

    def _unknown(self, kind: Kind, wanted: str) -> str:
        """Record a name that is not of this kind, move past it, and return it."""
        start = self.position
        if not self.phrases.is_word(start) or self.phrases.keyword(start):
            raise NotationError(f"“{self._text()}” must be followed by {wanted}.")
        others = self.phrases.resources.matches(self.phrases.tokens, start)
        if others and (not self.phrases.is_word(others[-1].end) or self.phrases.keyword(others[-1].end)):
            other = self.phrases.text(start, others[-1].end)
            raise NotationError(f"“{self._text()}” must be followed by {wanted}. “{other}” is something else.")
        name, self.position = self.unknowns.record_of_kind(start, kind)
        return name

    def _time(self) -> int:
        """Read "11 min", "1.5 minutes" or "7 min 30 sec", and return it in seconds."""
        seconds = Fraction()
        first = self.position
        while self.at(self.position).shape is Shape.NUMBER:
            number, end = self.at(self.position).key, self.position + 1
            if self.at(end).text == "." and self.at(end + 1).glued and self.at(end + 1).text.isdigit():
                number, end = f"{number}.{self.at(end + 1).key}", end + 2
            if self.at(end).key in DISTANCES and self.position == first:
                raise unsupported(self.phrases.text(self.start, end + 1), "Give a time, as in “within 11 min”.")
            # After the first part, "1S" is a count of a type called S.
            if self.at(end).key not in SECONDS_IN or (self.position > first and self.phrases.names(end)):
                break
            if not number.isascii():
                break
            seconds += Fraction(number) * SECONDS_IN[self.at(end).key]
            self.position = end + 1
        if self.position == first:
            raise NotationError(f"“{self._text()}” must be followed by minutes or seconds, as in “within 11 min”.")
        if seconds < 1:
            raise NotationError(f"“{self._text()}” can never be met. Give a time of at least 1 second.")
        return round(seconds)
