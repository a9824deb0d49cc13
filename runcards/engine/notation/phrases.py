"""Where a name ends, and whether a number is a count or part of a name. Each choice looks only one name ahead."""

from dataclasses import dataclass, replace

from runcards.engine.notation.english import in_words
from runcards.engine.notation.errors import NotationError, ambiguous
from runcards.engine.notation.keywords import Keyword, find_keyword
from runcards.engine.notation.lexicon import Lexicon, Match
from runcards.engine.notation.tokens import DASHES, DIVIDERS, END, Shape, Token, plain_tokens, written
from runcards.engine.resources import UNQUALIFIED, Catalog, Kind, Qualifiers, Requirement

CONNECTIVES = ("and", "or", "assignment")
SEPARATE = "Put a comma between the two, or a code in quotes."
NO_NAMES = Lexicon(())


@dataclass(frozen=True)
class Phrases:
    """The tokens of one assignment, with the tests that tell "L5" the unit from "L 5E"."""

    tokens: list[Token]
    catalog: Catalog
    resources: Lexicon
    agencies: Lexicon = NO_NAMES
    classes: Lexicon = NO_NAMES
    # A class needs no "Class" before it.
    bare_classes: bool = False

    def at(self, index: int) -> Token:
        """Return the token at this index, or END past the last."""
        return self.tokens[index] if index < len(self.tokens) else END

    def text(self, start: int, end: int) -> str:
        return written(self.tokens[start:end])

    def is_word(self, index: int) -> bool:
        """Return whether the token could be part of a name: a quoted code, or a word that is no connective."""
        token = self.at(index)
        return token.shape in (Shape.WORD, Shape.QUOTED) and token.key not in CONNECTIVES

    def ends_clause(self, index: int) -> bool:
        """Return whether this token is a comma, a plus, a bracket, a bar or the end."""
        return self.at(index) is END or self.at(index).key in (",", "+", "(", ")", "|")

    def names(self, start: int) -> list[Match]:
        """Return every resource that is named from this token on, shortest first. "Norwood engine" is one name."""
        own = {match.end: match for match in self.resources.matches(self.tokens, start)}
        sourced = {}
        for agency in self.agencies.matches(self.tokens, start):
            if agency.end in own and own[agency.end].codes != agency.codes:
                continue
            for match in self.resources.matches(self.tokens, self.after_possessive(agency.end)):
                if self.catalog[match.codes[0]].kind in (Kind.TYPE, Kind.GROUP):
                    sourced[match.end] = replace(match, agency=agency)
        return [match for _, match in sorted((sourced | own).items())]

    def after_possessive(self, end: int) -> int:
        """Return the index after the "'s" of a name that ends here, if it has one."""
        return end + 2 if self.at(end).text in ("'", "’") and self.at(end + 1).key == "s" else end

    def class_names(self, start: int, bare_classes: bool = True) -> list[Match]:
        """Return the classes that are named from this token on, where no "Class" comes first."""
        is_bare = bare_classes and self.bare_classes and self.at(start).shape is not Shape.QUOTED
        matches = self.classes.matches(self.tokens, start)
        return [match for match in matches if is_bare or self.at(match.end).key == "assignment"]

    def keyword(self, start: int) -> Keyword | None:
        """Return the keyword that starts here, or None. A name of the department's that is as long wins over it."""
        keyword = find_keyword(self.tokens, start)
        if keyword is None or keyword.is_forced:
            return keyword
        names = [*self.names(start), *self.class_names(start)]
        return None if any(name.end >= keyword.end for name in names) else keyword

    def counts_a_name(self, index: int) -> bool:
        """Return whether this token is a number with a resource after it."""
        return self.at(index).shape is Shape.NUMBER and bool(self.names(self.after_count(index)))

    def after_count(self, number: int) -> int:
        """Return the index after a count, and after the sign in "2x E", "2 × E" and "2-Engines"."""
        if self.at(number + 1).key == "x" and self.is_word(number + 2):
            if self.names(number + 1) and self.names(number + 2):
                count = self.count(number)
                named, following = self.names(number + 1)[0], self.names(number + 2)[0]
                both = f"{self.meaning(named, count)} and {self.meaning(following)}"
                raise ambiguous(self.text(number, following.end), [self.meaning(following, count), both], SEPARATE)
            return number + 1 if self.names(number + 1) else number + 2
        return self.after_sign(number)

    def is_left_over(self, number: int) -> bool:
        """Return whether a number counts nothing and names nothing, like the 7 of "Rescue 7,"."""
        after = self.after_count(number)
        keyword = self.keyword(after)
        counts = (self.is_word(after) and not (keyword and self.at(after).text.islower())) or self.names(number + 1)
        return not (counts or self.names(number) or self.classes.matches(self.tokens, number))

    def ends_in_number(self, end: int) -> bool:
        """Return whether a number is attached to the name that ends here, as in "L7". Then the name is not "L"."""
        if self.at(end).text in DASHES and self.at(end).glued:
            return self.at(end + 1).shape is Shape.NUMBER and self.at(end + 1).glued
        clings = self.at(end).shape is Shape.NUMBER and self.at(end).glued
        return clings and not (self.is_word(end + 1) and self.at(end + 1).glued)

    def divides(self, index: int) -> bool:
        """Return whether this token is a slash or dash before a count, as in "1E/1L". That of "L-5 Boat" is not."""
        if self.at(index).text not in DIVIDERS or self.at(index + 1).shape is not Shape.NUMBER:
            return False
        if self._is_hyphen(index):
            return self.is_word(index + 2) and self.at(index + 2).glued
        return self.is_word(self.after_sign(index + 1))

    def after_sign(self, number: int) -> int:
        """Return the index after a count and the sign of "2 × E" or "2-Engines", if it has one."""
        sign = self.at(number + 1)
        is_sign = sign.text in ("×", "*") or (sign.text in DASHES and sign.glued)
        return number + 2 if is_sign and self.is_word(number + 2) else number + 1

    def name(self, start: int, matches: list[Match], *, count: int | None = None) -> Match | None:
        """Return the longest of these names, unless its last number is the count of what follows.

        `count` is the count before the name, if it has one. It returns None if no name fits, and raises NotationError
        if the text reads two ways.
        """
        matches = [match for match in matches if not self._takes_a_count(start, match, count)]
        matches = [match for match in matches if not self._is_cut_off(match, matches, count)]
        if not matches:
            return None
        longest = matches[-1]
        last = longest.end - 1
        rivals = [match for match in matches if match.end < longest.end]
        if rivals and self._could_count(last) and self._only_separators(rivals[-1].end, last, count):
            # After a count the next number is a count too ("1 L 1 BC"), unless it clings to the name ("1 L5 E").
            if count is None or (count == 1 and self.at(last).glued and not self.at(longest.end).glued):
                raise self.two_ways(start, longest, rivals[-1], last)
            return rivals[-1]
        if not longest.agency:
            self._check_not_two_names(start, longest, rivals)
        if count is not None and self.divides(longest.end):
            return longest
        return None if self.ends_in_number(longest.end) else longest

    def meaning(self, match: Match, count: int = 1) -> str:
        """Return the match in English, for an error message."""
        code = match.codes[0]
        if match.is_class:
            return f"Class {code}"
        qualifiers = Qualifiers(agencies=match.agency.codes[:1]) if match.agency else UNQUALIFIED
        return in_words([Requirement((code,), count, qualifiers=qualifiers)], self.catalog)

    def two_ways(self, start: int, whole: Match, shorter: Match | None, number: int) -> NotationError:
        """Return the error for a number that could end this name or count the next."""
        following = self.names(self.after_sign(number))[0]
        counted = self.meaning(following, self.count(number))
        meanings = [
            f"{self.meaning(whole)} and {self.meaning(following)}",
            f"{self.meaning(shorter)} and {counted}" if shorter else counted,
        ]
        return ambiguous(self.text(start, following.end), meanings, SEPARATE)

    def count(self, index: int) -> int:
        # Any four digits are already too many, and int() refuses thousands.
        return int(self.at(index).key.lstrip("0")[:4] or "0")

    def code_of(self, start: int, match: Match) -> str:
        """Return the code that the match names. Raises NotationError if several share the spelling."""
        text = self.text(start, match.end)
        if text in match.codes:
            return text
        if len(match.codes) > 1:
            names = [
                f"Class {code}" if match.is_class else f"{self.catalog[code].name} ({code})" for code in match.codes
            ]
            raise ambiguous(text, names, "Write the code of the one you mean, in quotes.")
        return match.codes[0]

    def _takes_a_count(self, start: int, match: Match, count: int | None) -> bool:
        """Return whether the name's last number belongs to what follows: "L 1BC", "L 1 x BC", or the 1 of "2E 1"."""
        number = self.at(match.end - 1)
        if match.end - start < 2 or number.shape is not Shape.NUMBER or number.glued:
            return False
        after = self.at(match.end)
        if (after.glued and self.is_word(match.end)) or (after.key == "x" and self.is_word(match.end + 1)):
            return True
        return count is not None and self.at(start).glued and self.at(match.end - 2).shape is Shape.WORD

    def _is_cut_off(self, match: Match, matches: list[Match], count: int | None) -> bool:
        """Return whether a mark parts the name from its number: "E/1" and "Engine: 1" do not name Engine 1."""
        number = match.end - 1
        shorter = max((other.end for other in matches if other.end < match.end), default=number)
        marks = self.tokens[shorter:number]
        if self.at(number).shape is not Shape.NUMBER or not marks or any(mark.key for mark in marks):
            return False
        if any(marks[0].text in spelling.text for spelling in match.spellings):
            return count is not None and self.divides(shorter) and not self._is_hyphen(shorter)
        if self._is_hyphen(shorter):
            return count is not None and self.divides(shorter)
        is_among_counts = count is not None and self.is_word(self.after_sign(number))
        return is_among_counts or any(mark.text not in "#._" for mark in marks)

    def _is_hyphen(self, index: int) -> bool:
        return self.at(index).text in DASHES and self.at(index).glued and self.at(index + 1).glued

    def _could_count(self, index: int) -> bool:
        """Return whether this token, the last of a name, could as well be the count of a resource after it."""
        number = self.at(index)
        after = self.at(index + 1)
        name = index + 1 if number.glued else self.after_sign(index)
        following = self.names(name)
        if number.shape is not Shape.NUMBER or not self.is_word(name) or not following:
            return False
        following = [match for match in following if not self._takes_a_count(name, match, None)] or following
        named = following[-1]
        if self.catalog[named.codes[0]].kind is Kind.UNIT and not self.is_word(named.end):
            return False
        # "1 Engine-1 Medic" reads both ways.
        if self._is_hyphen(index - 1):
            return True
        # "L5 Boat" is plain, but a number before a lone letter is just how a count looks: "L5 E".
        return not number.glued or after.glued or (len(after.key) == 1 and named.end == index + 2)

    def _only_separators(self, start: int, end: int, count: int | None) -> bool:
        if count is not None and end == start + 1 and self._is_hyphen(start):
            return True
        return all(token.key in ("+", ",", "and") for token in self.tokens[start:end])

    def _check_not_two_names(self, start: int, longest: Match, rivals: list[Match]) -> None:
        """Refuse "R B" where R, B and RB all exist. "Rescue Boat" is spelled with its space, so it is one name."""
        for rival in rivals:
            has_slash = self.at(rival.end).text == "/"
            second = rival.end + 1 if has_slash else rival.end
            rest = [match for match in self.resources.matches(self.tokens, second) if match.end == longest.end]
            if not rest or (self.at(second).glued and not has_slash) or not self.is_word(second):
                continue
            if all(len(plain_tokens(spelling.text)) < longest.end - start for spelling in longest.spellings):
                meanings = [self.meaning(longest), f"{self.meaning(rival)} and {self.meaning(rest[0])}"]
                raise ambiguous(self.text(start, longest.end), meanings, SEPARATE)
