"""What a file leaves open, and what the person importing it has said."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from common.errors import Refused

Options = Sequence[tuple[str, str]]
Read = TypeVar("Read")
NOT_A_WORD = re.compile(r"[^\w<>]+|_")


def plain(text: str) -> str:
    """The form in which headings and answers are compared."""
    return NOT_A_WORD.sub("", unicodedata.normalize("NFKD", text).casefold().replace("#", "number"))


@dataclass(kw_only=True)
class Choices:
    # The field that each heading holds. Blank ignores the column.
    columns: dict[str, str] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    # New text for cells, by row number and then heading.
    corrections: dict[str, dict[str, str]] = field(default_factory=dict)
    left_out: list[int] = field(default_factory=list)
    leave_out_refused: bool = False
    take_suggestions: bool = False


@dataclass(kw_only=True)
class Question:
    key: str
    text: str
    # Values with their labels. With none, the answer is typed.
    options: Options = ()
    suggestion: str = ""
    answer: str = ""
    is_open: bool = False
    # Whether the answer holds for the next file too.
    lasting: bool = False


class Unanswered(Refused):
    def __init__(self, question: Question) -> None:
        super().__init__(question.text, code="unanswered")


class Questions:
    def __init__(self, answers: Mapping[str, str] | None = None, take_suggestions: bool = False) -> None:
        self._answers = {plain(key): answer.strip() for key, answer in (answers or {}).items()}
        self._take_suggestions = take_suggestions
        self.asked: dict[str, Question] = {}

    def ask(
        self,
        key: str,
        text: str,
        options: Options = (),
        *,
        default: str | None = None,
        suggestion: str = "",
        lasting: bool = False,
    ) -> str:
        """The answer given, or else the default. With neither it raises Unanswered."""
        if (question := self.asked.get(plain(key))) is None:
            question = Question(key=key, text=text, options=options, suggestion=suggestion, lasting=lasting)
            self.asked[plain(key)] = question
            given = self.given(key)
            question.answer = next((value for value, _ in options if plain(value) == plain(given)), "")
            if given and not options:
                question.answer = given
            elif given and not question.answer:
                question.text, question.is_open = f"{text} “{given}” is not one of the choices.", True
            elif not given:
                question.answer = default or (suggestion if self._take_suggestions else "")
                question.is_open = default is None and not question.answer
        if question.is_open:
            raise Unanswered(question)
        return question.answer

    def given(self, key: str) -> str:
        return self._answers.get(plain(key), "")


def try_all(reads: Iterable[Callable[[], Read]]) -> list[Read]:
    """Each is tried even after one has failed, so that all the questions are asked at once."""
    results, refusals = [], []
    for read in reads:
        try:
            results.append(read())
        except Refused as refusal:
            refusals.append(refusal)
    if refusals:
        first = min(refusals, key=lambda refusal: isinstance(refusal, Unanswered))
        first.message = " ".join(dict.fromkeys(refusal.message for refusal in refusals[:4]))[:1000]
        raise first
    return results
