"""Words that match nothing: how far each runs, and what to say about it."""

from runcards.engine.names import did_you_mean, name_key, nearest_names
from runcards.engine.notation.errors import NotationError, unsupported
from runcards.engine.notation.keywords import DRIVING, REFUSED, Meaning, find_keyword
from runcards.engine.notation.lexicon import Rank
from runcards.engine.notation.phrases import Phrases
from runcards.engine.notation.tokens import Shape, unquote
from runcards.engine.resources import Kind

MAX_UNKNOWNS_EXPLAINED = 5
INSTEAD = {
    Meaning.CONDITION: "Put optional units in brackets, as in (1E), and write a condition as a rule.",
    Meaning.UNSUPPORTED: "Give a count, and any source by name, as in “2E from station 1 or 2”.",
}


class Unknowns:
    """The spellings in one assignment that matched nothing. Reading goes on after each, to find them all."""

    def __init__(self, phrases: Phrases) -> None:
        self.phrases = phrases
        self.at = phrases.at
        self.explained: dict[str, str] = {}
        self._has_names = False

    def check(self) -> None:
        """Raise NotationError if there are any, naming them all."""
        if self.explained:
            message = " ".join(list(self.explained.values())[:MAX_UNKNOWNS_EXPLAINED])
            raise NotationError(message, unknown=self.explained, is_about_form=not self._has_names)

    def record(
        self, start: int, *, is_class: bool = False, known_until: int = 0, is_counted: bool = False
    ) -> tuple[str, int]:
        """Record the unknown resource or class that starts here. Return its text and the index after it."""
        is_a_name = is_class or known_until or (is_counted and self.at(start).glued)
        keyword = None if is_a_name else self.phrases.keyword(start)
        if keyword and keyword.meaning in REFUSED:
            end = self._end_of_clause(keyword.end)
            text = self.phrases.text(start, end)
            self.explained[text] = str(unsupported(text, INSTEAD[keyword.meaning]))
            return text, end
        end = self._end(start, max(keyword.end if keyword else start + 1, known_until), is_counted)
        text = self._text(start, end)
        if keyword and (keyword.meaning not in (*DRIVING, Meaning.COVER) or (end == keyword.end and not is_counted)):
            self.explained[text] = f"“{text}” must come straight after a resource, with no comma between."
        else:
            self._has_names = True
            self.explained[text] = self._explain(start, text, is_class) if self._has_room else ""
        return text, end

    def record_of_kind(self, start: int, kind: Kind) -> tuple[str, int]:
        """Record the unknown agency or equipment that starts here. Return its text and the index after it."""
        end = self._end(start, start + 1, is_counted=False)
        text = self._text(start, end)
        of_kind = (resource for resource in self.phrases.catalog if resource.kind is kind)
        known = {name_key(spelling): spelling for resource in of_kind for spelling in resource.spellings}
        suggestions = did_you_mean(nearest_names(text, known))
        self._has_names = True
        if kind is Kind.AGENCY:
            advice = suggestions or " For one of your own stations, write as in “from station 2”."
            self.explained[text] = f"“{text}” is not a known agency.{advice}"
        else:
            self.explained[text] = f"“{text}” is not known equipment.{suggestions}"
        return text, end

    @property
    def _has_room(self) -> bool:
        return len(self.explained) <= MAX_UNKNOWNS_EXPLAINED

    def _text(self, start: int, end: int) -> str:
        return unquote(self.at(start).text) if self.at(start).shape is Shape.QUOTED else self.phrases.text(start, end)

    def _end(self, start: int, end: int, is_counted: bool) -> int:
        phrases = self.phrases
        # "Brush Trucks" is one unknown name even where trucks are known, but a code starts something new.
        while self.at(start).shape is not Shape.QUOTED and not (is_counted and phrases.divides(end)):
            if phrases.ends_in_number(end) or (self.at(end).shape is Shape.NUMBER and phrases.is_left_over(end)):
                end += 1
            elif not self.at(end).key and self.at(end).glued and self.at(end + 1).glued:
                end += 2 if phrases.is_word(end + 1) else 1
            elif self._is_plain_word(end):
                end += 1
            else:
                break
        return end

    def _is_plain_word(self, index: int) -> bool:
        keyword = self.phrases.keyword(index)
        # "Emergency" and "Cover" are also words of names, such as Mass Emergency Trailer.
        if keyword and self.at(index).key not in ("emergency", "cover"):
            return False
        if keyword and not self.phrases.is_word(keyword.end):
            return False
        return self.phrases.is_word(index) and all(match.rank > Rank.CODE for match in self.phrases.names(index))

    def _end_of_clause(self, end: int) -> int:
        while not self.phrases.ends_clause(end) and not (self.phrases.counts_a_name(end) and self.at(end + 1).glued):
            end += 1
        return end

    def _explain(self, start: int, text: str, is_class: bool) -> str:
        classes = {name_key(spelling.text): f"Class {spelling.code}" for spelling in self.phrases.classes.spellings}
        if is_class:
            return f"There is no class “{text}”.{did_you_mean(nearest_names(text, classes))}"
        if name_key(text) in classes:
            return f"“{text}” is not a resource. For the class, write “{classes[name_key(text)]}” with no count."
        spellings = self.phrases.resources.spellings
        known = {name_key(spelling.text): spelling.text for spelling in spellings if spelling.rank < Rank.PLURAL}
        advice = did_you_mean(nearest_names(text, classes | known))
        if start and find_keyword(self.phrases.tokens, start - 1) and not self.phrases.keyword(start - 1):
            word = self.at(start - 1).text
            advice += f" “{word}” is one of the department's names. For the ordinary word, write “{word}: {text}”."
        return f"“{text}” is not a known type, group, unit, agency or equipment.{advice}"
