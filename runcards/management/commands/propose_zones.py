"""The `propose_zones` command, which draws first-due zones and their orders from the streets."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from common.actors import Actor
from common.errors import Missing, Refused
from departments.management.base import DepartmentCommand, number_up_to
from departments.models import Department
from runcards.engine.editing.running_orders import DEFAULT_REACH_MILES
from runcards.engine.planning.districts import Districts
from runcards.fleet import read_fleet
from runcards.lifecycle.standing import latest_approved
from runcards.models import Revision
from runcards.proposals import (
    FROM_STREETS,
    MAX_REACH_MILES,
    Options,
    cautions,
    fit_words,
    propose,
    read_basis,
    save_zones,
)
from tables.choices import counted


class Command(DepartmentCommand):
    help = "Draw a first-due zone for each station from the street map, with its orders. Saves nothing without --save."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--revision", type=int, metavar="N", help="A draft. Default: a new one, from the latest approved revision.")
        add(
            "--reach",
            type=number_up_to(MAX_REACH_MILES),
            default=DEFAULT_REACH_MILES,
            metavar="MILES",
            help="How far a zone reaches, with no outline to keep to.",
        )
        add("--without", nargs="+", default=(), metavar="STATION", help="Stations that get no zone.")
        add("--neighbours", action="store_true", help="List neighbours' units too.")
        add("--beyond-outline", action="store_true", help="Do not keep to the ground that the zones cover now.")
        add("--take-over", action="store_true", help="Redraw the ground of the layer's other zones that no rule names.")
        add("--save", action="store_true", help="Save the zones into the draft.")

    def run(self, department: Department, **options: Any) -> None:
        revision = _chosen(department, options["revision"])
        basis, fleet = read_basis(revision), read_fleet(department)
        if unknown := set(options["without"]) - {station.number for station in fleet.stations}:
            raise Missing(f"{department} has no station {min(unknown)}.")
        wanted = Options(
            draws_zones=True,
            reach_miles=options["reach"],
            neighbours=options["neighbours"],
            without=options["without"],
            within_outline=not options["beyond_outline"],
            take_over=options["take_over"],
        )
        districts = propose(basis, fleet, wanted)
        if not isinstance(districts, Districts):
            raise Refused(f"{revision} has no street map to draw zones from. Import one first.")
        for zone in districts.zones:
            self.stdout.write(f"{zone.after.name}: stations {', '.join(zone.after.station_order)}")
        for caution in cautions(districts):
            self.stdout.write(caution)
        if not districts.zones:
            raise Refused(
                "No zone can be drawn. One needs a station that has units and is on the map, and free ground."
            )
        self.stdout.write(fit_words(districts))
        if not districts.changed:
            self.stdout.write(f"{revision} has these zones already.")
        elif options["save"]:
            draft = save_zones(
                districts.changed,
                basis=basis,
                department=department,
                draft=None if options["revision"] is None else revision,
                actor=Actor("The propose_zones command"),
                reason=FROM_STREETS,
                now=timezone.now(),
            )
            self.stdout.write(f"Saved {counted(len(districts.changed), 'zone')} into {draft}.")
        else:
            self.stdout.write("Nothing was saved. Add --save to put these into a draft.")


def _chosen(department: Department, number: int | None) -> Revision:
    revision = latest_approved(department) if number is None else department.revisions.filter(number=number).first()
    if revision is None and number is None:
        raise Missing(f"{department} has no approved revision. Name a draft with --revision.")
    if revision is None:
        raise Missing(f"{department} has no revision {number}.")
    return revision
