"""Notation as people write it, read from left to right."""

from dataclasses import replace

from runcards.engine.notation.errors import NotationError, ambiguous
from runcards.engine.notation.keywords import STATION_WORDS, Meaning
from runcards.engine.notation.lexicon import Lexicon, Match, Rank
from runcards.engine.notation.neighbours import check_agency_before_unit, check_one_reading
from runcards.engine.notation.phrases import SEPARATE, Phrases
from runcards.engine.notation.qualifiers import QualifierReader
from runcards.engine.notation.terms import MAX_COUNT, Choices, Item, Term
from runcards.engine.notation.tokens import END, Shape
from runcards.engine.notation.unknowns import Unknowns
from runcards.engine.resources import UNQUALIFIED, Kind, Qualifiers

SEPARATORS = ("+", ",", "and")


class NotationReader:
    """Reads one assignment's tokens into items. `position` is the index of the next token to read."""

    def __init__(self, phrases: Phrases, classes: Lexicon, *, bare_classes: bool) -> None:
        self.phrases = replace(phrases, classes=classes, bare_classes=bare_classes)
        self.at = phrases.at
        self.position = 0
        self.unknowns = Unknowns(self.phrases)

    def items(self) -> list[Item | Choices]:
        """Return every item of the text. Raises NotationError, naming all unknown spellings at once."""
        whole = self.phrases.text(0, len(self.phrases.tokens))
        unbalanced = NotationError(f"The brackets in “{whole}” do not pair up. Write optional units as (1E).")
        items: list[Item | Choices] = []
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
                items += self._choices(items[-1] if items else None, optional=opened is not None)
        if opened is not None:
            raise unbalanced
        self.unknowns.check()
        if not items:
            raise NotationError(f"“{whole}” names no units. Write NONE to send nothing.")
        return items

    def _choices(self, previous: Item | Choices | None, *, optional: bool) -> list[Item | Choices]:
        """Read items that "with" and "else" join. With no "else" they are simply several."""
        start = self.position
        choices = [self._parts()]
        while end := self._after(Meaning.ELSE):
            self.position = end
            choices.append(self._parts())
        if choices[-1][-1].terms[-1].count is not None and self.phrases.divides(self.position):
            self.position += 1
        if len(choices) == 1:
            return [replace(item, optional=optional) for item in choices[0]]
        item = Choices(tuple(choices), optional)
        if previous and self._is_bare_and(start - 1):
            raise _how_far(
                f"{previous.text} and {item.text}", f"{previous.text} with {item.text}", previous.text, item.text
            )
        if self._is_bare_and(self.position):
            self.position += 1
            other = self._item().text
            raise _how_far(f"{item.text} and {other}", f"{item.text} with {other}", item.text, other)
        return [item]

    def _is_bare_and(self, index: int) -> bool:
        """Return whether this is an "and" between two resources, with no comma or bracket beside it."""
        beside = (index - 1, index + 1)
        return self.at(index).key == "and" and not any(map(self.phrases.ends_clause, beside))

    def _parts(self) -> tuple[Item, ...]:
        """Read one item, and any others that "with" joins to it."""
        parts = [self._item()]
        while end := self._after(Meaning.WITH):
            self.position = end
            parts.append(self._item())
            first, second = (part.text for part in parts[-2:])
            codes = [term.code for term in parts[-1].terms if term.code and not term.is_class]
            if codes and self.phrases.catalog.are_all(Kind.EQUIPMENT, codes):
                meanings = [f"{first} carrying {second}", f"{first}, and {second} on any unit"]
                advice = "Write “carrying” for one unit that is both, or a comma for the other."
                raise ambiguous(f"{first} with {second}", meanings, advice)
        return tuple(parts)

    def _after(self, meaning: Meaning) -> int | None:
        """Return the index after this keyword if it comes next, or None. "Else" may have a comma before it."""
        has_comma = meaning is Meaning.ELSE and self.at(self.position).key == ","
        start = self.position + 1 if has_comma else self.position
        keyword = self.phrases.keyword(start)
        if keyword is None or keyword.meaning is not meaning:
            return None
        if self.at(start).key == "or" and not keyword.is_forced and self._resources(start + 1):
            return None
        if self.phrases.ends_clause(keyword.end):
            raise self._needs_both_sides(start, keyword.end)
        return keyword.end

    def _needs_both_sides(self, start: int, end: int) -> NotationError:
        word, whole = self.phrases.text(start, end), self.phrases.text(0, len(self.phrases.tokens))
        advice = " Brackets go around all the choices, as in (1M else 1A)." if "(" in whole else ""
        return NotationError(f"“{word.capitalize()}” needs a resource on each side in “{whole}”.{advice}")

    def _item(self) -> Item:
        """Read one term, and any others that "or" joins to it."""
        keyword = self.phrases.keyword(self.position)
        if keyword and keyword.meaning is Meaning.ELSE:
            raise self._needs_both_sides(self.position, keyword.end)
        terms = [self._qualified_term(bare_classes=True)]
        while self.at(self.position).key in ("or", "|") and not self._after(Meaning.ELSE):
            self.position += 1
            # The count of "2 E or L" covers both, so L is a resource.
            terms.append(self._qualified_term(terms[0].count is None, terms[0].count))
        return Item(tuple(terms), optional=False)

    def _qualified_term(self, bare_classes: bool, shared_count: int | None = None) -> Term:
        start = self.position
        term = self._term(bare_classes, shared_count)
        reader = QualifierReader(self.phrases, self.unknowns, start, self.position)
        qualifiers = reader.read(term.qualifiers)
        if reader.position == self.position:
            return term
        self.position = reader.position
        return replace(term, text=self.phrases.text(start, self.position), qualifiers=qualifiers)

    def _term(self, bare_classes: bool, shared_count: int | None = None) -> Term:
        start = self.position
        token = self.at(start)
        match = self._bare_name(start, bare_classes)
        is_phrase = match is not None and match.end > start + 1
        if token.key == "class" and not is_phrase:
            return self._class(start)
        if token.key == "all" and not is_phrase:
            following = self.phrases.resources.matches(self.phrases.tokens, start + 1)
            if following and self.at(start + 1).shape is Shape.WORD:
                name = self.phrases.text(start + 1, following[-1].end)
                meanings = [f"every {name}", f"every available unit, and {name}"]
                advice = "The first is not supported, so give a count. For the second, put a comma after ALL."
                raise ambiguous(self.phrases.text(start, following[-1].end), meanings, advice)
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
        return self._of_station(start, start, None) or self._skip_unknown(start)

    def _bare_name(self, start: int, bare_classes: bool) -> Match | None:
        """Return the resource or class whose name starts here with no count, or None."""
        check_agency_before_unit(self.phrases, start)
        classes = self.phrases.class_names(start, bare_classes)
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
        after = self.phrases.after_count(start)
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

    def _counted(self, start: int, name_start: int, count: int) -> Term:
        check_agency_before_unit(self.phrases, name_start)
        if match := self.phrases.name(name_start, self._resources(name_start), count=count):
            return self._take(start, name_start, match, count)
        token = self.at(name_start)
        if token.key in ("all", "class", "none"):
            raise NotationError(f"“{token.text}” cannot have a count. To send a class twice, write it twice.")
        if self.phrases.is_word(name_start):
            return self._of_station(start, name_start, count) or self._skip_unknown(name_start, count=count)
        text = self.phrases.text(0, start + 1)
        raise NotationError(f"The number at the end of “{text}” counts nothing. Put it before a code, as in 2E.")

    def _of_station(self, start: int, word: int, count: int | None) -> Term | None:
        """Read "1 Station 2 engine", where the station's word is at `word`. Return None for anything else."""
        if self.at(word).key not in STATION_WORDS or self.at(word + 1).shape is not Shape.NUMBER:
            return None
        reader = QualifierReader(self.phrases, self.unknowns, start, word)
        station = reader.station()
        match = self.phrases.name(reader.position, self._resources(reader.position), count=count)
        if match is None or match.agency or (match.rank is Rank.PLURAL and count is None):
            return None
        return replace(self._take(start, reader.position, match, count), qualifiers=Qualifiers(stations=(station,)))

    def _take(self, start: int, name_start: int, match: Match, count: int | None = None) -> Term:
        """Return the term for a name that matched, and move past it."""
        end = match.end
        if count is None and self.at(end).shape is Shape.NUMBER and self.phrases.is_left_over(end):
            return self._skip_unknown(name_start, is_class=name_start > start, known_until=end)
        has_suffix = match.is_class and self.at(end).key == "assignment"
        self.position = end + 1 if has_suffix else end
        if not match.is_class:
            has_spaced_count = count is not None and not self.at(name_start).glued
            check_one_reading(self.phrases, name_start, match, has_spaced_count=has_spaced_count)
        qualifiers = UNQUALIFIED
        if match.agency:
            qualifiers = Qualifiers(agencies=(self.phrases.code_of(name_start, match.agency),))
            name_start = self.phrases.after_possessive(match.agency.end)
        code = self.phrases.code_of(name_start, match)
        return Term(self.phrases.text(start, end), code, count, match.is_class, qualifiers)

    def _skip_unknown(
        self, start: int, *, is_class: bool = False, known_until: int = 0, count: int | None = None
    ) -> Term:
        """Record a name that matched nothing, move past it, and return a term to stand for it."""
        text, end = self.unknowns.record(
            start, is_class=is_class, known_until=known_until, is_counted=count is not None
        )
        self.position = end + 1 if self.at(end).key == "assignment" else end
        return Term(text, text, count)

    def _misplaced(self, index: int) -> NotationError:
        whole = self.phrases.text(0, len(self.phrases.tokens))
        if {self.at(index).key, self.at(max(index - 1, 0)).key} & {"or", "|"}:
            return NotationError(f"“Or” needs a resource on each side in “{whole}”.")
        advice = "Separate units with a comma or +, and put each count first."
        return NotationError(f"“{self.at(index).text}” has no meaning in “{whole}”. {advice}")

    def _resources(self, start: int) -> list[Match]:
        return self.phrases.names(start)

    def _classes(self, start: int) -> list[Match]:
        return self.phrases.classes.matches(self.phrases.tokens, start)


def _how_far(text: str, inside: str, first: str, second: str) -> NotationError:
    """Return the error for an "and" beside a choice, which could be inside the choice or outside it."""
    advice = "Write “with” for units that go together, or a comma for one that always goes."
    return ambiguous(text, [inside, f"{first}, {second}"], advice)
