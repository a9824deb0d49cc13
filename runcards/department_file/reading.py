"""Reading a department file into its parts, with errors that say what to correct."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import fields
from difflib import get_close_matches
from typing import Any, get_args, get_type_hints

from pydantic import TypeAdapter, ValidationError

from runcards.department_file.errors import DepartmentFileError
from runcards.department_file.shape import BESIDE, DepartmentFile
from runcards.department_file.text import decode, tidy, without_tabs
from runcards.department_file.tree import CutText, parse
from runcards.engine.document.rules import exception_fault
from runcards.engine.names import did_you_mean, listed, name_key, nearest_names

MAX_BYTES = 50_000_000
ADAPTER = TypeAdapter(DepartmentFile)
CHOICES = ("response_type", "only_response", "action", "ranking")
NEEDS_QUOTES = "Text with a comma in it needs quotes."
# What a field that is easily mistaken should hold.
ADVICE = {
    "running_order": "Give each type its units in the order that they are due, such as {E: [E2, E1], L: [L1]}.",
    "turnout_seconds": "Give seconds, such as 420. Times that differ by the hour go under “turnout_by_hours”.",
    "turnout_by_hours": "Give hours and their seconds, such as {Mon-Fri 06:00-18:00: 420}.",
    "start_at_alarm": "Give the alarm's number, not its name.",
    "unless": "Give conditions as on a rule, such as {dates: holidays, zones: [North]}.",
    "dates": "Write them as one text, such as “Jun 1 - Oct 31, Dec 25”.",
}


def read_department_file(content: str | bytes, *, encoding: str = "") -> DepartmentFile:
    """Return the parts of a department file, or raise DepartmentFileError.

    `encoding` is needed only for a code page that cannot be detected. A file that is indented with tabs is accepted if
    every tab width that can be read gives the same parts.
    """
    if len(content) > MAX_BYTES:
        raise DepartmentFileError(f"A department file can be at most {MAX_BYTES // 1_000_000} MB.")
    text = tidy(content if isinstance(content, str) else decode(content, encoding))
    try:
        return _read(text)
    except DepartmentFileError:
        readings = set()
        for spaced in without_tabs(text):
            with suppress(DepartmentFileError):
                readings.add(_read(spaced))
        if len(readings) == 1:
            return readings.pop()
        raise


def _read(text: str) -> DepartmentFile:
    data = parse(text)
    if not isinstance(data, dict) or "format" not in data:
        raise DepartmentFileError("This is not a department file: it has no “format: 1” line.")
    if data["format"] != "1":
        raise DepartmentFileError(f"This file has format {data['format']}. This version of Runcards reads format 1.")
    _expand_shorthand(data.get("policy"))
    problems = list(_take_faulty_exceptions(data.get("policy")))
    if data.pop(BESIDE, None) is not None:
        problems.append(f"{BESIDE}: There is no such field. Put streets.* and addresses.* in a folder with this file.")
    try:
        file = ADAPTER.validate_python(data)
    except ValidationError as error:
        raise DepartmentFileError(*problems, *(_problem(data, item["loc"], item) for item in error.errors())) from error
    if problems:
        raise DepartmentFileError(*problems)
    return file


def _expand_shorthand(policy: Any) -> None:
    """Rewrite the file's short forms in place.

    An alias may be its label alone, a tier's crews a mapping, the holidays a list, a rule unnumbered, and a choice in
    any case.
    """
    for tier in _entries(policy, "tiers"):
        if isinstance(crews := tier.get("crews"), dict):
            tier["crews"] = [{"unit": unit, "people": people} for unit, people in crews.items()]
    for call_type in _entries(policy, "call_types"):
        if isinstance(aliases := call_type.get("aliases"), list):
            call_type["aliases"] = [{"label": alias} if isinstance(alias, str) else alias for alias in aliases]
    rules = _entries(policy, "rules")
    call_types = _entries(policy, "call_types")
    alarms = [alarm for call_type in call_types for alarm in _entries(call_type, "alarms")]
    settings = policy.get("settings") if isinstance(policy, dict) else None
    settings = settings if isinstance(settings, dict) else {}
    holidays = settings.get("holidays")
    if isinstance(holidays, list) and all(isinstance(item, str) for item in holidays):
        settings["holidays"] = ", ".join(holidays)
    exceptions = [rule["unless"] for rule in rules if isinstance(rule.get("unless"), dict)]
    for entry in (*rules, *exceptions, *call_types, *alarms, *_entries(policy, "zones"), settings):
        entry.update({name: entry[name].lower() for name in CHOICES if isinstance(entry.get(name), str)})
    taken = {str(rule.get("number")).lstrip("0") for rule in rules}
    free = (str(number) for number in range(1, 2 * len(rules) + 1) if str(number) not in taken)
    for rule in rules:
        if "number" not in rule:
            rule["number"] = next(free)


def _take_faulty_exceptions(policy: Any) -> Iterator[str]:
    """Yield a problem for each field of a rule's `unless` that cannot be one, and take that field out."""
    for rule in _entries(policy, "rules"):
        unless = rule.get("unless")
        for name, value in list(unless.items()) if isinstance(unless, dict) else []:
            if fault := exception_fault(name, value):
                hint = f" {NEEDS_QUOTES}" if isinstance(value, CutText) else ""
                yield f"policy › rules › {rule['number']} › unless › {name}: {fault}{hint}"
                del rule["unless"][name]


