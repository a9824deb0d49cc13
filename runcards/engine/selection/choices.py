"""Decided choices and time limits, in a dispatcher's words."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from runcards.engine.notation import in_words
from runcards.engine.requirements import total
from runcards.engine.resources import Catalog
from runcards.engine.selection.gaps import skipped, too_late, why_short
from runcards.engine.selection.results import Selection, Skipped
from runcards.engine.selection.solving.choices import Decision, Trial


def with_decisions(selection: Selection, decisions: Sequence[Decision], catalog: Catalog) -> Selection:
    """Return the selection with each decision, why it was taken, and the units of the choices that were passed."""
    going = {code for _, codes in selection.filled for code in codes} | {pick.unit for pick in selection.picks}
    skips = {skip.unit: skip for skip in selection.skipped}
    for trial in (trial for decision in decisions for trial in decision.passed):
        for skip in _left_home(trial, going):
            if skip.unit not in going:
                skips.setdefault(skip.unit, skip)
    return replace(
        selection,
        skipped=tuple(skips.values()),
        decided=tuple((decision.place, decision.parts) for decision in decisions),
        remarks=tuple(dict.fromkeys(_remark(decision, catalog) for decision in decisions if decision.passed)),
    )


def _left_home(trial: Trial, going: Collection[str]) -> Iterator[Skipped]:
    """Yield the units that could have filled a choice, each with why it cannot."""
    units = trial.problem.fleet.units
    fitting = {units[rank].code for need in trial.needs for rank in need.fits}
    yield from (skip for skip in skipped(trial.problem, trial.solution) if skip.unit in fitting)
    for need in trial.needs:
        late = too_late(trial.problem, need, {trial.problem.fleet.ranks[code] for code in going})
        yield from (Skipped(units[rank].code, reason) for rank, reason in late.items())


def _remark(decision: Decision, catalog: Catalog) -> str:
    if not decision.parts:
        outcome = "Not sent, which is no shortfall"
    elif decision.index:
        outcome = f"Sending {in_words(total(decision.parts), catalog)}"
    else:
        outcome = "No choice can be filled whole, so the first stands"
    causes = [f"{in_words(total(trial.parts), catalog)}: {_cause(trial)}" for trial in decision.passed]
    return f"{outcome}. " + " ".join(f"For {cause}" for cause in causes)


def _cause(trial: Trial) -> str:
    """Return, as a sentence, why a choice was passed."""
    short = [need for need in trial.needs if len(trial.solution.met_by[need]) < need.count]
    if short:
        return why_short(trial.problem, trial.solution, short[0])
    if trial.is_whole:
        return "Its units are needed for other places."
    if any(need.late for need in trial.needs):
        return "The next unit due cannot arrive in time."
    return "Only a substitute could go."
