from concurrent.futures import ThreadPoolExecutor
from time import sleep

from common.sized_cache import SizedCache


def test_a_pinned_item_stays_however_much_else_is_asked_for():
    cache = SizedCache(lambda key: (key, 4), room=10)
    cache.pinned = {"a"}
    assert [cache(key) for key in "abcd"] == list("abcd")
    assert [key for key in "abcd" if key in cache] == ["a", "d"]


def cache_of_words(made, pause=0):
    def make(word):
        made.append(word)
        sleep(pause)
        return word.upper(), len(word)

    return SizedCache(make, room=10)


def test_threads_that_want_one_item_make_it_once():
    cache = cache_of_words(made := [], pause=0.05)
    with ThreadPoolExecutor(5) as threads:
        assert set(threads.map(cache, ["hose"] * 5)) == {"HOSE"}
    assert made == ["hose"]


def test_the_least_recently_used_gives_way_and_an_item_larger_than_the_cache_is_kept():
    cache = cache_of_words(made := [])
    for word in ("hose", "pump", "hose", "axe", "hose", "pump", "extinguisher", "extinguisher"):
        cache(word)
    assert made == ["hose", "pump", "axe", "pump", "extinguisher"]
