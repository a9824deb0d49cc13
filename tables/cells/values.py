"""Counts, lists and yes or no, as they are typed in cells."""

import re

from common.errors import Refused

NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
YES = frozenset({"yes", "y", "true", "t", "x", "1", "✓", "✔", "☑"})
NO = frozenset({"no", "n", "false", "f", "0", "none", ""})
GROUPED_DIGITS = re.compile(r"\d{1,3}([ ,.']\d{3})+")
FULL_WIDTH_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}


def whole_number(text: str) -> int | None:
    """Return the value of text such as 3, 03, 3.0 or three. None for anything else."""
    if found := re.fullmatch(r"\+?([0-9]{1,9})(?:[.,]0{1,2})?", text.translate(FULL_WIDTH_DIGITS)):
        return int(found[1])
    return NUMBER_WORDS.index(text.lower()) if text.lower() in NUMBER_WORDS else None


def as_identifier(text: str, noun: str) -> str:
    """Return a number that names something, such as a house, without the formatting that a spreadsheet gave it."""
    if not text.isascii():
        text = text.translate(FULL_WIDTH_DIGITS)
    if re.fullmatch(r"\d(?:[.,]\d+)?E\+\d+", text, re.IGNORECASE):
        raise Refused(f"A spreadsheet has rounded the {noun} to {text}. Export that column as text.")
    return re.sub(r"\D", "", text) if GROUPED_DIGITS.fullmatch(text) else text.removesuffix(".0")


def yes_or_no(text: str) -> bool:
    """Return whether the cell says yes. Blank is no, and text that is neither is refused."""
    if text.lower() not in YES | NO:
        raise Refused(f"“{text[:60]}” is neither yes nor no.")
    return text.lower() in YES


def names_in(text: str) -> list[str]:
    """Return the distinct names in a list separated by commas, semicolons, bars or line breaks."""
    return list(dict.fromkeys(filter(None, (" ".join(part.split()) for part in re.split(r"[,;|\n]", text)))))


def without_zeros(text: str) -> str:
    """Return a code without leading zeros, which a spreadsheet drops and CAD adds: E01 is E1, and 3.0 is 3."""
    return re.sub(r"(?<![\d.])0+(?=\d)", "", re.sub(r"\A(\d+)[.,]0+\Z", r"\1", text))
