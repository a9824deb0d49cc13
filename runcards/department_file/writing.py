"""Writing a department's parts as a department file."""

import re
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass, replace
from datetime import time
from enum import Enum
from typing import Any

import yaml

from runcards.department_file.shape import DepartmentFile
from runcards.department_file.text import tidy

FIRST = ("format", "department")
LAST = ("note", "assumption")
# No line is folded, so that a running order or an entry in braces reads along one line.
UNWRAPPED = 10**9


def write_department_file(file: DepartmentFile) -> str:
    """Return the YAML text, which reads back as the same parts."""
    data = _plain(replace(file, maps={}))

    def dumped(allow_unicode: bool) -> str:
        return yaml.safe_dump(
            data, sort_keys=False, default_flow_style=None, width=UNWRAPPED, allow_unicode=allow_unicode
        )

    # The reader drops invisible marks and evens out line ends. Text that holds any is safe only as escapes.
    text = dumped(True)
    return text if tidy(text) == text and not re.search("[\x85\u2028\u2029]", text) else dumped(False)


def _plain(value: Any) -> Any:
    """Return the value as dicts, lists and scalars, without the fields that are at their defaults."""
    if is_dataclass(value):
        ordered = sorted(
            fields(value), key=lambda field: (field.name not in FIRST, field.name in LAST, not _is_required(field))
        )
        values = ((field, getattr(value, field.name)) for field in ordered)
        return {field.name: _plain(part) for field, part in values if _is_required(field) or part != _default(field)}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, Enum):
        return value.value
    return value.isoformat() if isinstance(value, time) else value


def _is_required(field: Any) -> bool:
    return field.default is field.default_factory is MISSING


def _default(field: Any) -> Any:
    return field.default_factory() if field.default is MISSING else field.default
