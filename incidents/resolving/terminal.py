"""An answer as text for a terminal."""

from collections.abc import Iterator, Mapping
from textwrap import fill
from typing import Any

from departments.management.terminal import printable
from incidents.resolving.phrases import alarm, card, head_count, shortfall, understood


def answer_text(answer: Mapping[str, Any], *, notice: str, width: int) -> str:
    """Return `answer_json`'s data as wrapped text, ending with the revision and `notice`."""

    def wrapped(text: str, indent: str = "", hanging: int = 0) -> str:
        return fill(printable(text), width, initial_indent=indent, subsequent_indent=" " * hanging)

    title = f"{answer['call_type']}, {alarm(answer)}, {answer['response_type']}"
    blocks = [[wrapped(title), wrapped(f"Card: {card(answer)}", hanging=6)]]
    if people := head_count(answer):
        blocks[0].append(wrapped(f"Head count: {people}", hanging=6))
    for heading, lines in _sections(answer):
        if lines:
            blocks.append([heading, *(wrapped(line, "  ", 6) for line in lines)])
    revision = answer["revision"]
    blocks.append([f"Revision {revision['number']} ({revision['sha256'][:12] or 'not signed'})", wrapped(notice)])
    return "\n\n".join("\n".join(filter(None, block)) for block in blocks)


def _sections(answer: Mapping[str, Any]) -> Iterator[tuple[str, list[str]]]:
    yield "Warnings", answer["warnings"]
    yield "Send", _reasons(answer["units"])
    yield "Change of quarters, not to the scene", _reasons(answer["move_ups"])
    yield "Not filled", [f"{shortfall(gap)}: {gap['reason']}" for gap in answer["shortfalls"]]
    yield "Skipped", _reasons(answer["skipped"])
    yield "Notify", [_notification(notification) for notification in answer["notify"]]
    yield "Notes", answer["notes"]
    yield "Understood as", [f"{label}: {value}" for label, value in understood(answer)]
    yield "Why this card", [_step(step) for step in answer["trace"]]


def _notification(notification: Mapping[str, Any]) -> str:
    why = f"rule {notification['rule']}" if notification["rule"] else notification["about"]
    return f"{notification['who']} ({why})"


def _step(step: Mapping[str, Any]) -> str:
    rule = f"Rule {step['rule']}. " if step["rule"] else ""
    return f"{rule}{step['text']}{'' if step['applied'] else ' [outranked]'}"


def _reasons(units: list[Mapping[str, Any]]) -> list[str]:
    width = max((len(unit["unit"]) for unit in units), default=0)
    return [f"{unit['unit']:{width}}  {_crew(unit)}{unit['reason']}" for unit in units]


def _crew(unit: Mapping[str, Any]) -> str:
    return f"Crew of {unit['crew']}. " if unit.get("crew") else ""
