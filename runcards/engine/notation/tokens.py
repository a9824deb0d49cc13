"""Text cut into words, numbers, quoted codes and marks."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from runcards.engine.names import name_key

QUOTED = r'"(?:[^"]|"")*+"'
NUMBER_WORDS = (
    "zero one two three four five six seven eight nine ten "
    "eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty"
)
NUMBERS = {word: str(number) for number, word in enumerate(NUMBER_WORDS.split())}
# Marks that shape an assignment. A name runs across one only if it is spelled with it.
MARKS = {"+": "+", ",": ",", ";": ",", "\n": ",", "|": "|", "(": "(", "[": "(", ")": ")", "]": ")"}
DASHES = frozenset("-‐‒–—―−")
# Between two counts these mean "and". Anywhere else they could as well mean "or" or "less".
DIVIDERS = frozenset("/\\•·") | DASHES - {"−"}


class Shape(Enum):
    """What kind of token it is."""

    WORD = auto()
    NUMBER = auto()
    QUOTED = auto()
    MARK = auto()


@dataclass(frozen=True, slots=True)
class Token:
    """One word, number, quoted code or punctuation mark."""

    shape: Shape
    text: str
    # What is compared. It is empty for punctuation that means nothing inside a name, such as a hyphen.
    key: str
    # No space comes before it.
    glued: bool


END = Token(Shape.MARK, "", "\0", glued=False)


def quote(code: str) -> str:
    return '"' + code.replace('"', '""') + '"'


def unquote(text: str) -> str:
    return text[1:-1].replace('""', '"')


def tokenize(text: str) -> list[Token]:
    """Return the text's tokens, with each quoted code as one."""
    tokens = []
    for index, part in enumerate(re.split(f"({QUOTED}|“[^“”]*”)", text)):
        tokens += [Token(Shape.QUOTED, part, '"', glued=False)] if index % 2 else plain_tokens(part)
    return tokens


def plain_tokens(text: str) -> list[Token]:
    """Return the tokens of text in which quotes mean nothing. Number words such as "two" are numbers."""
    visible = "".join(" " if unicodedata.category(char) == "Cf" else char for char in text)
    lines = "\n".join(unicodedata.normalize("NFKC", visible).splitlines())
    tokens = []
    end = -1
    for match in re.finditer(r"[0-9]+|[^\W\d_]+|\S|\n", lines):
        piece = match[0]
        key = MARKS.get(piece) or name_key(piece)
        if key in NUMBERS or (key.isascii() and key.isdigit()):
            shape, key = Shape.NUMBER, NUMBERS.get(key, key)
        else:
            shape = Shape.WORD if piece.isalnum() else Shape.MARK
        tokens.append(Token(shape, piece, key, glued=match.start() == end))
        end = match.end()
    return tokens


def extend_key(key: str, token: Token) -> str:
    """Return a name's key with one more token. Spacing means nothing in a name, except that "1 2" is not "12"."""
    return f"{key} {token.key}" if token.shape is Shape.NUMBER and key[-1:].isdigit() else key + token.key


def written(tokens: Iterable[Token]) -> str:
    """Return the tokens as text again, for a message."""
    return "".join(token.text if token.glued else f" {token.text}" for token in tokens).strip()
