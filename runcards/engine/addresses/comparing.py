"""How a caller's address stands to a site's."""

import re
from typing import NamedTuple

from .address import Address, unspaced

_FIGURES = re.compile(r"\d+")


class Comparison(NamedTuple):
    """Each entry is a phrase for a warning. Comparisons with neither are exact."""

    differences: tuple[str, ...]
    gaps: tuple[str, ...]

    @property
    def distance(self) -> tuple[int, int]:
        return len(self.differences), len(self.gaps)


def compare(call: Address, site: Address, home_city: str) -> Comparison:
    differences: list[str] = []
    gaps: list[str] = []
    parts = [
        ("house number", call.number, site.number),
        ("street name", call.street, site.street),
        ("suffix", call.suffix, site.suffix),
        ("city", call.city, site.city),
        ("state", call.state, site.state),
        ("ZIP", call.zip_code, site.zip_code),
    ]
    for part, given, listed in parts:
        if given == listed:
            continue
        if given and listed:
            if unspaced(given) != unspaced(listed):
                differences.append(f"the {part} differs ({given}, where the site has {listed})")
        elif part == "suffix" or (part == "city" and listed and unspaced(listed) != unspaced(home_city)):
            gaps.append(_gap(part, given, listed))

    sides = [(call.predirectional, site.predirectional), (call.postdirectional, site.postdirectional)]
    if all(given in {"", listed} for given, listed in sides):
        gaps += [_gap("directional", given, listed) for given, listed in sides if given != listed]
    elif not (site.predirectional or site.postdirectional or call.postdirectional):
        gaps.append(_gap("directional", call.predirectional, ""))
    else:
        differences.append(f"the directional differs ({_directionals(call)}, where the site has {_directionals(site)})")
    return Comparison(tuple(differences), tuple(gaps))


def _gap(part: str, given: str, listed: str) -> str:
    return f"the call leaves out the {part} ({listed})" if listed else f"the site list has no {part} ({given})"


def _directionals(address: Address) -> str:
    after = address.postdirectional and f"{address.postdirectional} after the street"
    return " and ".join(filter(None, [address.predirectional, after])) or "none"


def figures_of(number: str) -> list[str]:
    """The whole numbers in a house number: one for 1801A or 1801 1/2, and two for 1149-1151."""
    return [number] if number.isdigit() else _FIGURES.findall(number.split()[0])


def slips(figures: str) -> list[str]:
    """The house numbers that may have been meant: this one, its next neighbours, or two digits swapped."""
    neighbours = [str(int(figures) + step) for step in (-1, 1, -2, 2)]
    return [figures, *neighbours, *_swaps(figures)]


def _swaps(text: str) -> list[str]:
    return [text[:at] + text[at + 1] + text[at] + text[at + 2 :] for at in range(len(text) - 1)]


def is_typo(given: str, listed: str) -> bool:
    """Whether one unspaced street name is likely a slip for another."""
    if given.isdigit() or listed.isdigit():
        # 12th and 13th are simply two streets.
        return given in _swaps(listed)
    if not listed.isalpha():
        # Highway 71, US Highway 71 and Highway 71B.
        return _FIGURES.findall(given) == _FIGURES.findall(listed)
    longest = max(len(given), len(listed))
    return longest > 3 and _within_edits(given, listed, 2 if longest > 7 else 1)


def _within_edits(one: str, other: str, edits: int) -> bool:
    """Whether so many letters added, dropped, changed or swapped make one name the other."""
    if abs(len(one) - len(other)) > edits:
        return False
    if not edits or not one or not other:
        return edits > 0 or one == other
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    rests = [(one[1:], other[1:]), (one[1:], other), (one, other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return any(_within_edits(*rest, edits - 1) for rest in rests)
