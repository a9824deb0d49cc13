from concurrent.futures import ThreadPoolExecutor
from itertools import count

from benchmarks.processes import wait_until
from operations.serving.lanes import Lane


def lane_of(**limits):
    return Lane(count(1).__next__, **{"slots": 2, "queue": 2, "seconds": 30} | limits)


def queued(pool, lane, owner=""):
    waiting = len(lane._waiting)
    future = pool.submit(lane.enter, owner)
    wait_until(lambda: len(lane._waiting) > waiting)
    return future


def test_slots_go_to_waiters_in_order_and_a_full_queue_turns_the_next_away():
    lane = lane_of()
    held = [lane.enter(), lane.enter()]
    with ThreadPoolExecutor(2) as pool:
        first, second = queued(pool, lane), queued(pool, lane)
        assert lane.enter() is None
        lane.leave(held[0])
        assert first.result() == held[0]
        assert second.done() is False
        lane.leave(held[1])
        assert second.result() == held[1]


def test_a_wait_ends_in_time():
    lane = lane_of(slots=1, seconds=0.01)
    assert [lane.enter(), lane.enter()] == [1, None]


def test_one_departments_stuck_write_sends_its_queue_away_and_holds_up_no_other():
    lane = lane_of(share=1)
    stuck = lane.enter("alder")
    with ThreadPoolExecutor(2) as pool:
        behind = [queued(pool, lane, "alder"), queued(pool, lane, "alder")]
        assert lane.enter("birch") == 1
        lane.leave(stuck, "alder", was_stuck=True)
        assert [each.result() for each in behind] == [None, None]
    assert lane.enter("alder") == stuck
