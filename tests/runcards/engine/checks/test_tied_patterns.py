import random
from itertools import combinations, product

import pytest

from runcards.engine.checks.patterns import tied_patterns
from runcards.engine.findings import Severity
from tests.support.engine.checks import check, only
from tests.support.engine.policies import document, policy


def kinds(**patterns):
    return [{"name": name, "assignment": "1E", "patterns": texts.split()} for name, texts in patterns.items()]


def test_a_tie_is_an_error_with_a_code_and_a_remedy():
    findings = check(call_types=kinds(Urgent="*-D-*", Arrest="9-*-*"))
    assert only(findings, "tied_patterns", "call_types", "Arrest") == (
        "The code 9-D-1 could mean Urgent (*-D-*) or Arrest (9-*-*), since those patterns have equally many fixed "
        "characters. Add the pattern 9-D-* to the call type that should win."
    )
    assert findings[0].severity == Severity.ERROR


@pytest.mark.parametrize(
    "patterns",
    [
        {"Urgent": "*-D-*", "Arrest": "9-*-* 9-D-*"},
        {"Urgent": "*-D-* 9-*-*"},
        {"Urgent": "*-D-*", "Chest": "10-*-*"},
        {"Fall": "17-D-1*", "Jumper": "17-D-1"},
        {"Fall": "17-*-1", "Urgent": "17-D-*", "Jumper": "17-D-1"},
    ],
)
def test_there_is_no_tie_where_something_more_specific_wins_every_shared_code(patterns):
    assert check(call_types=kinds(**patterns)) == []


def test_a_call_types_own_code_settles_a_tie():
    tied = kinds(Fall="17-*-1", Urgent="17-D-*")
    assert [finding.code for finding in check(call_types=tied)] == ["tied_patterns"]
    assert check(call_types=[*tied, {"name": "Jumper", "code": "17D01", "assignment": "1E"}]) == []


def test_a_draft_that_ties_chooses_alike_in_any_order():
    tied = kinds(Urgent="*-D-*", Arrest="9-*-*")
    chosen = {policy(call_types=order).glossaries["call_types"].find("9-D-1") for order in (tied, tied[::-1])}
    assert chosen == {"Arrest"}


@pytest.mark.parametrize("seed", range(40))
def test_ties_are_those_that_trying_every_code_finds(seed):
    choices = (["*", "9", "17"], ["*", "D", "E"], ["*", "1", "10"], ["*", "", "G"])
    possible = [parts for parts in product(*choices) if parts[2:] != ("*", "")]
    owners = dict(zip("ABCDEFGH", random.Random(seed).sample(possible, 8), strict=True))
    tied = set()
    for code in product(["9", "17", "5"], "DEA", ["1", "10", "3"], ["", "G", "S"]):
        ranks = {
            name: ("*" not in parts, len("".join(parts).replace("*", "")))
            for name, parts in owners.items()
            if all(part in ("*", given) for part, given in zip(parts, code, strict=True))
        }
        tied |= set(combinations([name for name in ranks if ranks[name] == max(ranks.values())], 2))
    listed = kinds(**{name: "{}-{}-{}{}".format(*parts) for name, parts in owners.items()})
    assert len(list(tied_patterns(document(call_types=listed)))) == len(tied)
