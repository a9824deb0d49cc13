"""From a department's parts to its file. Reading the file gives the same parts back."""

import re
from dataclasses import MISSING, fields, is_dataclass
from datetime import time
from enum import Enum
from typing import Any

import yaml

from runcards.department_file.shape import DepartmentFile
from runcards.department_file.text import tidy

FIRST = ("format", "department")
LAST = ("note", "assumption")


def write_department_file(file: DepartmentFile) -> str:
    data = _plain(file)

    def dumped(allow_unicode: bool) -> str:
        return yaml.safe_dump(data, sort_keys=False, default_flow_style=None, width=120, allow_unicode=allow_unicode)

    # The reader drops invisible marks and evens out line ends. Text that holds any is safe only as escapes.
    text = dumped(True)
    return text if tidy(text) == text and not re.search("[\x85\u2028\u2029]", text) else dumped(False)


def _plain(value: Any) -> Any:
    """Without the fields that are at their defaults."""
    if is_dataclass(value):
        ordered = sorted(
            fields(value), key=lambda field: (field.name not in FIRST, field.name in LAST, not _is_needed(field))
        )
        held = ((field, getattr(value, field.name)) for field in ordered)
        return {field.name: _plain(part) for field, part in held if _is_needed(field) or part != _default(field)}
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return value.value if isinstance(value, Enum) else value.isoformat() if isinstance(value, time) else value


def _is_needed(field: Any) -> bool:
    return field.default is field.default_factory is MISSING


def _default(field: Any) -> Any:
    return field.default_factory() if field.default is MISSING else field.default
