import json

import pytest

from runcards.engine.policy.snapshot import read_snapshot, sha256_of, write_snapshot
from tests.support.engine.policies import policy, required
from tests.support.examples.calls import example, needs


def frozen(ours):
    return write_snapshot(ours, department="alder", revision=1)


def test_spelling_and_the_order_of_rules_do_not_change_the_hash():
    one = policy("2E", rules=[{"number": 1, "zones": ["North"], "add": "1L"}, {"number": 2, "add": "1R"}])
    other = policy("two engines", rules=[{"number": 2, "add": "R"}, {"number": 1, "zones": ["NORTH"], "add": "Ladder"}])
    assert frozen(one) == frozen(other)
    assert sha256_of(frozen(policy("2E"))) != sha256_of(frozen(policy("3E")))


def test_a_snapshot_is_sorted_compact_ascii_json_under_a_plain_sha256():
    text = frozen(policy(modes=[{"name": "Niña"}]))
    assert text == json.dumps(json.loads(text), sort_keys=True, separators=(",", ":"))
    assert sha256_of("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"


@pytest.mark.parametrize("slug", ["rogers", "springdale", "russellville"])
def test_a_thawed_snapshot_is_the_same_policy_and_freezes_to_the_same_text(slug):
    text = frozen(example(slug).policy)
    assert read_snapshot(text).document == example(slug).policy.document
    assert frozen(read_snapshot(text)) == text


def test_a_snapshot_carries_only_the_units_that_cards_name():
    thawed = read_snapshot(frozen(policy("1FC, Ladder 5")))
    assert ("L5" in thawed.catalog, "E1" in thawed.catalog) == (True, False)
    assert required(thawed) == needs("FC L5")


def test_a_newer_format_is_refused():
    with pytest.raises(ValueError, match="format 999, which needs a newer Runcards"):
        read_snapshot(json.dumps({"format": 999}))
