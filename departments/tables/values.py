"""Counts, lists and yes or no, as they are typed in cells."""

import re

from departments.errors import Refused

NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
YES = frozenset({"yes", "y", "true", "t", "x", "1", "✓", "✔", "☑"})
NO = frozenset({"no", "n", "false", "f", "0", "none", ""})


def whole_number(text: str) -> int | None:
    """3, 03, 3.0 or three. None for anything else."""
    if found := re.fullmatch(r"\+?([0-9]{1,9})(?:[.,]0{1,2})?", text):
        return int(found[1])
    return NUMBER_WORDS.index(text.lower()) if text.lower() in NUMBER_WORDS else None


def yes_or_no(text: str) -> bool:
    if text.lower() not in YES | NO:
        raise Refused(f"“{text[:60]}” is neither yes nor no.")
    return text.lower() in YES


def names_in(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, (" ".join(part.split()) for part in re.split(r"[,;|\n]", text)))))


def without_zeros(text: str) -> str:
    """E01 is E1, and station 03 is station 3: a spreadsheet drops such zeros, and CAD adds them."""
    return re.sub(r"(?<![\d.])0+(?=\d)", "", re.sub(r"\A(\d+)[.,]0+\Z", r"\1", text))
