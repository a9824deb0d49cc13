"""The book: a revision as a document to sign, file and dispatch from."""

import re
from collections.abc import Iterator
from datetime import datetime

from common.seals import Seal, check_seal
from departments.site.scope import local_time
from runcards.department_file.shape import Fleet
from runcards.engine.addresses import parse_address
from runcards.engine.cards.facts import position_of
from runcards.engine.cards.matrix import MatrixCell, shorthand
from runcards.engine.document import Site
from runcards.engine.notation import in_words
from runcards.engine.notation.assignments import class_title
from runcards.engine.policy import Policy
from runcards.engine.resources import Kind
from runcards.exports.cad_down import cad_down, zone_maps
from runcards.exports.flat import cells_of, staffing
from runcards.exports.parts import Book, Chapter, Grid
from runcards.fleet import read_fleet
from runcards.lifecycle.lenders import requests_of, seal_of
from runcards.lifecycle.standing import open_submission, role_words
from runcards.models import Revision
from runcards.policies import compiled_revision

TIERS_ACROSS = 8
MAX_EARLIER_REVISIONS = 20


def make_book(revision: Revision, now: datetime) -> Book:
    """Return the book of a revision as printed at `now`. Empty chapters are left out."""
    department = revision.department
    policy = compiled_revision(revision).policy
    fleet = read_fleet(department)
    watermark = _watermark(revision, now)
    chapters = (
        _approval(revision, watermark),
        _summary(revision),
        _classes(policy),
        _call_table(policy),
        _rules(policy),
        _modes(policy),
        _hazards(policy),
        _staffing(policy, fleet),
        zone_maps(policy, fleet),
        cad_down(policy, fleet),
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


def _approval(revision: Revision, watermark: str) -> Chapter:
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
            str(listed.number),
            local_time(listed.effective_at, revision.department) if listed.effective_at else "",
            listed.summary,
        ]
        for listed in (revision, *earlier[:MAX_EARLIER_REVISIONS])
    ]
    return Chapter(
        "Revision summary", grids=[Grid("", [("Revision", 1), ("Effective", 2.2), ("What changed", 6)], rows)]
    )


def _classes(policy: Policy) -> Chapter:
    catalog = policy.catalog
    rows = []
    for entry in policy.document.classes:
        requirements = policy.assignments.of_class(entry.code).requirements
        remarks = (
            f"{in_words(requirements, catalog)}.",
            "On request only." if entry.special else "",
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


def _call_table(policy: Policy) -> Chapter:
    def row(name: str, cell: MatrixCell) -> list[str]:
        entry = policy.call_types[name]
        first = cell.cards[0]
        label = f"{name}\nin {cell.zone}" if cell.zone else "\n".join(filter(None, [name, entry.code, entry.note]))
        totals = [shorthand(card.requirements, policy.catalog) for card in cell.cards]
        later = "\n".join(f"{number}: {total}" for number, total in enumerate(totals[1:], 2))
        rules = sorted({variation.rule.entry.number for variation in cell.variations})
        notices = [f"Notify {notice.who}" for notice in first.notify]
        opening = "\n".join(filter(None, [cell.classes, totals[0], *notices]))
        return [label, first.response_type.capitalize(), opening, later, ", ".join(map(str, rules))]

    rows = [row(name, cell) for name in sorted(policy.call_types, key=str.casefold) for cell in cells_of(policy, name)]
    columns = [
        ("Call type", 3.1),
        ("Response", 1.6),
        ("First alarm", 2.7),
        ("Total at each greater alarm", 3),
        ("See rules", 1),
    ]
    about = "Where a row names rules, check them: they change the card at some sites, times, conditions or modes."
    return Chapter("Call table", [about], [Grid("", columns, rows)])


def _rules(policy: Policy) -> Chapter:
    rows = [
        [str(rule.entry.number), str(rule.entry.priority), f"{rule.sentence}. {rule.entry.note}".strip()]
        for rule in policy.rules
    ]
    about = (
        "Of the rules that say “use”, the one with the highest priority wins. Every other rule that matches applies."
    )
    return Chapter("Rules", [about], [Grid("", [("Rule", 0.7), ("Priority", 0.9), ("When, and what", 9)], rows)])


def _modes(policy: Policy) -> Chapter:
    rows = []
    for mode in policy.document.modes:
        approval = role_words(mode.approved_by, "or").capitalize() or "Needs none"
        rules = [rule for rule in policy.rules if mode.name in rule.entry.modes]
        lines = [f"Rule {rule.entry.number}. {rule.sentence}." for rule in rules]
        rows.append([mode.name, approval, "\n".join([*lines, mode.note]).strip()])
    return Chapter("Modes", grids=[Grid("", [("Mode", 1.3), ("Approval", 1.5), ("What it changes", 7)], rows)])


def _hazards(policy: Policy) -> Chapter:
    def row(site: Site) -> list[str]:
        zones, _ = policy.zones.one_per_layer(site.zones, policy.zones.holding(position_of([site])))
        remarks = (*(zone.name for zone in zones), site.occupancy, site.note)
        return [site.address, site.name, ". ".join(filter(None, remarks))]

    def grids() -> Iterator[Grid]:
        by_street = sorted(policy.document.sites, key=_street_order)
        for tag in (*(term.name for term in policy.document.site_tags), ""):
            listed = [row(site) for site in by_street if tag in (site.tags or ("",))]
            rules = ", ".join(str(rule.entry.number) for rule in policy.rules if tag in rule.entry.site_tags)
            title = f"{tag[:1].upper()}{tag[1:]}" or "Other sites"
            yield Grid(
                f"{title} (rules: {rules})" if rules else title,
                [("Address", 3.3), ("Site", 3.7), ("Zone and notes", 3)],
                listed,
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