def _entries(policy: Any, section: str) -> list[dict[str, Any]]:
    """Return the mappings in a list field, ignoring anything malformed, which validation reports later."""
    entries = policy.get(section) if isinstance(policy, dict) else None
    return [entry for entry in entries if isinstance(entry, dict)] if isinstance(entries, list) else []


def _problem(data: Any, path: Sequence[str | int], item: Any) -> str:
    """Return a validation error as "units › E2 › type: …", naming list entries as the file does."""
    steps = []
    for step in path:
        entry = data
        if isinstance(data, list):
            data = data[int(step)]
        elif isinstance(data, dict):
            data = data.get(step)
        else:
            data = None
        names = (
            [data.get(key) for key in ("code", "name", "number", "station", "agency")] if isinstance(data, dict) else []
        )
        steps.append(step if isinstance(step, str) else str(next(filter(None, names), f"entry {step + 1}")))
    if item["type"] == "unexpected_keyword_argument":
        return f"{' › '.join(steps)}: {_unknown_field(str(path[-1]), entry, _field_names(path[:-1]))}"
    message = {
        "missing": "This field is required.",
        "tuple_type": "This should be a list, such as [a, b].",
        "string_type": "This should be text. (Text with a colon in it, or in brackets, needs quotes.)",
        "dict_type": "This should be names, each with a colon and its value, such as {a: 1, b: 2}.",
        "int_parsing": f"This should be a whole number, not “{str(item['input'])[:60]}”.",
        "int_type": "This should be a whole number.",
        "bool_parsing": f"This should be true or false, not “{str(item['input'])[:60]}”.",
        "dataclass_type": "This should be an entry with named fields.",
    }.get(item["type"], f"{item['msg']}, not “{str(item['input'])[:60]}”.")
    if data == "" and item["type"] == "int_parsing":
        message = f"It has no value. {NEEDS_QUOTES}"
    return f"{' › '.join(steps)}: {message} {_advice(path)}".rstrip()


def _advice(path: Sequence[str | int]) -> str:
    """Return how to write the field that this path leads into, or ""."""
    names = [step for step in path if isinstance(step, str)]
    if names[1:] == ["rules", "alarms"]:
        return "Give the alarms by number, not by name."
    return next((ADVICE[name] for name in names if name in ADVICE), "")


def _unknown_field(name: str, entry: dict[str, Any], known: list[str]) -> str:
    """Return the message for a field that does not exist, with a hint at what was meant."""
    # Only a field that the entry lacks can be the one that was meant.
    lacking = {name_key(field_name): field_name for field_name in known if field_name not in entry}
    first_word = re.split(r"[\s:=]", name)[0]
    if name.startswith("turnout_") and "latitude" in known:
        hint = " Turnout is signed with the policy, so it goes under “policy”, in “stations” or “agencies”."
    elif entry[name] == "" and first_word in lacking.values():
        hint = f" Put a colon and a space after “{first_word}”."
    elif isinstance(entry[name], CutText) and not get_close_matches(name, lacking.values(), cutoff=0.9):
        hint = f" {NEEDS_QUOTES}"
    else:
        hint = did_you_mean(nearest_names(name, lacking, limit=1))
    return f"There is no such field.{hint} The fields here are {listed(sorted(known))}."


def _field_names(path: Sequence[str | int]) -> list[str]:
    """Return the fields of the entry that this path leads to."""
    part: Any = DepartmentFile
    for name in (step for step in path if isinstance(step, str)):
        part = get_type_hints(part)[name]
        # Past `tuple[Entry, ...]` and `Entry | None`.
        while inner := get_args(part):
            part = inner[0]
    return [field.name for field in fields(part) if field.name != BESIDE]
