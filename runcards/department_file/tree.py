"""Parsing YAML into lists, mappings and text, refusing whatever YAML would silently drop."""

import re
from collections import deque
from collections.abc import Sequence
from typing import Any

import yaml

from runcards.department_file.errors import DepartmentFileError

MAX_DEPTH = 12
# A base loader leaves every scalar as text. The others read station 010 as 8, 07:30 as 450 and NO as false.
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
# "Station #2" and "Suite #B", which YAML would cut short as comments.
NUMBER_SIGN = re.compile(r"[ \t]+#(\d|[A-Z]\d*\s*$)")
LINE_END = re.compile("[\n\x85\u2028\u2029]")


class CutText(str):
    """The value of a field in braces that has no colon and follows unquoted text, which a comma may have cut."""


def parse(text: str) -> Any:
    """Return the file's one YAML document as lists, dicts and text, or None if it is empty.

    It is built from events, since PyYAML's own composer recurses without limit and keeps the last of repeated keys.
    """
    lines = LINE_END.split(text)
    if unprintable := yaml.reader.Reader.NON_PRINTABLE.search(text):
        line = text.count("\n", 0, unprintable.start()) + 1
        raise DepartmentFileError(f"Line {line}: remove the control character U+{ord(unprintable[0]):04X}.")
    top: list[Any] = []
    stack = [top]
    in_braces = [False]
    recent: deque[Any] = deque([None] * 3, maxlen=3)
    try:
        for event in yaml.parse(text, LOADER):
            recent.append(event)
            if getattr(event, "anchor", None) or not (getattr(event, "tag", None) or "tag:").startswith("tag:"):
                raise _error_at(
                    event, "YAML anchors, aliases and tags are not read. Quote text that starts with &, * or !"
                )
            if isinstance(event, yaml.ScalarEvent):
                value = _scalar(event, lines, in_braces[-1])
                stack[-1].append(CutText() if value == "" and _ends_cut_text(recent, lines) else value)
            elif isinstance(event, yaml.CollectionStartEvent):
                stack.append([])
                in_braces.append(bool(event.flow_style))
                if len(stack) > MAX_DEPTH:
                    raise _error_at(event, "the file is nested too deeply")
            elif isinstance(event, yaml.CollectionEndEvent):
                items = stack.pop()
                in_braces.pop()
                stack[-1].append(_mapping(items, event) if isinstance(event, yaml.MappingEndEvent) else items)
    except yaml.YAMLError as error:
        problem = " ".join(re.sub(r'in "<[\w ]+>",', "at", str(error)).split())
        if "scanning an alias" in problem:
            problem += ". Put quotes round text that starts with *, such as a determinant pattern."
        raise DepartmentFileError(f"The file is not valid YAML: {problem}") from error
    documents = [document for document in top if document is not None]
    if len(documents) > 1:
        raise DepartmentFileError("The file holds several YAML documents. Keep one department to a file.")
    return documents[0] if documents else None


def _scalar(event: Any, lines: list[str], in_braces: bool) -> str | None:
    """Return a scalar's text, or None for a null. Raises DepartmentFileError if a # would cut it short."""
    if "\0" in event.value:
        raise _error_at(event, "text cannot hold a NUL character")
    if not event.style:
        # In braces, a field with no value is the rest of a text that a comma has cut. It is kept, to be refused.
        if event.value in ("~", "null") or not (event.value or in_braces):
            return None
        if event.value and NUMBER_SIGN.match(lines[event.end_mark.line], event.end_mark.column):
            raise _error_at(
                event, f"the # after “{event.value[:60]}” would start a comment. Put the whole text in quotes"
            )
    return event.value.strip()


def _ends_cut_text(events: Sequence[Any], lines: list[str]) -> bool:
    """Given a value, the next field's name and its empty value, return whether they were typed as `text, more`."""
    if not all(isinstance(event, yaml.ScalarEvent) and not event.style for event in events):
        return False
    name_end = events[1].end_mark
    return not lines[name_end.line][name_end.column :].lstrip().startswith(":")


def _mapping(items: list[Any], end: yaml.Event) -> dict[str, Any]:
    """Return alternating keys and values as a dict without its nulls. A repeated or missing key is refused."""
    mapping: dict[str, Any] = {}
    for key, value in zip(items[::2], items[1::2], strict=True):
        if not isinstance(key, str):
            raise _error_at(end, "the entry that ends here has a field with no name")
        if key in mapping:
            raise _error_at(end, f"“{key}” is given twice in the entry that ends here")
        mapping[key] = value
    return {key: value for key, value in mapping.items() if value is not None}


def _error_at(event: yaml.Event, problem: str) -> DepartmentFileError:
    return DepartmentFileError(f"Line {getattr(event.start_mark, 'line', 0) + 1}: {problem}.")
