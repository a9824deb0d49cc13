"""One call, answered by a revision that is not in force and by the one that is."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from common.errors import Conflict, Refused
from incidents.resolving import phrases
from incidents.resolving.answers import answer_request
from incidents.resolving.calls import read_call
from incidents.resolving.resolve import UnknownAlarm, UnknownCallType
from runcards.engine.calls import Call
from runcards.engine.findings import Finding, PolicyError
from runcards.engine.names import listed
from runcards.engine.notation import in_words
from runcards.engine.resources import Catalog, Requirement
from runcards.models import Revision
from runcards.policies import CompiledRevision, compiled_revision, frozen_policy


@dataclass
class Side:
    """An answer, or why there is none."""

    answer: dict[str, Any] | None = None
    refusal: Refused | None = None


@dataclass
class Comparison:
    """A draft's answer to a call beside the live one. `request_details` fills it in."""

    revision: Revision
    now: datetime
    compiled: CompiledRevision | None = None
    faults: tuple[Finding, ...] = ()
    call: Call | None = None
    draft: Side = field(default_factory=Side)
    live: Side = field(default_factory=Side)

    def __post_init__(self) -> None:
        try:
            self.compiled = compiled_revision(self.revision)
        except PolicyError as error:
            self.faults = error.findings

    def ask(self, body: dict[str, Any]) -> dict[str, Any]:
        """Answer the call from both revisions, and return the draft's answer, or else the live one.

        The call is refused only if neither can answer it.
        """
        self.call, _ = read_call(self.revision.department, body, self.now)
        self.live = self._side(body, None)
        if self.compiled:
            self.draft = self._side(body, self.compiled)
        answer = self.draft.answer or self.live.answer
        if answer:
            return answer
        refusal = self.draft.refusal or self.live.refusal
        assert refusal
        raise refusal

    def differences(self) -> list[str]:
        """Return what the draft does differently, in sentences, with reductions first."""
        draft, live = self.draft.answer, self.live.answer
        if self.draft.refusal:
            return [f"{self.revision} would refuse this call. {self.draft.refusal.message}"]
        if self.live.refusal and draft:
            return [f"Only {str(self.revision).lower()} can answer this call. {self.live.refusal.message}"]
        if not (draft and live and self.compiled):
            return []
        catalogs = frozen_policy(live["revision"]["sha256"]).catalog, self.compiled.policy.catalog
        return [*_card_changes(live, draft, *catalogs), *_other_changes(live, draft)]

    def _side(self, body: dict[str, Any], compiled: CompiledRevision | None) -> Side:
        try:
            return Side(answer_request(self.revision.department, body, now=self.now, compiled=compiled))
        except (UnknownCallType, UnknownAlarm, Conflict) as refusal:
            return Side(refusal=refusal)


def _card_changes(live: dict[str, Any], draft: dict[str, Any], old: Catalog, new: Catalog) -> Iterator[str]:
    before, after = _places(live), _places(draft)
    for verb, places, catalog in (("drops", before - after, old), ("adds", after - before, new)):
        if places:
            requirements = (replace(place, count=count) for place, count in places.items())
            yield f"The card {verb} {in_words(requirements, catalog)}."
    # Its order, its choices and its changes of quarters are only in its words.
    if before == after and phrases.card(live) != phrases.card(draft):
        yield f"The card reads “{phrases.card(draft)}”, not “{phrases.card(live)}”."
    for name, noun in (("response_type", "response"), ("call_type", "call type")):
        if live[name] != draft[name]:
            yield f"The {noun} is {draft[name]}, not {live[name]}."
    was, now = (phrases.alarm(answer).removeprefix("alarm ") for answer in (live, draft))
    if was != now:
        yield f"The alarm is {now}, not {was}."


def _other_changes(live: dict[str, Any], draft: dict[str, Any]) -> Iterator[str]:
    before, after = _lists(live), _lists(draft)
    for noun in before:
        if gone := [item for item in before[noun] if item not in after[noun]]:
            yield f"No longer {noun}: {listed(gone)}."
        if new := [item for item in after[noun] if item not in before[noun]]:
            yield f"Now {noun}: {listed(new)}."


def _places(answer: dict[str, Any]) -> Counter[Requirement]:
    """Count the card's places, each under a requirement for one of it."""
    places: Counter[Requirement] = Counter()
    for need in map(phrases.requirement_from, answer["requirements"]):
        places[replace(need, options=tuple(sorted(need.options)), count=1)] += need.count
    return places


def _lists(answer: dict[str, Any]) -> dict[str, list[str]]:
    return {
        "sent": [" ".join([pick["unit"], *phrases.orders(pick, answer)]) for pick in answer["units"]],
        "moved up": [f"{move['unit']} to Station {move['station']}" for move in answer["move_ups"]],
        "short": list(map(phrases.shortfall, answer["shortfalls"])),
        "notified": [notice["who"] for notice in answer["notify"]],
        "noted": [f"“{note}”" for note in answer["notes"]],
    }
