"""The questions that a file raises, and the answers of the person importing it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from common.errors import Refused

Options = Sequence[tuple[str, str]]
Read = TypeVar("Read")
NOT_A_WORD = re.compile(r"[^\w<>]+|_")


def match_key(text: str) -> str:
    """Return the text without case, accents, spaces or punctuation, for comparing headings and answers."""
    return NOT_A_WORD.sub("", unicodedata.normalize("NFKD", text).casefold().replace("#", "number"))


@dataclass(kw_only=True)
class ImportChoices:
    """Everything that the user has said about how to read one file."""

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
    """Something that the file leaves open, with its answer if it has one."""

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
    """Raised when reading cannot go on until the user answers a question."""

    def __init__(self, question: Question) -> None:
        super().__init__(question.text, code="unanswered")


class Questions:
    """Gives readers the user's answers, and collects the questions asked so that the preview can show them."""

    def __init__(self, answers: Mapping[str, str] | None = None, take_suggestions: bool = False) -> None:
        self._answers = {match_key(key): answer.strip() for key, answer in (answers or {}).items()}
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
        """Return the user's answer, or else the default.

        Raises Unanswered if there is neither, or if the answer is not one of the options.
        """
        if (question := self.asked.get(match_key(key))) is None:
            question = Question(key=key, text=text, options=options, suggestion=suggestion, lasting=lasting)
            self.asked[match_key(key)] = question
            answer = self.given(key)
            question.answer = next((value for value, _ in options if match_key(value) == match_key(answer)), "")
            if answer and not options:
                question.answer = answer
            elif answer and not question.answer:
                question.text = f"{text} “{answer}” is not one of the choices."
                question.is_open = True
            elif not answer:
                question.answer = default or (suggestion if self._take_suggestions else "")
                question.is_open = default is None and not question.answer
        if question.is_open:
            raise Unanswered(question)
        return question.answer

    def given(self, key: str) -> str:
        """Return the user's answer without asking the question. Blank if there is none."""
        return self._answers.get(match_key(key), "")


def counted(count: int, noun: str) -> str:
    """Return a count for a question's wording, such as "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def try_all(reads: Iterable[Callable[[], Read]]) -> list[Read]:
    """Return the result of every call, or raise their refusals as one.

    Each is tried even after one has failed, so that all the questions are asked at once.
    """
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
