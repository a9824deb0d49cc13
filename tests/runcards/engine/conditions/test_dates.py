from datetime import UTC, date, datetime, timedelta
from itertools import product
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runcards.engine.cards.scenarios import run_scenarios
from runcards.engine.checks import find_conflicts
from runcards.engine.conditions.base import TimeTest, UnreadableError
from runcards.engine.conditions.dates import DAY_OF_YEAR, Dates
from runcards.engine.impact import CallDetails, impact
from tests.support.engine.checks import check, only
from tests.support.engine.policies import card, facts, policy

DATES = Dates()
CHICAGO = ZoneInfo("America/Chicago")


def local(text):
    return datetime.fromisoformat(text).replace(tzinfo=CHICAGO).astimezone(UTC)


def sent(compiled, at):
    return " ".join(f"{each.count}{each.resource}" for each in card(compiled, at=at).requirements)


@pytest.mark.parametrize(
    ("text", "signed"),
    [
        ("june 1 – OCTOBER 31st", "Jun 1 - Oct 31"),
        ("from 1 June to 31 October", "Jun 1 - Oct 31"),
        ("May to October", "May 1 - Oct 31"),
        ("February", "Feb 1 - Feb 29"),
        ("Sept. 1-15", "Sep 1 - Sep 15"),
        ("1-15 Sep", "Sep 1 - Sep 15"),
        ("4th of July", "Jul 4"),
        ("Nov 15 - Mar 15", "Nov 15 - Mar 15"),
        ("Dec 31; Jan 1 and Jul 4", "Jul 4, Dec 31 - Jan 1"),
        ("Jun 1 - Aug 1, Jul 4, Aug 2", "Jun 1 - Aug 2"),
        ("Mar 2 - Mar 1", "Jan 1 - Dec 31"),
    ],
)
def test_dates_are_signed_in_one_form(text, signed):
    assert DATES.normalise(text) == signed


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("6/1 - 10/31", "month or the day first"),
        ("6-1", "month or the day first"),
        ("Jun 1, 2026", "has a year"),
        ("2026-06-01", "has a year"),
        ("except holidays", "by itself or among dates"),
        ("Jun 31", "June has no day 31"),
        ("Feb 30", "February has no day 30"),
        ("Jun 0", "June has no day 0"),
        ("Ju 4", "does not name a month"),
        ("summer", "does not name a month"),
        ("Dec 24, 25", "needs a month"),
        ("Dec 20 - 5", "needs a month"),
        ("June - 15", "needs a month"),
        ("Jun 1 -", "is not a date"),
        ("Jun 1 - Jul 1 - Aug 1", "is not a date"),
        ("Jun 1 Oct 31", "is not a date"),
        (" , ", "No dates"),
        ("Jul 4, " * 100, "too long"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(text, cause):
    with pytest.raises(UnreadableError, match=cause):
        DATES.normalise(text)


@given(st.lists(st.integers(0, 366), min_size=2, max_size=12, unique=True))
def test_any_days_are_read_back_as_they_were_written(edges):
    edges.sort()
    days = TimeTest.of(DAY_OF_YEAR, zip(edges[::2], edges[1::2], strict=False))
    assert DATES.test(DAY_OF_YEAR.span_words(days.spans)) == days


@given(st.lists(st.sampled_from(["Jun", "may", " ", "1", "31", "0", "-", "to", ",", "/", ".", "st", "of", "٣"])))
def test_any_text_is_read_or_refused(pieces):
    try:
        signed = DATES.normalise("".join(pieces))
    except UnreadableError:
        return
    assert DATES.normalise(signed) == signed


@pytest.mark.parametrize(
    ("dates", "at", "holds"),
    [
        ("Jun 1 - Oct 31", "2026-05-31 23:59", False),
        ("Jun 1 - Oct 31", "2026-06-01 00:00", True),
        ("Jun 1 - Oct 31", "2026-10-31 23:59", True),
        ("Jun 1 - Oct 31", "2026-11-01 00:00", False),
        ("Jun 1 - Oct 31", "2028-05-31 23:59", False),
        ("Jun 1 - Oct 31", "2028-10-31 23:59", True),
        ("Nov 15 - Mar 15", "2026-12-31 23:59", True),
        ("Nov 15 - Mar 15", "2027-01-01 00:00", True),
        ("Nov 15 - Mar 15", "2027-03-16 00:00", False),
        ("Feb 29", "2028-02-29 12:00", True),
        ("Feb 29", "2027-03-01 12:00", False),
        ("Feb 29 - Mar 5", "2027-03-01 12:00", True),
    ],
)
def test_both_days_are_included_in_the_departments_own_time(dates, at, holds):
    compiled = policy("1E", rules=[{"dates": dates, "add": "1R"}])
    assert sent(compiled, local(at)) == ("1E 1R" if holds else "1E")


def test_dates_and_hours_must_both_hold():
    compiled = policy("1E", rules=[{"dates": "Jul 4", "hours": "22:00-06:00", "use": "2E"}])
    times = ("2026-07-04 21:59", "2026-07-04 22:00", "2026-07-05 00:00")
    assert [sent(compiled, local(at)) for at in times] == ["1E", "2E", "1E"]
    assert compiled.rules[0].sentence == "Any call during Daily 22:00-06:00 on Jul 4: use 2 engines"


def test_seasons_conflict_only_on_a_day_that_they_share():
    def conflicts(winter):
        rules = [{"dates": "Jun 1 - Oct 31", "use": "2E"}, {"dates": winter, "use": "3E"}]
        return [finding.message for finding in find_conflicts(policy(rules=rules))]

    assert conflicts("Nov 1 - May 31") == []
    assert "both match Fire on Oct 31." in conflicts("Oct 31 - May 31")[0]


def test_a_rule_under_seasons_that_fill_the_year_never_wins_unless_they_miss_the_leap_day():
    def findings(winter):
        seasons = [{"dates": dates, "use": "2E", "priority": 20} for dates in ("Mar 1 - Oct 31", winter)]
        return check(rules=[*seasons, {"use": "3E"}])

    assert "rule 1 or 2 decides" in only(findings("Nov 1 - Feb 29"), "rule_never_wins", "rules", "3")
    assert findings("Nov 1 - Feb 28") == []


def test_a_longer_season_changes_only_the_days_that_it_gains():
    before, after = (policy(rules=[{"dates": dates, "add": "1R"}]) for dates in ("Jun 1 - Oct 31", "May 15 - Oct 31"))
    assert [str(line) for line in impact(before, after).lines] == [
        "Fire on May 15 - May 31. At every alarm: gains 1 rescue."
    ]


def test_a_scenario_meets_a_dated_rule_only_if_it_has_a_date():
    expected = {"2026-07-04 14:00": "2E", "2026-07-05 14:00": "1E", "Sat 14:00": "1E", "2026-02-30 14:00": "1E"}
    scenarios = [{"name": when, "call_type": "Fire", "when": when, "expects": card} for when, card in expected.items()]
    rule = {"dates": "Jan 1 - Jul 4", "hours": "Sat-Sun", "use": "2E"}
    *possible, impossible = run_scenarios(policy(rules=[rule], scenarios=scenarios))
    assert [result.problem for result in possible] == ["", "", ""]
    assert "is not a date and time" in impossible.problem


RULES = st.lists(
    st.fixed_dictionaries(
        {"use": st.sampled_from(["2E", "3E"]), "priority": st.integers(1, 2)},
        optional={
            "dates": st.sampled_from(["Jun 1 - Oct 31", "Oct 31 - Jan 1", "Jan 2 - Jun 1", "Nov 1 - May 31"]),
            "hours": st.sampled_from(["07:00-19:00", "19:00-07:00"]),
        },
    ),
    max_size=4,
)
EDGES = (date(2027, 1, 1), date(2027, 6, 1), date(2027, 10, 31))
# One call in each stretch of time that those rules can tell apart.
CALLS = [local(f"{day + timedelta(shift)} {hour}") for day, shift, hour in product(EDGES, (0, 1), ("03:00", "12:00"))]


@settings(max_examples=60)
@given(RULES, RULES)
def test_both_searches_agree_with_trying_every_call(old_rules, new_rules):
    before, after = policy(rules=old_rules), policy(rules=new_rules)
    assert bool(find_conflicts(after)) == any(card(after, at=at).warnings for at in CALLS)
    lines = impact(before, after).lines
    for at in CALLS:
        call = facts(after, at=at)
        covering = [
            line for line in lines if line.calls.covers("Fire", CallDetails(minute=call.minute, times=call.times))
        ]
        assert len(covering) == (sent(before, at) != sent(after, at))
