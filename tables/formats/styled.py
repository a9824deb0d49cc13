"""The styles that change what text means, kept in the text itself so that they survive splitting and joining."""

import re

# Unicode's combining stroke. It follows each character that is struck through.
STROKE = "\u0336"
# It starts the rest of a word that was broken across lines.
SOFT_HYPHEN = "\xad"
RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def styled(text: str, *, is_struck: bool = False, is_raised: bool = False) -> str:
    """Return the text with its styles marked. A raised digit stays raised, so that 3 with a footnote 1 is not 31."""
    if is_raised:
        text = text.translate(RAISED_DIGITS)
    return re.sub(r"\S", rf"\g<0>{STROKE}", text) if is_struck else text


def drop_struck_words(text: str) -> str:
    """Return the text less what is struck through, and less the spaces and commas that this leaves over."""
    if STROKE not in text:
        return text
    lines = (" ".join(line.split()).strip(",; ") for line in re.sub(f".{STROKE}", "", text).splitlines())
    return "\n".join(filter(None, lines))


def without_strokes(text: str) -> str:
    """Return the text with its strike-through marks removed. The words that were struck stay."""
    return text.replace(STROKE, "")


def unwrapped(above: str, below: str) -> str:
    """Return the two lines of a wrapped text as one. A line breaks after a hyphen or slash without a space."""
    if below.startswith(SOFT_HYPHEN):
        return above + below[1:]
    return above + below if re.search(r"\w[-/]\Z", above) else f"{above} {below}"
