"""Card lookup against a rules engine, and against itself at a hundred times the size."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from itertools import pairwise
from typing import Any

import zen

from benchmarks.harness import Result, each_timed, in_turns
from benchmarks.policies import large_department
from runcards.department_file import DepartmentFile
from runcards.engine.calls import Call
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, look_up
from runcards.engine.cards.matrix import shorthand
from runcards.engine.document import Site
from runcards.engine.policy import Policy, compile_policy
from runcards.loading import read_example

NOON = datetime(2026, 4, 15, 17, tzinfo=UTC)
ROUNDS = 60


def run() -> Iterator[Result]:
    small = _compiled(read_example("russellville"))
    large = _compiled(large_department())
    calls = _rows(small)
    assert len(calls) == 85
    questions = [{"call_type": call.call_type, "zone": "".join(call.zones)} for call in calls]
    answers = [_answer(small, _card(small, call)) for call in calls]
    decision = zen.ZenEngine().create_decision(json.dumps(_decision_table(questions, answers)))
    assert [decision.evaluate(question)["result"] for question in questions] == answers
    theirs = partial(each_timed, decision.evaluate, questions)
    name = "Russellville's 85 rows, against zen-engine"
    yield in_turns(theirs, _timed(small, calls), name=name, rounds=ROUNDS, at_most=1 / 5, as_speed=True)

    # Both sides get an address: in the large policy it is a hazard site's, and in the small one it cannot be.
    sites: tuple[Site, ...] = large.document.sites
    many = _rows(large)[::7]
    for name, addresses in (
        ("8,500 rules and 50,000 sites, against 85 rows", [""]),
        ("The same, with an address", [site.address for site in sites]),
    ):
        before, after = (
            [replace(call, address=addresses[n * 37 % len(addresses)]) for n, call in enumerate(side)]
            for side in (calls * (len(many) // len(calls)), many)
        )
        yield in_turns(_timed(small, before), _timed(large, after), name=name, rounds=ROUNDS // 4, at_most=2)


def _compiled(file: DepartmentFile) -> Policy:
    return compile_policy(file.policy, file.catalog(), file.department.time_zone)


def _rows(policy: Policy) -> list[Call]:
    """Return a call for each row of the table: every call type, and every zone in which its label says it differs."""
    calls = []
    for kind in policy.document.call_types:
        zone_sets = (alias.zones for alias in kind.aliases if alias.zones and alias.label != kind.name)
        calls += [Call(call_type=kind.name, zones=zones, at=NOON) for zones in dict.fromkeys([*zone_sets, ()])]
    return calls


def _card(policy: Policy, call: Call) -> Card:
    return look_up(policy, read_call(policy, call))


def _timed(policy: Policy, calls: list[Call]) -> Callable[[], list[float]]:
    return partial(each_timed, partial(_card, policy), calls)


def _answer(policy: Policy, card: Card) -> dict[str, str]:
    return {"assignment": shorthand(card.requirements, policy.catalog), "response": card.response_type.value}


def _decision_table(questions: list[dict[str, str]], answers: list[dict[str, str]]) -> dict[str, Any]:
    """Return the same table as a zen-engine decision.

    The first hit wins, so a call type's zones come before its row for anywhere, whose zone is left blank.
    """
    rows = [
        {
            "_id": str(number),
            **{name: json.dumps(text, ensure_ascii=False) if text else "" for name, text in (asked | answer).items()},
        }
        for number, (asked, answer) in enumerate(zip(questions, answers, strict=True))
    ]
    inputs, outputs = ([{"id": name, "name": name, "field": name} for name in side[0]] for side in (questions, answers))
    table = {"hitPolicy": "first", "inputs": inputs, "outputs": outputs, "rules": rows}
    kinds = ("inputNode", "decisionTableNode", "outputNode")
    return {
        "nodes": [
            {"id": kind, "name": kind, "type": kind} | ({"content": table} if "Table" in kind else {}) for kind in kinds
        ],
        "edges": [{"id": source, "sourceId": source, "targetId": target} for source, target in pairwise(kinds)],
    }
