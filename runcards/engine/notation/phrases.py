"""Where a name ends, and whose a number is. Each choice looks only one name ahead, so nothing is searched."""

from runcards.engine.notation.errors import NotationError, ambiguous
from runcards.engine.notation.lexicon import Lexicon, Match
from runcards.engine.notation.tokens import DASHES, END, Shape, Token, plain_tokens, written
from runcards.engine.notation.words import in_words
from runcards.engine.resources import Catalog, Kind, Requirement

CONNECTIVES = ("and", "or", "assignment")
SEPARATE = "Put a comma between the two, or a code in quotes."


class Phrases:
    def __init__(self, tokens: list[Token], catalog: Catalog, resources: Lexicon) -> None:
        self.tokens = tokens
        self.catalog = catalog
        self.resources = resources

    def at(self, index: int) -> Token:
        return self.tokens[index] if index < len(self.tokens) else END

    def text(self, start: int, end: int) -> str:
        return written(self.tokens[start:end])

    def is_word(self, index: int) -> bool:
        token = self.at(index)
        return token.shape in (Shape.WORD, Shape.QUOTED) and token.key not in CONNECTIVES

    def ends_in_number(self, end: int) -> bool:
        """Whether a number clings to the name, as in "L7": then the name is not "L"."""
        if self.at(end).text in DASHES and self.at(end).glued:
            return self.at(end + 1).shape is Shape.NUMBER and self.at(end + 1).glued
        clings = self.at(end).shape is Shape.NUMBER and self.at(end).glued
        return clings and not (self.is_word(end + 1) and self.at(end + 1).glued)

    def name(self, start: int, matches: list[Match], *, count: int | None = None) -> Match | None:
        """The longest of these names, unless its last number is the count of what follows."""
        matches = [match for match in matches if not self._takes_a_count(start, match, count)]
        if not matches:
            return None
        longest = matches[-1]
        last = longest.end - 1
        rivals = [match for match in matches if match.end < longest.end]
        if rivals and self._could_count(last) and self._only_separators(rivals[-1].end, last):
            # After a count the next number is a count too ("1 L 1 BC"), unless it clings to the name ("1 L5 E").
            if count is None or (count == 1 and self.at(last).glued and not self.at(longest.end).glued):
                raise self.two_ways(start, longest, rivals[-1], last)
            return rivals[-1]
        self._check_not_two_names(start, longest, rivals)
        return None if self.ends_in_number(longest.end) else longest

    def meaning(self, match: Match, count: int = 1) -> str:
        code = match.codes[0]
        return f"Class {code}" if match.is_class else in_words([Requirement((code,), count)], self.catalog)

    def two_ways(self, start: int, whole: Match, shorter: Match | None, number: int) -> NotationError:
        following = self.resources.matches(self.tokens, number + 1)[0]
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
        """Whether the name's last number leans away from it: "L 1BC", "L 1 x BC", or the stray 1 of "2E 1"."""
        number = self.at(match.end - 1)
        if match.end - start < 2 or number.shape is not Shape.NUMBER or number.glued:
            return False
        after = self.at(match.end)
        if (after.glued and self.is_word(match.end)) or (after.key == "x" and self.is_word(match.end + 1)):
            return True
        return count is not None and self.at(start).glued and self.at(match.end - 2).shape is Shape.WORD

    def _could_count(self, index: int) -> bool:
        """Whether this token, the last of a name, could as well be the count of a resource after it."""
        number, after = self.at(index), self.at(index + 1)
        following = self.resources.matches(self.tokens, index + 1)
        if number.shape is not Shape.NUMBER or not self.is_word(index + 1) or not following:
            return False
        following = [match for match in following if not self._takes_a_count(index + 1, match, None)] or following
        named = following[-1]
        if self.catalog[named.codes[0]].kind is Kind.UNIT and not self.is_word(named.end):
            return False
        # "L5 Boat" is plain, but a number before a lone letter is just how a count looks: "L5 E".
        return not number.glued or after.glued or (len(after.key) == 1 and named.end == index + 2)

    def _only_separators(self, start: int, end: int) -> bool:
        return all(token.key in ("+", ",", "and") for token in self.tokens[start:end])

    def _check_not_two_names(self, start: int, longest: Match, rivals: list[Match]) -> None:
        """Refuse "R B" where R, B and RB all exist. "Rescue Boat" is spelled with its space, so it is one name."""
        for rival in rivals:
            rest = [match for match in self.resources.matches(self.tokens, rival.end) if match.end == longest.end]
            if not rest or self.at(rival.end).glued or not self.is_word(rival.end):
                continue
            if all(len(plain_tokens(spelling.text)) < longest.end - start for spelling in longest.spellings):
                meanings = [self.meaning(longest), f"{self.meaning(rival)} and {self.meaning(rest[0])}"]
                raise ambiguous(self.text(start, longest.end), meanings, SEPARATE)
