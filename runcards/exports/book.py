"""The book: a revision as a document to sign, file and dispatch from."""

import re
from collections.abc import Iterator
from datetime import datetime

from common.seals import Seal, check_seal
from departments.site.scope import local_time
from runcards.department_file.shape import Fleet
from runcards.engine.addresses import parse_address
from runcards.engine.cards.facts import site_position
from runcards.engine.cards.matrix import shorthand
from runcards.engine.document import Settings, Site
from runcards.engine.names import listed, name_key
from runcards.engine.notation import in_words
from runcards.engine.notation.assignments import class_title
from runcards.engine.policy import Policy
from runcards.engine.requirements import at_scene
from runcards.engine.resources import Kind
from runcards.exports.cad_down import cad_down, zone_maps
from runcards.exports.call_table import NONE_MEANS, BookCards
from runcards.exports.cells import changes_of_quarters
from runcards.exports.codes import determinant_codes
from runcards.exports.flat import staffing
from runcards.exports.parts import Book, Chapter, Grid
from runcards.exports.times import calendar
from runcards.fleet import read_fleet
from runcards.lifecycle.lenders import requests_of, seal_of
from runcards.lifecycle.standing import open_submission, role_words
from runcards.map_words import map_words
from runcards.models import Revision
from runcards.policies import compiled_revision

TIERS_ACROSS = 8
MAX_EARLIER_REVISIONS = 20


def make_book(revision: Revision, now: datetime) -> Book:
    """Return the book of a revision as printed at `now`. Empty chapters are left out.

    Raises MapError if it names a map that is missing, since its zones and orders would not be those of dispatch.
    """
    department = revision.department
    policy = compiled_revision(revision).policy
    policy.load_maps()
    fleet = read_fleet(department)
    watermark = _watermark(revision, now)
    cards = BookCards(policy)
    chapters = (
        _approval(revision, watermark, policy.settings),
        _summary(revision),
        _classes(policy),
        determinant_codes(policy),
        cards.call_table(),
        cards.by_alarm(),
        _rules(policy),
        _modes(policy),
        calendar(policy, fleet, now),
        _hazards(policy),
        _staffing(policy, fleet),
        zone_maps(policy, fleet),
        cad_down(policy, fleet, cards),
    )
    return Book(
        department=department.name,
        edition=f"Response policy, revision {revision.number}",
        notice=department.notice,
        watermark=watermark,
        footer=f"{revision} · {revision.sha256[:12] or 'unsigned'} · printed {local_time(now, department)}",
        chapters=[chapter for chapter in chapters if chapter.charts or any(grid.rows for grid in chapter.grids)],
    )


def _watermark(revision: Revision, now: datetime) -> str:
    """Return the word across each page, or "" for a signed revision that is in force or still to come."""
    if revision.status in (Revision.Status.DRAFT, Revision.Status.IN_REVIEW):
        return "DRAFT"
    if revision.status != Revision.Status.APPROVED:
        return revision.get_status_display().upper()
    is_past = revision.effective_at and revision.effective_at <= now
    return "SUPERSEDED" if is_past and Revision.objects.in_force(revision.department, now) != revision else ""


def _approval(revision: Revision, watermark: str, settings: Settings) -> Chapter:
    department = revision.department
    submission = open_submission(revision)
    facts = [
        ["Status", revision.get_status_display() + (". Not for dispatch." if watermark else "")],
        [
            "Takes effect",
            local_time(revision.effective_at, department) if revision.effective_at else "When it is signed",
        ],
        ["SHA-256", revision.sha256 or "None until it is submitted"],
    ]
    maps = (("Street map", settings.street_map), ("Address points", settings.address_points))
    facts += [[label, map_words(sha256)] for label, sha256 in maps if sha256]
    if submission:
        facts.append(["Submitted by", f"{submission.submitted_by}, {local_time(submission.submitted_at, department)}"])
    signatures = list(submission.signatures.all()) if submission else []
    for signature in signatures:
        text = f"{signature.name}, {role_words(signature.roles, 'and')}, {local_time(signature.signed_at, department)}"
        seal = check_seal(signature.sealed_facts(), signature.seal)
        if seal != Seal.INTACT:
            text += f". SEAL NOT VERIFIED ({seal})"
        if signature.caution:
            text += f". {signature.caution}"
        facts.append(["Signed by", text])
    if not signatures:
        facts.append(["Signed by", "Nobody: it was loaded as an example." if revision.effective_at else "Nobody yet."])
    for request in requests_of(submission):
        if answer := request.outcome:
            when = local_time(answer.answered_at, department)
            text = f"{answer.name} of {request.lender}, for its {', '.join(request.units)}, {when}"
            seal = seal_of(answer)
            facts.append(["Accepted by", text if seal == Seal.INTACT else f"{text}. SEAL NOT VERIFIED ({seal})"])
    return Chapter("Approval", grids=[Grid("", [("", 1), ("", 5)], facts)])


def _summary(revision: Revision) -> Chapter:
    earlier = Revision.objects.approved(revision.department).filter(number__lt=revision.number).reverse()
    rows = [
        [
            str(each.number),
            local_time(each.effective_at, revision.department) if each.effective_at else "",
            each.summary,
        ]
        for each in (revision, *earlier[:MAX_EARLIER_REVISIONS])
    ]
    return Chapter(
        "Revision summary", grids=[Grid("", [("Revision", 1), ("Effective", 2.2), ("What changed", 6)], rows)]
    )


