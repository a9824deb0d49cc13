"""From the bytes of a department file to its parts."""

import codecs
from collections.abc import Sequence
from typing import Any

import yaml
from pydantic import TypeAdapter, ValidationError

from runcards.department_file.shape import DepartmentFile

MAX_BYTES = 50_000_000
MAX_DEPTH = 12
MOST_PROBLEMS = 20

ADAPTER = TypeAdapter(DepartmentFile)
# A base loader leaves every scalar as text. The others read station 010 as 8, 07:30 as 450 and NO as false.
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class DepartmentFileError(ValueError):
    def __init__(self, *problems: str) -> None:
        more = [f"… and {len(problems) - MOST_PROBLEMS} more."] if len(problems) > MOST_PROBLEMS else []
        super().__init__("\n".join([*problems[:MOST_PROBLEMS], *more]))
        self.problems = problems


def read_department_file(content: str | bytes) -> DepartmentFile:
    if len(content) > MAX_BYTES:
        raise DepartmentFileError(f"A department file can be at most {MAX_BYTES // 1_000_000} MB.")
    data = _parse(content if isinstance(content, str) else _decode(content))
    if not isinstance(data, dict) or "format" not in data:
        raise DepartmentFileError("This is not a department file: it has no “format: 1” line.")
    if data["format"] != "1":
        raise DepartmentFileError(f"This file has format {data['format']}. This version of Runcards reads format 1.")
    _expand_shorthand(data.get("policy"))
    try:
        return ADAPTER.validate_python(data)
    except ValidationError as error:
        raise DepartmentFileError(*(_problem(data, item["loc"], item) for item in error.errors())) from error


def _decode(content: bytes) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise DepartmentFileError(f"Line {line} is not UTF-8 text. Save the file as UTF-8.") from error


def _parse(text: str) -> Any:
    """Built from events, since PyYAML's own composer recurses without limit and keeps the last of repeated keys."""
    top: list[Any] = []
    stack = [top]
    try:
        for event in yaml.parse(text, LOADER):
            if isinstance(event, yaml.ScalarEvent):
                is_null = not event.style and event.value in ("~", "null")
                stack[-1].append(None if is_null else _text(event))
            elif isinstance(event, yaml.CollectionStartEvent):
                stack.append([])
                if len(stack) > MAX_DEPTH:
                    raise _at(event, "the file is nested too deeply")
            elif isinstance(event, yaml.CollectionEndEvent):
                items = stack.pop()
                stack[-1].append(_mapping(items, event) if isinstance(event, yaml.MappingEndEvent) else items)
            elif isinstance(event, yaml.AliasEvent):
                raise _at(event, "YAML aliases (*name) are not read. Write the value out")
    except yaml.YAMLError as error:
        raise DepartmentFileError(f"The file is not valid YAML: {' '.join(str(error).split())}") from error
    if len(top) > 1:
        raise DepartmentFileError("The file holds several YAML documents. Keep one department to a file.")
    return top[0] if top else None


def _text(event: yaml.ScalarEvent) -> str:
    if "\0" in event.value:
        raise _at(event, "text cannot hold a NUL character")
    return event.value.strip()


def _mapping(items: list[Any], end: yaml.Event) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in zip(items[::2], items[1::2], strict=True):
        if not isinstance(key, str):
            raise _at(end, "the entry that ends here has a field with no name")
        if key in mapping:
            raise _at(end, f"“{key}” is given twice in the entry that ends here")
        mapping[key] = value
    return mapping


def _at(event: yaml.Event, problem: str) -> DepartmentFileError:
    return DepartmentFileError(f"Line {getattr(event.start_mark, 'line', 0) + 1}: {problem}.")


def _expand_shorthand(policy: Any) -> None:
    """An alias may be its label alone, and rules may go unnumbered."""
    for call_type in _entries(policy, "call_types"):
        if isinstance(aliases := call_type.get("aliases"), list):
            call_type["aliases"] = [{"label": alias} if isinstance(alias, str) else alias for alias in aliases]
    rules = _entries(policy, "rules")
    taken = {str(rule.get("number")) for rule in rules}
    free = (str(number) for number in range(1, 2 * len(rules) + 1) if str(number) not in taken)
    for rule in rules:
        if "number" not in rule:
            rule["number"] = next(free)


def _entries(policy: Any, section: str) -> list[dict[str, Any]]:
    entries = policy.get(section) if isinstance(policy, dict) else None
    return [entry for entry in entries if isinstance(entry, dict)] if isinstance(entries, list) else []


def _problem(data: Any, path: Sequence[str | int], item: Any) -> str:
    """ "units › E2 › type: …", naming list entries as the file does."""
    steps = []
    for step in path:
        data = data[step] if isinstance(data, list) else data.get(step) if isinstance(data, dict) else None
        names = [data.get(key) for key in ("code", "name", "number")] if isinstance(data, dict) else []
        steps.append(step if isinstance(step, str) else str(next(filter(None, names), f"entry {step + 1}")))
    message = {
        "missing": "This field is required.",
        "unexpected_keyword_argument": "There is no such field. (Text with a comma in it needs quotes.)",
        "tuple_type": "This should be a list, such as [a, b].",
        "dataclass_type": "This should be an entry with named fields.",
    }.get(item["type"], f"{item['msg']}, not “{str(item['input'])[:60]}”.")
    return f"{' › '.join(steps)}: {message}"
