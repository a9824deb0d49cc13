"""Starting a draft, checking it and computing its impact grow about linearly with the policy."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone

from benchmarks.harness import Pair, cpu_seconds
from benchmarks.policies import generated_department, generated_site
from common.actors import SYSTEM, Actor
from departments.changes import changing
from departments.models import Membership
from runcards.checks import check_revision
from runcards.engine.impact import impact
from runcards.lifecycle import start_draft
from runcards.loading import load_example
from runcards.models import Revision
from runcards.policies import compiled_revision
from runcards.rows import read_document, write_document

# Ten times the size. Linear growth is 10, and quadratic is 100.
ABOUT_LINEAR = 15


def run() -> Iterator[Pair]:
    sizes = {
        "500 to 5,000 sites": [(500, 20), (5000, 20)],
        "100 to 1,000 call types": [(50, 100), (50, 1000)],
    }
    for label, both in sizes.items():
        small, large = (_measure(*size) for size in both)
        for step in small:
            yield Pair(name=f"{step}, {label}", baseline=small[step], compared=large[step], at_most=ABOUT_LINEAR)


def _measure(sites: int, call_types: int) -> dict[str, float]:
    """Return the CPU seconds of each step, for a department of this size."""
    department = load_example(generated_department(sites=sites, call_types=call_types), actor=SYSTEM)
    user = User.objects.create_user(f"{department.slug}-editor")
    Membership.objects.create(department=department, user=user, role="editor")
    editor = Actor.of(user)
    drafts: list[Revision] = []

    def start() -> None:
        # Minutes apart, or they would be taken for a double click.
        now = timezone.now() + timedelta(minutes=len(drafts))
        drafts.append(start_draft(department=department, actor=editor, now=now))

    starting = cpu_seconds(start)
    draft = drafts[-1]
    _edit(draft, editor)
    base = compiled_revision(department.revisions.get(number=1)).policy
    return {
        "Start a draft": starting,
        "Check it": cpu_seconds(lambda: check_revision(draft)),
        "Compute its impact": cpu_seconds(lambda: impact(base, compiled_revision(draft).policy)),
    }


def _edit(draft: Revision, editor: Actor) -> None:
    """Add a tenth more sites, and change the class that a rule of every call type uses."""
    document = read_document(draft)
    known = len(document.sites)
    added = (generated_site(index) for index in range(known, known + known // 10))
    classes = (replace(entry, assignment="3FC + BC") if entry.code == "E" else entry for entry in document.classes)
    with changing(draft.department, editor, "Edited"):
        write_document(draft, replace(document, sites=(*document.sites, *added), classes=tuple(classes)))
