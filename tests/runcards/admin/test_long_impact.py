"""An impact that is too long for one page."""

import re
from dataclasses import replace
from html import unescape

from django.urls import reverse

from runcards.admin.review.impact import LINES_ON_A_PAGE, MAX_NAMES
from runcards.engine.document import CallType, Document, Rule, Zone
from tests.support.admin import signed_in
from tests.support.fleet import add_fleet
from tests.support.policies import add_revision
from tests.support.times import LONG_AGO

ZONES = tuple(Zone(name=f"Box {number}") for number in range(1, MAX_NAMES + 3))
POLICY = Document(zones=ZONES, call_types=(CallType(name="Fire", assignment="1E"),))


def compared(member, department, rules):
    add_fleet(department)
    before = add_revision(department, POLICY, LONG_AGO)
    after = add_revision(department, replace(POLICY, rules=tuple(rules)), LONG_AGO.replace(year=LONG_AGO.year + 1))
    return signed_in(member(department, "viewer")).get(
        reverse("admin:runcards_compare"), {"before": before.pk, "after": after.pk}
    )


def follow(page, words):
    return page.client.get(unescape(re.search(rf'href="([^"#]+)[^"]*">{words}', page.text)[1]))


def test_lines_go_on_to_a_further_page_and_are_all_counted(member, department):
    count = LINES_ON_A_PAGE + 1
    rules = (Rule(number=n, zones=(f"Box {n}",), add=f"1L within {n} min") for n in range(1, count + 1))
    first = compared(member, department, rules)
    second = follow(first, "See the next ones")
    assert f"<b>{count}</b> other card changes" in first.text
    assert f"These are {count} to {count} of {count}." in second.text
    shown = [int(n) for page in (first, second) for n in re.findall(r"gains 1 ladder within (\d+)", page.text)]
    assert sorted(shown) == list(range(1, count + 1))


def test_a_long_list_of_zones_is_cut_short_with_a_link_to_all_of_it(member, department):
    page = compared(member, department, [Rule(number=1, zones=tuple(zone.name for zone in ZONES[1:]), add="1L")])
    assert page.text.count("<li>Box ") == MAX_NAMES
    assert follow(page, f"See all {MAX_NAMES + 1}").text.count("<li>Box ") == MAX_NAMES + 1
