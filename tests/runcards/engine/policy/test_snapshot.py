import json

import pytest

from runcards.engine.policy.snapshot import read_snapshot, write_snapshot
from tests.support.engine.policies import policy, required
from tests.support.examples.calls import example, needs


def snapshot_of(ours):
    return write_snapshot(ours, department="alder", revision=1)


def test_spelling_and_the_order_of_rules_do_not_change_the_snapshot():
    one = policy("2E", rules=[{"number": 1, "zones": ["North"], "add": "1L"}, {"number": 2, "add": "1R"}])
    other = policy("two engines", rules=[{"number": 2, "add": "R"}, {"number": 1, "zones": ["NORTH"], "add": "Ladder"}])
    assert snapshot_of(one) == snapshot_of(other)
    assert snapshot_of(policy("2E")) != snapshot_of(policy("3E"))


def test_a_snapshot_is_sorted_compact_ascii_json():
    text = snapshot_of(policy(modes=[{"name": "Niña"}]))
    assert text == json.dumps(json.loads(text), sort_keys=True, separators=(",", ":"))


@pytest.mark.parametrize("slug", ["rogers", "springdale", "russellville", "thimble"])
def test_a_snapshot_reads_back_as_the_same_policy_and_is_written_again_as_the_same_text(slug):
    text = snapshot_of(example(slug).policy)
    assert read_snapshot(text).document == example(slug).policy.document
    assert snapshot_of(read_snapshot(text)) == text


def test_a_snapshot_carries_only_the_units_that_cards_name():
    restored = read_snapshot(snapshot_of(policy("1FC, Ladder 5")))
    assert "L5" in restored.catalog
    assert "E1" not in restored.catalog
    assert required(restored) == needs("FC L5")


def test_a_newer_format_is_refused():
    with pytest.raises(ValueError, match="format 999, which needs a newer Runcards"):
        read_snapshot(json.dumps({"format": 999}))
