"""The numbers and bullets that Word puts before paragraphs. They are not in the text, so they are counted here."""

import re
from xml.etree.ElementTree import Element

BULLET = "•"
ROMAN = {
    "m": 1000,
    "cm": 900,
    "d": 500,
    "cd": 400,
    "c": 100,
    "xc": 90,
    "l": 50,
    "xl": 40,
    "x": 10,
    "ix": 9,
    "v": 5,
    "iv": 4,
    "i": 1,
}
TWIPS_PER_SPACE = 180
MAX_NUMBER = 100_000


def value_of(element: Element, path: str, default: str = "") -> str:
    """Return the `val` attribute of the first element at this path, or the default."""
    found = element.find(path)
    return default if found is None else found.get("val", default)


class Numbering:
    """The lists that a Word document defines, and how far each has counted."""

    def __init__(self, root: Element) -> None:
        self._definitions = {element.get("abstractNumId", ""): element for element in root.findall("abstractNum")}
        self._lists = {element.get("numId", ""): element for element in root.findall("num")}
        # The last number at each level. Lists that share a definition count on from each other.
        self._counts: dict[str, dict[int, int]] = {}
        self._restarted: set[tuple[str, int]] = set()

    def next_marker(self, list_id: str, level: int) -> str:
        """Count one more paragraph, and return what Word shows before it. Blank if it is in no list."""
        if list_id not in self._lists or level not in range(9):
            return ""
        word_list = self._lists[list_id]
        counts = self._counts.setdefault(value_of(word_list, "abstractNumId"), {})
        restart = value_of(word_list, f"lvlOverride[@ilvl='{level}']/startOverride")
        if restart and (list_id, level) not in self._restarted:
            self._restarted.add((list_id, level))
            counts[level] = int(restart)
        else:
            counts[level] = counts[level] + 1 if level in counts else self._start(word_list, level)
        for deeper in range(level + 1, 9):
            counts.pop(deeper, None)
        if value_of(self._level(word_list, level), "numFmt", "decimal") == "bullet" or not len(
            self._level(word_list, level)
        ):
            return BULLET

        def number(found: re.Match[str]) -> str:
            named_level = int(found[1]) - 1
            return _spelled(
                counts.get(named_level, self._start(word_list, named_level)),
                value_of(self._level(word_list, named_level), "numFmt"),
            )

        return re.sub("%([1-9])", number, value_of(self._level(word_list, level), "lvlText")[:100])

    def indent(self, list_id: str, level: int) -> int:
        """Return about how many spaces the level is indented by. Word's list styles differ in nothing else."""
        found = self._level(self._lists.get(list_id, Element("")), level).find("pPr/ind")
        twips = "" if found is None else found.get("left") or found.get("start", "")
        return min(int(twips) // TWIPS_PER_SPACE, 100) if twips.isdecimal() else 2 * level

    def _level(self, word_list: Element, level: int) -> Element:
        """Return the definition of one level of a list, or an empty element if there is none."""
        definition = self._definitions.get(value_of(word_list, "abstractNumId"), Element(""))
        found = [*word_list.findall(f"lvlOverride[@ilvl='{level}']/lvl"), *definition.findall(f"lvl[@ilvl='{level}']")]
        return found[0] if found else Element("")

    def _start(self, word_list: Element, level: int) -> int:
        return int(value_of(self._level(word_list, level), "start", "0"))


def _spelled(number: int, style: str) -> str:
    """Return the number in one of Word's formats: 4 is 04, 4th, d or iv."""
    text = str(number)
    if style == "none":
        text = ""
    elif style == "decimalZero":
        text = text.zfill(2)
    elif style.startswith("ordinal"):
        text += "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    elif style.endswith("Letter") and 0 < number < MAX_NUMBER:
        text = chr(ord("a") + (number - 1) % 26) * ((number + 25) // 26)
    elif style.endswith("Roman") and 0 < number < MAX_NUMBER:
        text = ""
        for letters, worth in ROMAN.items():
            times, number = divmod(number, worth)
            text += letters * times
    return text.upper() if style.startswith("upper") else text
