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
from incidents.history.audit import verdict_table
from incidents.history.first_draft import adopt_proposal
from incidents.history.mapping import map_names
from incidents.history.studies import start_study
from incidents.models import Study
from runcards.management.base import find_revision
from tables.writing import csv_lines

ACTOR = Actor("The study command")


class Command(DepartmentCommand):
    help = "Studies imported CAD history: the audit, what a revision would have done, or a first draft."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("kind", choices=[kind.replace("_", "-") for kind in Study.Kind.values])
        parser.add_argument("--revision", type=int, help="Default: those then in force, or for what-if the newest.")
        parser.add_argument("--since", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--until", type=date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--means", action="append", default=[], metavar='"unit: E01=E1"', help="Kept. Repeatable.")
        parser.add_argument("--first-unit", type=_seconds, default=240, metavar="SECONDS", help="Default: 240.")
        parser.add_argument("--full-card", type=_seconds, default=480, metavar="SECONDS", help="Default: 480.")
        parser.add_argument("--csv", type=Path, metavar="FILE", help="Write the audit's incidents here.")
        parser.add_argument("--adopt", action="store_true", help="Save the first draft and its units.")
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
        if options["adopt"] and kind == Study.Kind.FIRST_DRAFT:
            draft = adopt_proposal(study=study, actor=ACTOR, now=timezone.now())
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


REPORTS = {
    Study.Kind.AUDIT.value: _audit,
    Study.Kind.WHAT_IF.value: _what_if,
    Study.Kind.FIRST_DRAFT.value: _first_draft,
}
