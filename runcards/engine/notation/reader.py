"""Notation as people write it, read from left to right."""

from runcards.engine.names import did_you_mean, name_key, nearest_names
from runcards.engine.notation.errors import NotationError, ambiguous
from runcards.engine.notation.lexicon import Lexicon, Match, Rank
from runcards.engine.notation.phrases import SEPARATE, Phrases
from runcards.engine.notation.terms import MAX_COUNT, Item, Term
from runcards.engine.notation.tokens import END, Shape, unquote

SEPARATORS = ("+", ",", "and")
MAX_UNKNOWNS_EXPLAINED = 5


class NotationReader:
    """Reads one assignment's tokens into items. `position` is the index of the next token to read."""

    def __init__(self, phrases: Phrases, classes: Lexicon, *, bare_classes: bool) -> None:
        self.phrases = phrases
        self.at = phrases.at
        self.classes = classes
        self.bare_classes = bare_classes
        self.position = 0
        # Each spelling that matched nothing, with what to say about it. Reading goes on, to find them all.
        self.unknown: dict[str, str] = {}

    def items(self) -> list[Item]:
        """Return every item of the text. Raises NotationError, naming all unknown spellings at once."""
        whole = self.phrases.text(0, len(self.phrases.tokens))
        unbalanced = NotationError(f"The brackets in “{whole}” do not pair up. Write optional units as (1E).")
        items: list[Item] = []
        # Inside brackets, how many items came before them.
        opened: int | None = None
        while self.at(self.position) is not END:
            token = self.at(self.position)
            if token.key in SEPARATORS or (token.text == "." and not self.at(self.position + 1).glued):
                self.position += 1
            elif token.key in ("(", ")"):
                if (token.key == "(") != (opened is None):
                    raise unbalanced
                if opened == len(items):
                    raise NotationError(f"There is nothing between the brackets in “{whole}”.")
                opened = len(items) if token.key == "(" else None
                self.position += 1
            else:
                items.append(Item(self._choice(), optional=opened is not None))
                if items[-1].terms[-1].count is not None and self.phrases.divides(self.position):
                    self.position += 1
        if opened is not None:
            raise unbalanced
        if self.unknown:
            raise NotationError(" ".join(filter(None, self.unknown.values())), unknown=self.unknown)
        if not items:
            raise NotationError(f"“{whole}” names no units. Write NONE to send nothing.")
        return items

    def _choice(self) -> tuple[Term, ...]:
        """Read one term, and any others that "or" joins to it."""
        terms = [self._term(self.bare_classes)]
        while self.at(self.position).key in ("or", "|"):
            self.position += 1
            # The count of "2 E or L" covers both, so L is a resource.
            terms.append(self._term(self.bare_classes and terms[0].count is None, terms[0].count))
        return tuple(terms)

    def _term(self, bare_classes: bool, shared_count: int | None = None) -> Term:
        start = self.position
        token = self.at(start)
        match = self._bare_name(start, bare_classes)
        is_phrase = match is not None and match.end > start + 1
        if token.key == "class" and not is_phrase:
            return self._class(start)
        if token.key == "all" and not is_phrase:
            self.position += 1
            return Term(token.text, None)
        if token.key == "none" and not is_phrase:
            raise NotationError("NONE sends nothing, so it must stand alone.")
        if token.shape is Shape.NUMBER:
            return self._numbered(start, match)
        if not is_phrase and not self.phrases.is_word(start):
            raise self._misplaced(start)
        if match and match.rank is Rank.PLURAL and shared_count is None:
            raise NotationError(f"“{self.phrases.text(start, match.end)}” needs a count. How many?")
        if match:
            return self._take(start, start, match)
        if token.key in ("a", "an") and not self._classes(start) and self._resources(start + 1):
            return self._counted(start, start + 1, 1)
        return self._skip_unknown(start)

    def _bare_name(self, start: int, bare_classes: bool) -> Match | None:
        """Return the resource or class whose name starts here with no count, or None."""
        classes = [
            match
            for match in self._classes(start)
            if self.at(match.end).key == "assignment" or (bare_classes and self.at(start).shape is not Shape.QUOTED)
        ]
        # At the same length a class takes the resource's place.
        by_end = {match.end: match for match in [*self._resources(start), *classes]}
        return self.phrases.name(start, [by_end[end] for end in sorted(by_end)])

    def _class(self, start: int) -> Term:
        if match := self.phrases.name(start + 1, self._classes(start + 1)):
            return self._take(start, start + 1, match)
        if self.at(start + 1).shape is Shape.MARK:
            raise NotationError("“Class” must be followed by the code of a class.")
        return self._skip_unknown(start + 1, is_class=True)

    def _numbered(self, start: int, name: Match | None) -> Term:
        """Read a term that starts with a number: a count, or a code such as 85 or 2E."""
        count = self.phrases.count(start)
        after = self._after_count(start)
        if name is None:
            return self._counted(start, after, count)
        counted = self.phrases.name(after, self._resources(after), count=count)
        if counted is None or counted.end < name.end or not 0 < count <= MAX_COUNT:
            return self._take(start, start, name)
        if name.end == start + 1 and self.at(after).glued:
            return self._take(start, after, counted, count)
        whole = self.phrases.meaning(name)
        if name.end == after:
            whole += f" and {self.phrases.meaning(counted)}"
        elif name.end < counted.end:
            whole += f" and {self.phrases.text(name.end, counted.end)}"
        raise ambiguous(self.phrases.text(start, counted.end), [whole, self.phrases.meaning(counted, count)], SEPARATE)

    def _after_count(self, number: int) -> int:
        """Return the index after a count, and after the sign in "2x E", "2 × E" and "2-Engines"."""
        sign = self.at(number + 1)
        if sign.key == "x" and self.phrases.is_word(number + 2):
            if self._resources(number + 1) and self._resources(number + 2):
                count = self.phrases.count(number)
                named, following = self._resources(number + 1)[0], self._resources(number + 2)[0]
                both = f"{self.phrases.meaning(named, count)} and {self.phrases.meaning(following)}"
                text = self.phrases.text(number, following.end)
                raise ambiguous(text, [self.phrases.meaning(following, count), both], SEPARATE)
            return number + 1 if self._resources(number + 1) else number + 2
        return self.phrases.after_sign(number)

    def _counted(self, start: int, name_start: int, count: int) -> Term:
        if match := self.phrases.name(name_start, self._resources(name_start), count=count):
            return self._take(start, name_start, match, count)
        token = self.at(name_start)
        if token.key in ("all", "class", "none"):
            raise NotationError(f"“{token.text}” cannot have a count. To send a class twice, write it twice.")
        if self.phrases.is_word(name_start):
            return self._skip_unknown(name_start, count=count)
        text = self.phrases.text(0, start + 1)
        raise NotationError(f"The number at the end of “{text}” counts nothing. Put it before a code, as in 2E.")

    def _take(self, start: int, name_start: int, match: Match, count: int | None = None) -> Term:
        """Return the term for a name that matched, and move past it."""
        end = match.end
        if count is None and self.at(end).shape is Shape.NUMBER and self._is_left_over(end):
            return self._skip_unknown(name_start, is_class=name_start > start, known_until=end)
        has_suffix = match.is_class and self.at(end).key == "assignment"
        self.position = end + 1 if has_suffix else end
        return Term(self.phrases.text(start, end), self.phrases.code_of(name_start, match), count, match.is_class)

    def _is_left_over(self, number: int) -> bool:
        """Return whether a number counts nothing and names nothing, like the 7 of "Rescue 7,"."""
        counts = self.phrases.is_word(self._after_count(number)) or self._resources(number + 1)
        return not (counts or self._resources(number) or self._classes(number))

    def _skip_unknown(
        self, start: int, *, is_class: bool = False, known_until: int = 0, count: int | None = None
    ) -> Term:
        """Record a name that matched nothing, move past it, and return a term to stand for it."""
        end = max(start + 1, known_until)
        # "Brush Trucks" is one unknown name even where trucks are known, but a code starts something new.
        while self.at(start).shape is not Shape.QUOTED and not (count is not None and self.phrases.divides(end)):
            if self.phrases.ends_in_number(end) or (self.at(end).shape is Shape.NUMBER and self._is_left_over(end)):
                end += 1
            elif not self.at(end).key and self.at(end).glued and self.at(end + 1).glued:
                end += 2 if self.phrases.is_word(end + 1) else 1
            elif self.phrases.is_word(end) and all(match.rank > Rank.CODE for match in self._resources(end)):
                end += 1
            else:
                break
        self.position = end + 1 if self.at(end).key == "assignment" else end
        text = unquote(self.at(start).text) if self.at(start).shape is Shape.QUOTED else self.phrases.text(start, end)
        if text not in self.unknown:
            self.unknown[text] = self._explain(text, is_class) if len(self.unknown) < MAX_UNKNOWNS_EXPLAINED else ""
        return Term(text, text, count)

    def _explain(self, text: str, is_class: bool) -> str:
        classes = {name_key(spelling.text): f"Class {spelling.code}" for spelling in self.classes.spellings}
        if is_class:
            return f"There is no class “{text}”.{did_you_mean(nearest_names(text, classes))}"
        if name_key(text) in classes:
            return f"“{text}” is not a resource. For the class, write “{classes[name_key(text)]}” with no count."
        spellings = self.phrases.resources.spellings
        known = {name_key(spelling.text): spelling.text for spelling in spellings if spelling.rank < Rank.PLURAL}
        suggestions = did_you_mean(nearest_names(text, classes | known))
        return f"“{text}” is not a known type, group, unit, agency or equipment.{suggestions}"

    def _misplaced(self, index: int) -> NotationError:
        whole = self.phrases.text(0, len(self.phrases.tokens))
        if {self.at(index).key, self.at(max(index - 1, 0)).key} & {"or", "|"}:
            return NotationError(f"“Or” needs a resource on each side in “{whole}”.")
        advice = "Separate units with a comma or +, and put each count first."
        return NotationError(f"“{self.at(index).text}” has no meaning in “{whole}”. {advice}")

    def _resources(self, start: int) -> list[Match]:
        return self.phrases.resources.matches(self.phrases.tokens, start)

    def _classes(self, start: int) -> list[Match]:
        return self.classes.matches(self.phrases.tokens, start)
