"""The `plan` command: measure coverage, or what would become of it if stations changed."""

import json
import re
from argparse import ArgumentTypeError, BooleanOptionalAction
from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import date
from functools import partial
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from common.actors import Actor
from departments.management.base import DepartmentCommand
from departments.management.terminal import printable, progress_on
from departments.models import Department
from incidents.models import Plan
from incidents.planning.inputs import Changes, refusing
from incidents.planning.plans import start_plan, usual_benchmarks
from incidents.planning.words import change_in_points, percent, split_names
from incidents.record.packing import to_plain
from runcards.engine.fleet import Point
from runcards.engine.planning.coverage.benchmarks import Benchmarks
from runcards.engine.planning.stations.changes import Action, Change
from runcards.engine.planning.stations.orders import Orders
from runcards.management.base import find_revision
from runcards.policies import compiled_revision

ACTOR = Actor("The plan command")
# How each change is written: its example, and the pattern that reads it.
CHANGES = {
    Action.OPEN: (
        "9 at 100 Main St with E, L2 turnout 90",
        r"(?P<station>.+?) at (?P<where>.+) with (?P<units>.+?)(?: turnout (?P<turnout>[0-9]{1,4}))?",
    ),
    Action.MOVE: ("3 to 41.62, -77.81", r"(?P<station>.+?) to (?P<where>.+)"),
    Action.CLOSE: ("3 to 1", r"(?P<station>.+?)(?: to (?P<to>.+))?"),
    Action.ASSIGN: ("E3, L to 1", r"(?P<units>.+) to (?P<station>.+)"),
    Action.TAKE_OUT: ("E3, L1", r"(?P<units>.+)"),
}
POSITION = re.compile(r"([-+]?[0-9]+(?:\.[0-9]*)?) *[, ] *([-+]?[0-9]+(?:\.[0-9]*)?)")


class Command(DepartmentCommand):
    help = "Measures coverage, or how changes to stations and units would alter it. Nothing live is changed."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("kind", choices=[kind.replace("_", "-") for kind in Plan.Kind.values])
        parser.add_argument("--revision", type=int, help="Default: the one in force, or else the newest.")
        parser.add_argument("--since", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--until", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--json", action="store_true")

        kept = parser.add_argument_group("benchmarks", "Each defaults to the last run's.")
        kept.add_argument("--call-type")
        kept.add_argument("--when", metavar='"Sat 02:00"', help="Or a date and a time.")
        kept.add_argument("--layer", help='The zones that are the district. "" is the whole map.')
        kept.add_argument("--freeways", dest="with_freeways", action=BooleanOptionalAction)
        kept.add_argument("--first-unit", dest="first_unit_seconds", type=int, metavar="SECONDS")
        kept.add_argument("--full-card", dest="full_card_seconds", type=int, metavar="SECONDS")
        for measure in ("engine", "ladder"):
            kept.add_argument(f"--{measure}-miles", type=float, metavar="MILES")
        for measure in ("first-unit", "engine", "ladder"):
            kept.add_argument(f"--{measure}-types", type=split_names, metavar="E,Q")

        changes = parser.add_argument_group("what-if", "Changes are made in the order given.")
        for action, (example, _) in CHANGES.items():
            flag, read = f"--{action.replace('_', '-')}", partial(_change, action)
            changes.add_argument(flag, dest="changes", action="append", type=read, metavar=f'"{example}"')
        changes.add_argument("--orders", choices=[each.value for each in Orders], default=Orders.FITTED.value)

    def run(self, department: Department, **options: Any) -> None:
        kind, changes = options["kind"].replace("-", "_"), options["changes"] or []
        if changes and kind == Plan.Kind.COVERAGE:
            raise CommandError("Changes are for what-if. Coverage measures the department as it is.")
        revision = find_revision(department, options["revision"])
        with refusing(revision):
            benchmarks = usual_benchmarks(department, compiled_revision(revision).policy)
        given = {field.name: options[field.name] for field in fields(Benchmarks) if options[field.name] is not None}
        plan = Plan(department=department, kind=kind, revision=revision, since=options["since"], until=options["until"])
        plan.benchmarks = to_plain(replace(benchmarks, **given), Benchmarks)
        plan.changes, plan.orders = to_plain(changes, Changes), options["orders"]
        start_plan(plan, actor=ACTOR, now=timezone.now(), watch=progress_on(self.stderr))
        if plan.error:
            raise CommandError(printable(plan.error))
        text = "\n".join(map(printable, _report(plan.summary)))
        self.stdout.write(json.dumps(plan.summary, indent=2) if options["json"] else text)


def _change(action: Action, text: str) -> Change:
    example, pattern = CHANGES[action]
    if not (match := re.fullmatch(pattern, " ".join(text.split()))):
        raise ArgumentTypeError(f"write it like “{example}”")
    parts = match.groupdict("")
    position = POSITION.fullmatch(parts.get("where", ""))
    return Change(
        action=action,
        station=parts.get("station", ""),
        point=Point(*map(float, position.groups())) if position else None,
        address="" if position else parts.get("where", ""),
        units=split_names(parts.get("units", "")),
        to_station=parts.get("to", ""),
        turnout_seconds=int(parts["turnout"]) if parts.get("turnout") else None,
    )


def _report(summary: dict[str, Any]) -> Iterator[str]:
    yield f"Revision {summary['revision']}, {summary['benchmarks']['call_type']}"
    if summary["history"] and summary["history"]["is_generated"]:
        yield "The past calls are generated and not real."
    yield from summary.get("changes", ())
    yield ""
    width = 26 if "changes" in summary else 12
    yield f"{'':<30}" + "".join(f"{f'Of {name}':>{width}}" for name in summary["counted"])
    for measure in summary["measures"]:
        cells = (_shares(measure[name]["shares"]) for name in summary["counted"])
        yield f"{measure['title']:<30}" + "".join(f"{cell:>{width}}" for cell in cells)
    if again := summary.get("dispatched_again"):
        yield ""
        yield from _dispatched_again(again)
    for sentences in filter(None, (summary["cautions"], summary["notes"])):
        yield ""
        yield from sentences


def _shares(shares: list[float | None]) -> str:
    words = " → ".join(map(percent, shares))
    return f"{words} ({change_in_points(shares)})" if len(shares) > 1 and shares[0] is not None else words


def _dispatched_again(again: dict[str, Any]) -> Iterator[str]:
    yield (
        "Of {calls:,} past calls dispatched again, {first_unit_changes:,} get another first unit. "
        "{sooner[calls]:,} are reached sooner and {later[calls]:,} later. "
        "Calls left short: {short_calls[0]:,} → {short_calls[1]:,}."
    ).format(**again)
    if again["left_out"]:
        yield f"{again['left_out']:,} are left out, for want of a call type or an alarm."
    for name, words in (("first_unit", "first unit"), ("full_card", "whole card")):
        before, after = ("none" if seconds is None else f"{seconds} s" for seconds in again[name]["ninetieth"])
        yield f"Travel of the {words} at the 90th percentile: {before} → {after}."
    changed = [f"{code} {before:,} → {after:,}" for code, (before, after) in again["runs"] if before != after]
    if changed:
        yield f"Runs that change most: {', '.join(changed[:8])}."
