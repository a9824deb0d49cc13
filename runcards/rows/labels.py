"""What the admin calls each entry and field."""

from collections.abc import Sequence
from typing import Any

from django.utils.text import capfirst

from runcards.engine.document import AlarmLevel
from runcards.engine.document.fields import key_of
from runcards.engine.editing.merging import Clash
from runcards.engine.names import listed
from runcards.rows.sections import SECTIONS, Section


def section_at(names: Sequence[str]) -> Section:
    """Return the section at a path of names. ("call_types", "alarms") is the section of greater alarms."""
    section = SECTIONS[names[0]]
    for name in names[1:]:
        section = next(child for child in section.children if child.name == name)
    return section


def field_label(section: Section, name: str) -> str:
    return capfirst(section.model._meta.get_field(name).verbose_name)


def entry_title(section: Section, entry: Any) -> str:
    """Return an entry's kind and key, such as "Call type Structure Fire", or "Greater alarm 2 (Box)"."""
    title = _title(section, key_of(entry))
    return f"{title} ({entry.name})" if isinstance(entry, AlarmLevel) and entry.name else title


def clash_section(clash: Clash) -> Section:
    """Return the section of the entry that a merge clash is about."""
    return section_at([name for name, _ in clash.path])


def clash_title(clash: Clash) -> str:
    """Return the path to a merge clash, such as "Call type Fire › Greater alarm 2 › Assignment"."""
    section = clash_section(clash)
    names = [name for name, _ in clash.path]
    if clash.is_order:
        return f"Order of the {section.model._meta.verbose_name_plural} in {clash.path[-1][1]}"
    steps = [_title(section_at(names[:depth]), key) for depth, (_, key) in enumerate(clash.path, 1)]
    return " › ".join(filter(None, [*steps, listed(field_label(section, name) for name in clash.fields)]))


def _title(section: Section, key: str) -> str:
    name, _, _repeat = key.partition("\0")
    return f"{capfirst(section.model._meta.verbose_name)} {name}".strip()
