"""The wording of a run card's cells: where a line ends, its count, and whether it is an instruction."""

import re
from collections.abc import Iterator

from tables.cells.values import NUMBER_WORDS, whole_number

COUNT = rf"(?:\d{{1,2}}(?!\d)|(?:{'|'.join(NUMBER_WORDS)}|an?)\b)"
COUNT_FIRST = re.compile(rf"(?:({COUNT})(?: ?[x×] | ?- ?| ?))?(.+)", re.IGNORECASE)
COUNT_OR_UNIT = "“{}” could be a count or one unit. Put a count first, as in 2 Engines."
BRACKET = re.compile(r"(?<=\S)\s*[(\[]([^()\[\]]*)[)\]]")
# The words with which the notation says more of a place.
QUALIFIER = re.compile(
    r" (?:as|carrying|within|to cover|driving|(?:non.?)?emergency\Z|from (?:different|stations?|sta))\b", re.IGNORECASE
)
# A group of departments, which may send one unit or one from each of them.
DIVISION = re.compile(r"(?:(?:MABAS )?(?:division|div\.?|region)|MABAS) ?#?(?:\d{1,3}|[IVX]{1,5})\b", re.IGNORECASE)
# A radio number and what it is: "1100 Command".
NUMBERED_UNIT = re.compile(r"\d{3,5} [A-Z][\w .&/-]*(?<![a-z]s)")
# These leave the choice of a unit open.
VAGUE = re.compile(r"(?i)(all|any|next|nearest|closest|additional|other|tbd|m/a|(mutual|auto(matic)?) aid)\b")
VERBS = "ask|contact|notify|request|call|page|advise|inform|consider|see|use|check|confirm|upgrade|do not"
PROSE = re.compile(rf"\b(?:from|each|if|is|to|upon|per|all additional|level|{VERBS})\b", re.IGNORECASE)
STARTS_WITH_VERB = re.compile(rf"(?:{VERBS}) \w", re.IGNORECASE)
# People, requests and other services, which a card lists among its units though no fire dispatcher sends them.
NOT_APPARATUS = re.compile(
    r"\b(?:personnel|members?|manpower|people|volunteers|firefighters|FFs?|request(?:ed)?|interdivisional|red cross"
    r"|police|sheriff|coroner|public works|utilities|(?:gas|electric|power|utility|water) (?:company|co|department))\b",
    re.IGNORECASE,
)
NOTIFY = re.compile(r"(?:notify|contact|page|advise|inform):? (?:the )?(.+?)\.?", re.IGNORECASE)
MAX_WORDS_IN_NAME = 5


def split_cell(text: str, separators: str = r"[,;+\n•]") -> list[str]:
    """Split the text at separators that are outside brackets and quotes, but never next to an "or" or an "else"."""

    def cut() -> Iterator[str]:
        depth = 0
        start = 0
        for found in re.finditer(rf'"[^"]*"|[()\[\]]|(?P<cut>{separators})', text, re.IGNORECASE):
            depth += (found[0] in "([") - (found[0] in ")]")
            before, after = text[start : found.start()], text[found.end() :]
            runs_on = re.search(r"(?i)\b(or|else)\s*\Z", before) or re.match(r"(?i)\s*(or|else)\b", after)
            # "1 Engine, if needed" and "Ask command, then page" are one line each.
            if found[0] == "," and (re.match(r"(?i) ?(if|when|then|(up)?on request|as needed)\b", after)):
                continue
            if found["cut"] and not depth and not runs_on:
                yield before
                start = found.end()
        yield text[start:]

    tidy = (re.sub(r"(?i)\A(and|&|[-–*]) ", "", " ".join(piece.split())).rstrip("* ") for piece in cut())
    return list(filter(None, tidy))


def split_count(piece: str) -> tuple[int, str]:
    """Return a leading count, or else 1, and the rest of the text."""
    found = COUNT_FIRST.fullmatch(piece)
    if not found:
        return 1, piece
    count = whole_number(found[1] or "")
    return 1 if count is None else count, found[2]


def is_prose(text: str) -> bool:
    """Return whether the text reads like an instruction, and not like the name of a town or some apparatus."""
    return _is_sentence(text) or bool(NOT_APPARATUS.search(text))


def is_name(text: str) -> bool:
    """Return whether the text is short and plain enough to name a job, a person or a kind of apparatus."""
    return 0 < len(text.split()) <= MAX_WORDS_IN_NAME and len(text) <= 60 and not _is_sentence(text)


def whom_to_notify(piece: str) -> str:
    """Return "Coast Guard" from "Notify Coast Guard". Blank for any other line, or one that also says when or why."""
    found = NOTIFY.fullmatch(piece)
    is_plain = found and is_name(found[1]) and not re.search(r"(?i)\b(when|for|as|on|of the)\b|[(\[]", found[1])
    return found[1] if found and is_plain else ""


def _is_sentence(text: str) -> bool:
    return bool((PROSE.search(text) and len(text.split()) > 2) or STARTS_WITH_VERB.match(text))