def _classes(policy: Policy) -> Chapter:
    catalog = policy.catalog
    rows = []
    for entry in policy.document.classes:
        assignment = policy.assignments.of_class(entry.code)
        requirements = assignment.places
        covers = changes_of_quarters(requirements)
        remarks = (
            f"{in_words(at_scene(requirements), catalog) if requirements else NONE_MEANS[assignment.no_units]}.",
            f"Change of quarters: {in_words(covers, catalog)}." if covers else "",
            "On request only." if entry.special else "",
            "Asking for it also strikes the next alarm." if entry.raises_alarm else "",
            f"Upgrades to {class_title(entry.upgrades_to)}." if entry.upgrades_to else "",
            entry.note,
        )
        rows.append([entry.code, shorthand(requirements, catalog), " ".join(filter(None, remarks))])
    codes = [
        [
            resource.code,
            resource.name + (f": {' or '.join(resource.types)}" if resource.kind is Kind.GROUP else ""),
            resource.kind.capitalize(),
        ]
        for resource in catalog
        if resource.kind is not Kind.UNIT
    ]
    grids = [
        Grid("Codes", [("Code", 2), ("Means", 6), ("Kind", 1.5)], codes),
        Grid("Classes", [("Class", 2), ("Assignment", 2.8), ("In words", 5)], rows),
    ]
    return Chapter("Codes and classes", ["Units in brackets are optional, except in zones that require them."], grids)


def _rules(policy: Policy) -> Chapter:
    rows = [
        [str(rule.entry.number), str(rule.entry.priority), f"{rule.sentence}. {rule.entry.note}".strip()]
        for rule in policy.rules
    ]
    about = [
        "Of the rules that say “use”, the one with the highest priority wins. Every other rule that matches applies.",
        "A rule whose only conditions are call types, zones and alarms is in the printed cards already.",
    ]
    if any(rule.alarms for rule in policy.document.rules):
        about.append("A rule that names an alarm changes only what that alarm brings.")
    if any(rule.remove for rule in policy.document.rules):
        about.append("Make every addition first, and then remove what a rule says to.")
    return Chapter("Rules", about, [Grid("", [("Rule", 0.7), ("Priority", 0.9), ("When, and what", 9)], rows)])


def _modes(policy: Policy) -> Chapter:
    rows = []
    for mode in policy.document.modes:
        approval = role_words(mode.approved_by, "or").capitalize() or "Needs none"
        rules = [rule for rule in policy.rules if mode.name in (*rule.entry.modes, *rule.entry.unless.get("modes", ()))]
        lines = [f"Rule {rule.entry.number}. {rule.sentence}." for rule in rules]
        group = [other.name for other in policy.document.modes if name_key(other.group) == name_key(mode.group)]
        if mode.group and len(group) > 1:
            lines.append(f"{mode.group}: turning it on ends {listed(name for name in group if name != mode.name)}.")
        rows.append([mode.name, approval, "\n".join([*lines, mode.note]).strip()])
    return Chapter("Modes", grids=[Grid("", [("Mode", 1.3), ("Approval", 1.5), ("What it changes", 7)], rows)])


def _hazards(policy: Policy) -> Chapter:
    def row(site: Site) -> list[str]:
        zones, _ = policy.zones.locate((), site.zones, site_position(policy, [site]))
        remarks = (*(zone.name for zone in zones), site.occupancy, site.note)
        return [site.address, site.name, ". ".join(filter(None, remarks))]

    def grids() -> Iterator[Grid]:
        by_street = sorted(policy.document.sites, key=_street_order)
        for tag in (*(term.name for term in policy.document.site_tags), ""):
            rows = [row(site) for site in by_street if tag in (site.tags or ("",))]
            about = (
                rule for rule in policy.document.rules if tag in (*rule.site_tags, *rule.unless.get("site_tags", ()))
            )
            rules = ", ".join(str(rule.number) for rule in about)
            title = f"{tag[:1].upper()}{tag[1:]}" or "Other sites"
            yield Grid(
                f"{title} (rules: {rules})" if rules else title,
                [("Address", 3.3), ("Site", 3.7), ("Zone and notes", 3)],
                rows,
            )

    return Chapter("Hazard lists", ["Each list is in order of street, then number."], list(grids()), starts_page=True)


def _street_order(site: Site) -> tuple[str, int, str]:
    """Return the sort key that puts 2nd Street before 10th Street, and then goes by house number."""
    parsed = parse_address(site.address)
    if not parsed:
        return site.address.upper(), 0, site.name
    padded = re.sub(r"\d+", lambda found: found[0].zfill(6), parsed.street)
    return padded, int(re.sub(r"\D.*", "", parsed.number)[:9] or 0), site.name


def _staffing(policy: Policy, fleet: Fleet) -> Chapter:
    headings, *crews = [["" if cell is None else str(cell) for cell in row] for row in staffing(policy, fleet)]
    stations = {unit.code: unit.station for unit in fleet.units}
    grids = [
        Grid(
            "",
            [("Station", 1), ("Unit", 1.4), *((heading, 1.2) for heading in headings[start : start + TIERS_ACROSS])],
            [[stations.get(row[0], ""), row[0], *row[start : start + TIERS_ACROSS]] for row in crews],
        )
        for start in range(1, len(headings), TIERS_ACROSS)
    ]
    standards = [
        [
            standard.resource,
            str(standard.minimum),
            str(standard.full or ""),
            " ".join([", ".join(dict.fromkeys(seat.name for seat in standard.seats)), standard.note]).strip(),
        ]
        for standard in policy.document.crews
    ]
    grids.append(
        Grid(
            "Crew standards",
            [("Type or unit", 1.5), ("Minimum", 1), ("Full crew", 1), ("Seats and notes", 6)],
            standards,
        )
    )
    minimum = policy.document.staffing.minimum_on_duty
    return Chapter("Staffing", [f"At least {minimum} people are on duty."] if minimum else [], grids)
