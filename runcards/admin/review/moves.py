"""What moves on the ground between two revisions, as the review and compare pages show it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from threading import BoundedSemaphore
from typing import Any

from django.db.models import Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from common.errors import Busy, Refused
from common.processes import run_in_process
from departments.admin.base import site
from runcards.admin.review.changes import compare_url
from runcards.admin.review.moves_map import before_and_after
from runcards.admin.revision.contents import contents_of
from runcards.admin.revision.header import revision_or_404, revisions_of
from runcards.engine.impact import Remark
from runcards.engine.impact.geography.comparing import Moves, could_move, moves
from runcards.engine.impact.geography.first_due import FirstDueChanges
from runcards.engine.impact.geography.places import AddressMoves, Move
from runcards.engine.impact.geography.words import counted, length_words
from runcards.engine.policy import Policy
from runcards.engine.streets.stored import MapError
from runcards.fleet import read_units
from runcards.models import MapFile, Revision

# Up to this many segments, address points, zones and sites, the comparison is part of the page.
MAX_INLINE = 3000
MAX_UNFOLDED = 6
MAX_LISTED = 200
SLOT_WAIT_SECONDS = 20
# A larger comparison has a process of its own, and one of the admin's threads waits for it.
_slots = BoundedSemaphore(2)


@dataclass(frozen=True)
class Topic:
    """The sentences under one heading."""

    title: str
    note: str
    first: Sequence[Remark]
    folded: Sequence[Remark]
    unlisted: int

    @classmethod
    def of(cls, title: str, remarks: Iterable[Remark], count: int, note: str = "") -> "Topic":
        listed = list(islice(remarks, MAX_LISTED))
        return cls(title, note, listed[:MAX_UNFOLDED], listed[MAX_UNFOLDED:], count - len(listed))


def moves_context(before: Revision | None, after: Revision) -> dict[str, Any]:
    """Return the context for includes/moves.html: the comparison itself, or if it is large the URL to load it from."""
    old, new = contents_of(before).policy if before else None, contents_of(after).policy
    if not (before and old and new and could_move(old, new)):
        return {"moves": None}
    if _size(old, new) > MAX_INLINE:
        return {"moves": {"url": f"{reverse('admin:runcards_moves', args=[after.pk])}?before={before.pk}"}}
    return {"moves": _compared(before, after)}


@require_safe
@gzip_page
def moves_page(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Show by itself what moves from `?before=`, or else the revision's base. moves.js puts it in the review page."""
    after = revision_or_404(request, revision_id)
    wanted = request.GET.get("before", str(after.base_id))
    own = (revision for revision in revisions_of(request) if revision.department_id == after.department_id)
    before = next((revision for revision in own if str(revision.pk) == wanted), None)
    if before is None and "before" in request.GET:
        raise Http404("There is no such revision.")
    context = {
        "title": f"What moved in {after}",
        "moves": _compared_apart(before, after) if before else {"problem": "There is no earlier revision."},
        "compare_url": compare_url(before, after),
    }
    return site.render(request, "admin/runcards/moves.html", context)


def _size(*policies: Policy) -> int:
    hashes = [sha256 for policy in policies for sha256 in policy.settings.maps]
    mapped = MapFile.objects.filter(sha256__in=hashes).aggregate(rows=Sum("count"))["rows"] or 0
    return mapped + max(len(policy.document.zones) + len(policy.document.sites) for policy in policies)


def _compared_apart(before: Revision, after: Revision) -> dict[str, Any] | None:
    if not _slots.acquire(timeout=SLOT_WAIT_SECONDS):
        raise Busy("Other revisions are being compared. Try again when they are done.")
    try:
        return run_in_process(_compared, Revision.objects.get(pk=before.pk), Revision.objects.get(pk=after.pk))
    except Refused as refusal:
        return {"problem": refusal.message}
    finally:
        _slots.release()


def _compared(before: Revision, after: Revision) -> dict[str, Any] | None:
    """Return the sentences and the two maps, or a `problem`, or None if nothing moves."""
    old, new = contents_of(before).policy, contents_of(after).policy
    if not (old and new):
        return {"problem": f"This cannot be worked out until the errors in {after if old else before} are fixed."}
    try:
        found = moves(old, new, read_units(after.department))
    except MapError as error:
        return {"problem": str(error)}
    topics = list(_topics(found))
    return {"topics": topics, "maps": before_and_after(before, after, found)} if topics else None


def _topics(found: Moves) -> Iterator[Topic]:
    if found.transfers:
        yield Topic.of("Ground that changes zone", (remark for _, remark in found.transfers), len(found.transfers))
    if found.first_due:
        yield from _first_due_topics(found.first_due)
    if found.sites:
        yield Topic.of("Hazard sites", map(_move_remark, found.sites), len(found.sites), _tally(found.sites))
    if found.addresses and found.addresses.tried:
        moved = found.addresses.moves
        yield Topic.of("Addresses", map(_move_remark, moved), len(moved), _addresses_note(found.addresses))
    if found.streets:
        edits = found.streets.edits
        note = "" if edits else "No segment differs, except in its order in the file or the end that it is drawn from."
        yield Topic.of("Streets", (each.remark for each in edits), len(edits), note)
    if found.points:
        remarks = found.points.remarks
        note = "" if remarks else "No point differs, except in its order in the file, its capitals or its spacing."
        yield Topic.of("Address points", remarks, len(remarks), note)


def _first_due_topics(changes: FirstDueChanges) -> Iterator[Topic]:
    streets = changes.streets
    where = f"{length_words(streets.miles)} of street"
    if streets.is_thinned:
        where = f"a sample of {len(streets):,} blocks from {where}, so a small change may be missed"
    notes = [f"Compared along {where}. Every unit is in quarters, staffing is as usual, and no street is closed."]
    if changes.hours_left_out:
        notes.append(f"Not compared: {changes.hours_left_out}.")
    if not changes.handovers:
        notes.append("No first-due unit changes there.")
    cut_off = [changes.cut_off_remark] if changes.cut_off_remark else []
    yield Topic.of("First due", cut_off, len(cut_off), " ".join(notes))
    for type_name, group in groupby(changes.handovers, lambda handover: handover.type_name):
        handovers = list(group)
        yield Topic.of(f"First due: {type_name}", (handover.remark for handover in handovers), len(handovers))


def _move_remark(move: Move) -> Remark:
    return Remark(move.sentence, reduces=move.is_lost)


def _tally(moved: Sequence[Move]) -> str:
    counts = {
        "No longer found": sum(move.is_lost for move in moved),
        "In another zone": sum(move.changes_zone and not move.is_lost for move in moved),
        "Moved": sum(bool(move.miles) for move in moved),
        "Newly found": sum(move.is_found for move in moved),
    }
    return " ".join(f"{what}: {count:,}." for what, count in counts.items() if count)


def _addresses_note(addresses: AddressMoves) -> str:
    tried = counted(addresses.tried, "address", "addresses")
    if addresses.is_sample:
        which = f"a sample of {tried} from the old map, chiefly where the maps differ"
    else:
        which = f"{tried}, from every address point and numbered block of the old map"
    return f"Looked up {which}. {_tally(addresses.moves) or 'None moves or changes zone.'}"


site.add_page("revisions/<int:revision_id>/moves/", moves_page, name="runcards_moves")
