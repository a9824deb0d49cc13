"""Departments of any size: an example's fleet, zones and classes, with generated call types, rules and sites."""

from dataclasses import replace
from itertools import count
from math import ceil

from runcards.department_file import DepartmentFile
from runcards.engine.document import AlarmAction, AlarmLevel, CallType, Coverage, Rule, Site, Term
from runcards.loading import read_example

CLASSES = ("A", "B", "C", "D", "G", "H")
TAGS = ("target hazard", "school", "high-rise")
STREETS = ("Oak", "Elm", "Maple", "Cedar", "Walnut", "Poplar", "Birch", "Spruce", "Hickory", "Willow")


def generated_department(*, sites: int, call_types: int) -> DepartmentFile:
    """Return Rogers with generated sites and call types. Each call type has a second alarm and three rules."""
    file = read_example("rogers")
    kinds = tuple(_call_type(index) for index in range(call_types))
    numbers = count(1)
    rules = tuple(
        replace(rule, number=next(numbers), call_types=(kind.name,))
        for index, kind in enumerate(kinds)
        for rule in (
            Rule(number=0, site_tags=(TAGS[index % len(TAGS)],), hours="Mon-Fri 07:00-17:00", use="Class E"),
            Rule(number=0, priority=20, modes=("storm",), use="Class H"),
            Rule(number=0, zones=(f"District {index % 8 + 1}",), add="1Med"),
        )
    )
    hazards = tuple(generated_site(index) for index in range(sites))
    policy = replace(file.policy, call_types=kinds, rules=rules, sites=hazards, coverage=Coverage(), scenarios=())
    return replace(file, department=replace(file.department, slug=f"generated-{sites}-{call_types}"), policy=policy)


def generated_site(index: int) -> Site:
    return Site(
        name=f"Building {index}",
        address=f"{100 + index} {STREETS[index % len(STREETS)]} St",
        tags=(TAGS[index % len(TAGS)],),
        latitude=36.27 + index % 97 / 1000,
        longitude=-94.21 + index % 101 / 1000,
    )


def _call_type(index: int) -> CallType:
    assignment = f"Class {CLASSES[index % len(CLASSES)]}"
    second = AlarmLevel(level=2, action=AlarmAction.ADD, assignment=assignment)
    return CallType(name=f"Call type {index}", assignment=assignment, benchmark=3, alarms=(second,))


def large_department(*, rules: int = 8500, sites: int = 50_000) -> DepartmentFile:
    """Return Russellville with its table repeated under new names, and a county's worth of hazard sites."""
    file = read_example("russellville")
    table = file.policy
    # Each copy's prefix: "AA ", "AB " and so on.
    copies = [f"{chr(65 + n // 26)}{chr(65 + n % 26)} " for n in range(ceil(rules / len(table.rules)))]
    kinds = tuple(
        replace(
            kind,
            name=copy + kind.name,
            aliases=tuple(replace(alias, label=copy + alias.label) for alias in kind.aliases),
        )
        for copy in copies
        for kind in table.call_types
    )
    copied = ((copy, rule) for copy in copies for rule in table.rules)
    numbered = tuple(
        replace(rule, number=number, call_types=tuple(copy + name for name in rule.call_types))
        for number, (copy, rule) in zip(range(1, rules + 1), copied, strict=False)
    )
    hazards = tuple(replace(generated_site(index), latitude=None, longitude=None) for index in range(sites))
    tags = tuple(Term(name=name) for name in TAGS)
    policy = replace(table, call_types=kinds, rules=numbered, sites=hazards, site_tags=tags, scenarios=())
    return replace(file, department=replace(file.department, slug="large"), policy=policy)
