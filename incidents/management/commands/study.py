"""The `study` command: run a study of the CAD history and print its summary."""

import json
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils import timezone

from common.actors import Actor
from departments.management.base import DepartmentCommand
from departments.management.terminal import printable, progress_on, write_file
from departments.models import Department
from incidents.history.adopting_times import adopt_times, offers_something
from incidents.history.audit import verdict_table
from incidents.history.first_draft import adopt_proposal
from incidents.history.mapping import map_names
from incidents.history.studies import start_study
from incidents.models import Study
from runcards.management.base import find_revision
from tables.writing import csv_lines

ACTOR = Actor("The study command")
ADOPTERS = {Study.Kind.FIRST_DRAFT.value: adopt_proposal, Study.Kind.TRAVEL.value: adopt_times}


class Command(DepartmentCommand):
    help = "Studies imported CAD history: the audit, what a revision would have done, a first draft, or travel times."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("kind", choices=[kind.replace("_", "-") for kind in Study.Kind.values])
        parser.add_argument(
            "--revision",
            type=int,
            help="Default: those then in force. For what-if, the newest. For travel, the latest signed.",
        )
        parser.add_argument("--since", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--until", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--means", action="append", default=[], metavar='"unit: E01=E1"', help="Kept. Repeatable.")
        parser.add_argument("--first-unit", type=_seconds, default=240, metavar="SECONDS", help="Default: 240.")
        parser.add_argument("--full-card", type=_seconds, default=480, metavar="SECONDS", help="Default: 480.")
        parser.add_argument("--csv", type=Path, metavar="FILE", help="Write the audit's incidents here.")
        parser.add_argument(
            "--adopt", action="store_true", help="Save the first draft, or the fitted times, in a draft."
        )
        parser.add_argument("--json", action="store_true")

    def run(self, department: Department, **options: Any) -> None:
        kind = options["kind"].replace("-", "_")
        number = options["revision"]
        pairs = (text.rpartition("=") for text in options["means"])
        if meanings := {name: meaning for name, _, meaning in pairs}:
            map_names(department=department, meanings=meanings, actor=ACTOR)
        study = Study(department=department, kind=kind, since=options["since"], until=options["until"])
        study.first_unit_seconds, study.full_card_seconds = options["first_unit"], options["full_card"]
        if number or kind == Study.Kind.WHAT_IF:
            study.revision = find_revision(department, number, newest=True)
        start_study(study, actor=ACTOR, watch=progress_on(self.stderr))
        if study.error:
            raise CommandError(printable(study.error))
        lines = list(REPORTS[kind](study.summary))
        if options["csv"]:
            write_file(options["csv"], csv_lines(verdict_table(study.verdicts.all(), department.tzinfo)))
        if options["adopt"] and kind == Study.Kind.TRAVEL and not offers_something(study.summary):
            lines.append("No draft was changed.")
        elif options["adopt"] and kind in ADOPTERS:
            draft = ADOPTERS[kind](study=study, actor=ACTOR, now=timezone.now())
            lines.append(f"Saved in draft revision {draft.number}.")
        about = "{incidents:,} incidents, {first} to {last}".format(**study.summary)
        if study.summary["is_generated"]:
            about += ", generated and not real"
        text = "\n".join(map(printable, [about, *lines]))
        self.stdout.write(json.dumps(study.summary, indent=2) if options["json"] else text)


def _seconds(text: str) -> int:
    if not 1 <= int(text) <= 7200:
        raise ValueError
    return int(text)


def _audit(summary: dict[str, Any]) -> Iterator[str]:
    for result, count in summary["results"]:
        yield f"{count:>9,}  {count / summary['incidents']:>6.1%}  {result}"
    yield from (f"{count:>9,}          {reason}" for reason, count in summary["reasons"])
    passed_over, checked = summary["passed_over"], summary["closer_checked"]
    yield f"A closer unit was free, by estimate, on {passed_over:,} of {checked:,} calls checked."


def _what_if(summary: dict[str, Any]) -> Iterator[str]:
    yield "{changed:,} calls get another card. {left_out:,} are left out, for want of a call type.".format(**summary)
    yield from (f"{count:>9,}  {name}: {before} → {after}" for name, before, after, count in summary["changes"][:30])
    for side, number in enumerate(summary["revisions"]):
        first, full = (summary[name][side] for name in ("first_unit", "full_card"))
        yield (
            f"Revision {number}, estimated: {summary['short_calls'][side]:,} calls short. "
            "Travel at the 90th percentile "
            f"{first['ninetieth'] or '–'} s for the first unit ({first['calls']:,} calls), "
            f"{full['ninetieth'] or '–'} s for the full card ({full['calls']:,} calls)."
        )


def _first_draft(summary: dict[str, Any]) -> Iterator[str]:
    for card in filter(lambda card: card["calls"], summary["cards"]):
        share = f"{card['supporting'] / card['calls']:>5.0%} of {card['calls']:>7,}"
        yield f"{share}  {card['call_type']} {card['priority']}: {card['words']}"
    yield from summary["remarks"]
    yield f"New to the fleet: {len(summary['types'])} types and {len(summary['units'])} units."
    yield f"These cards match {summary['matched'] / max(summary['counted'], 1):.1%} of {summary['counted']:,} calls."


def _travel(summary: dict[str, Any]) -> Iterator[str]:
    travel, turnout = summary["travel"], summary["turnout"]
    yield from summary["remarks"]
    way = "by road" if summary["has_streets"] else "in a straight line"
    yield from _fit(f"Travel {way}", travel, summary)
    for name, value in travel.get("fitted", {}).items():
        yield f"  {name}: {travel['today'][name]:g} → {value:g}"
    for group in travel.get("by_type", ()):
        yield "  {name}: {fitted} s fitted, {today} s today, {constant} s for the constant, on {trips:,} trips".format(
            **group
        )
    yield from _fit("Turnout", turnout, summary)
    for row in turnout.get("times", ()):
        if row["fitted"] != row["today"]:
            house = f"Station {row['station']} {row['hours']}".strip() if row["station"] else "The department"
            today = "the department's" if row["today"] is None else f"{row['today']} s"
            yield f"  {house}: {today} → {row['fitted']} s, from {row['runs']:,} runs"


def _fit(title: str, fit: dict[str, Any], summary: dict[str, Any]) -> Iterator[str]:
    yield ""
    yield f"{title}, against revision {summary['revision']}. Runs used: {fit['used']:,} of {summary['runs']:,}."
    yield from (f"{count:>9,}  left out: {reason}" for reason, count in fit["left_out"])
    if "errors" in fit:
        errors = "{fitted} s fitted, {today} s today, {constant} s for a constant".format(**fit["errors"])
        yield f"Mean error on days that were not fitted: {errors}."
    yield f"Nothing is offered. {fit['why_not']}" if fit["why_not"] else "Offered:"


REPORTS = {
    Study.Kind.AUDIT.value: _audit,
    Study.Kind.WHAT_IF.value: _what_if,
    Study.Kind.FIRST_DRAFT.value: _first_draft,
    Study.Kind.TRAVEL.value: _travel,
}
