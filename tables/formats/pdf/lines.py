"""A page's letters gathered into words, and words into lines. Distances are measured in the text's height."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise

from tables.formats.documents.blocks import MARKER
from tables.formats.documents.columns import Phrase
from tables.formats.pdf.pages import Box, Letter, Page
from tables.formats.styled import SOFT_HYPHEN, styled, without_strokes

# A wider gap ends a word, and a gap wider still ends a cell.
HAIR_GAP, WORD_GAP, CELL_GAP = 0.025, 0.11, 0.8
SPACE = 0.25
LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})


@dataclass
class Word:
    text: str
    box: Box
    # A gap with no space in it, on a page that has spaces, is a tab or the start of a cell, however narrow.
    after_tab: bool


@dataclass
class TextLine:
    """The words at one height on a page, from left to right."""

    words: list[Word]
    page: int

    @cached_property
    def box(self) -> Box:
        return reduce(Box.around, (word.box for word in self.words))

    @cached_property
    def height(self) -> float:
        return sorted(word.box.height for word in self.words)[len(self.words) // 2]

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def phrases(self) -> list[Phrase]:
        """Return its runs of words between wide gaps. A list item's marker stays with its text."""
        phrases = [Phrase(self.words[0].box.left, self.words[0].box.right, self.words[0].text)]
        for word in self.words[1:]:
            if word.after_tab or word.box.left - phrases[-1].right > CELL_GAP * self.height:
                phrases.append(Phrase(word.box.left, word.box.right, word.text))
            else:
                phrases[-1] = Phrase(phrases[-1].left, word.box.right, f"{phrases[-1].text} {word.text}")
        is_item = len(phrases) == 2 and MARKER.fullmatch(without_strokes(phrases[0].text))
        return [Phrase(self.box.left, self.box.right, self.text)] if is_item else phrases

    def room_needed(self, left: float) -> float:
        """Return the width that its first word from `left` would have taken on the line above."""
        word = next(word for word in self.words if word.box.left >= left)
        return word.box.width + SPACE * self.height


class Margins:
    """The left and right edges of a document's paragraphs."""

    def __init__(self, lines: list[TextLine]) -> None:
        self.left = min((line.box.left for line in lines), default=0)
        # Where paragraphs wrap. It is known only if some lines are long enough to have wrapped.
        long = sorted(line.box.right for line in lines if len(line.phrases) == 1 and len(line.words) > 8)
        self._right = long[len(long) * 9 // 10] if long else float("inf")

    def is_full(self, above: TextLine, line: TextLine) -> bool:
        """Return whether the line's first word would not have fitted on the line above."""
        return above.box.right + line.room_needed(line.box.left) > self._right


def words_of(page: Page) -> tuple[list[Word], list[Box]]:
    """Return the page's words, and its drawn lines less those that strike letters through."""
    horizontal = sorted((rule for rule in page.rules if not rule.height), key=lambda rule: rule.y)
    heights = [rule.y for rule in horizontal]
    strokes: set[Box] = set()
    groups: list[list[Letter]] = []
    for letter in page.letters:
        box = letter.box
        # A line across the middle of a letter strikes it through.
        top, bottom = box.y - 0.15 * box.height, box.y + 0.2 * box.height
        near = horizontal[bisect_left(heights, top) : bisect_right(heights, bottom)]
        through = [] if letter.is_turned else [rule for rule in near[:200] if rule.left < box.x < rule.right]
        if through:
            strokes.update(through)
            letter = letter._replace(text=styled(letter.text, is_struck=True))
        if groups and _adjoins(groups[-1][-1], letter):
            groups[-1].append(letter)
        else:
            groups.append([letter])
    close = [after[0].after_space for before, after in pairwise(groups) if _gap(before[-1], after[0]) < 2 * SPACE]
    has_spaces = sum(close) >= 0.7 * len(close)
    words = [_word(letters, after_tab=has_spaces and not letters[0].after_space) for letters in groups]
    _mark_broken_words(words, groups)
    return words, [rule for rule in page.rules if rule not in strokes]


def _mark_broken_words(words: list[Word], groups: list[list[Letter]]) -> None:
    """Put a soft hyphen before each word that is the rest of one on the line above. `groups` has the words' letters.

    Where a page keeps the spaces at which its lines wrap, a word that wraps without one was too long for its cell.
    """
    wraps = [n for n in range(1, len(words)) if 0.8 < (words[n].box.y - words[n - 1].box.y) / words[n].box.height < 1.5]
    if any(groups[n][0].after_space for n in wraps):
        for above, word in ((words[n - 1], words[n]) for n in wraps):
            is_long = len(above.text) > 4 and above.text[-1].isalpha() and abs(above.box.left - word.box.left) < 1
            if is_long and word.after_tab and word.text[0].islower():
                word.text = SOFT_HYPHEN + word.text


def lines_of(words: list[Word], page: int) -> list[TextLine]:
    """Return the words gathered into lines, from the top down."""
    rows: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.box.y):
        if rows and word.box.y - rows[-1][0].box.y < 0.3 * min(word.box.height, rows[-1][0].box.height):
            rows[-1].append(word)
        else:
            rows.append([word])
    return [TextLine(sorted(row, key=lambda word: word.box.left), page) for row in rows]


def _gap(before: Letter, after: Letter) -> float:
    """Return the distance between two letters of one line. It is infinite if the second does not follow the first."""
    height = max(before.box.height, after.box.height)
    if abs(after.box.y - before.box.y) > 0.5 * height or after.box.right < before.box.left:
        return float("inf")
    return (after.box.left - before.box.right) / height


def _adjoins(before: Letter, after: Letter) -> bool:
    """Return whether two letters belong to one word."""
    if before.is_turned or after.is_turned:
        reach = 3 * after.box.width
        is_near = abs(after.box.x - before.box.x) < after.box.width / 2 and abs(after.box.y - before.box.y) < reach
        return before.is_turned and after.is_turned and is_near
    # A tab can be as narrow as a hair. The letters of a ligature share one box.
    is_new_word = (before.text.islower() or before.text == ")") and (after.text.isupper() or after.text.isdecimal())
    return not after.after_space and -1.5 < _gap(before, after) < (HAIR_GAP if is_new_word else WORD_GAP)


def _word(letters: list[Letter], *, after_tab: bool) -> Word:
    first = letters[0].box
    if letters[0].is_turned:
        text = "".join(f" {letter.text}" if letter.after_space else letter.text for letter in letters).strip()
        return Word(text, reduce(Box.around, (letter.box for letter in letters)), after_tab=True)
    raised_above = first.bottom - 0.2 * first.height
    text = "".join(
        styled(letter.text, is_raised=True) if letter.box.bottom < raised_above else letter.text for letter in letters
    )
    return Word(text.translate(LIGATURES), first._replace(right=letters[-1].box.right), after_tab)
