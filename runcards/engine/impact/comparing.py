"""The entry point: comparing two revisions."""

from collections.abc import Iterable
from dataclasses import dataclass

from runcards.engine.fleet import Unit
from runcards.engine.impact.alarm_labels import alarm_remarks
from runcards.engine.impact.geography.remarks import travel_remarks
from runcards.engine.impact.labels import label_remarks
from runcards.engine.impact.lines import ImpactLine, gather_lines
from runcards.engine.impact.other_changes import other_remarks
from runcards.engine.impact.pairing import name_of_pair, paired
from runcards.engine.impact.rankings import ranking_remarks
from runcards.engine.impact.remarks import Remark
from runcards.engine.impact.search import ChangeSearch
from runcards.engine.impact.space import ComparisonSpace
from runcards.engine.policy import Policy
from runcards.engine.policy.code_changes import code_changes


@dataclass(frozen=True, slots=True)
class Impact:
    """All that differs between two revisions. It is false if nothing does."""

    lines: tuple[ImpactLine, ...]
    remarks: tuple[Remark, ...]
    # Call types with too many combinations, whose lines may not be all.
    unfinished: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.lines or self.remarks or self.unfinished)


def impact(before: Policy, after: Policy, units: Iterable[Unit] = ()) -> Impact:
    """Return every answer that differs between two revisions, reductions first.

    `units` is the fleet, which tells whose units the running orders list.
    """
    space = ComparisonSpace(before, after)
    searched = {
        name_of_pair(before, "call_types", pair): ChangeSearch(space, pair).run()
        for pair in paired(before, after, "call_types")
        if all(pair)
    }
    remarks = (
        *label_remarks(before, after),
        *(Remark(change.sentence, reduces=bool(change.old)) for change in code_changes(before, after)),
        *alarm_remarks(before, after),
        *ranking_remarks(before, after, units),
        *travel_remarks(before, after),
        *other_remarks(before, after),
    )
    return Impact(
        gather_lines(space, searched),
        tuple(sorted(remarks, key=lambda remark: not remark.reduces)),
        tuple(name for name, result in searched.items() if not result.complete),
    )
