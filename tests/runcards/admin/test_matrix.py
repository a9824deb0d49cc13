from runcards.admin.revision.links import add_url, revision_url
from runcards.engine import document
from runcards.engine.cards.matrix import matrix_cell, shorthand
from runcards.models import CallType, Rule
from runcards.policies import compiled_revision
from tests.support.admin import signed_in, url
from tests.support.drafts import extend, start_draft
from tests.support.examples.russellville_rows import ROWS


def cells_of(page):
    rows = page.context["rows"]
    return {(row["call_type"].name, each["cell"].zone): each for row in rows for each in row["cells"]}


def test_the_matrix_shows_every_row_of_russellvilles_table(example):
    policy = compiled_revision(example("russellville").revisions.get()).policy
    implied = {alias.label: alias.zones for entry in policy.document.call_types for alias in entry.aliases}
    for label, response, units in ROWS:
        card = matrix_cell(policy, policy.glossaries["call_types"].find(label), *implied.get(label, ())).cards[0]
        shown = shorthand(card.requirements, policy.catalog)
        assert card.response_type == response, label
        assert sorted(shown.split()) == sorted(units.split()), label


def test_rogers_cells_show_alarms_and_marks_and_link_to_what_decides_them(rogers, member):
    draft = start_draft(rogers)
    page = signed_in(member(rogers, "editor")).get(revision_url(draft))
    assert [zone.text for zone in page.context["zones"]] == ["Lowell Auto Aid", "Out of City"]
    cells = cells_of(page)

    house = cells["House Fire", None]
    assert (house["cell"].classes, house["first"]["short"]) == ("Class A", "3E 1L 1MED 1R 1BC")
    assert [card["short"].split()[0] for card in house["later"]] == ["6E", "9E", "12E"]
    assert house["url"].startswith(url(CallType.objects.get(revision=draft, name="House Fire")))

    lowell = cells["House Fire", "Lowell Auto Aid"]
    assert lowell["first"]["short"] == "3E 1L 1MED 1R 1BC 1LFD"
    assert lowell["url"].startswith(url(Rule.objects.get(revision=draft, number=7)))

    lifting = cells["Assist with Lifting", "Lowell Auto Aid"]
    assert lifting["same"]
    assert lifting["url"].startswith(add_url(draft, Rule, call_types="Assist with Lifting", zones="Lowell Auto Aid"))
    assert {mark.text for mark in cells["Business Alarm", None]["marks"]} == {"site", "site + hours", "site + mode"}


def test_springdales_interstate_changes_only_emergency_calls(example, member):
    springdale = example("springdale")
    cells = cells_of(signed_in(member(springdale, "viewer")).get(revision_url(springdale.revisions.get())))
    assert sorted(cells["Grass or Brush Fire", "I-540"]["first"]["short"].split()) == ["2E", "STAT1"]
    for (name, zone), each in cells.items():
        if zone == "I-540":
            card = each["cell"].cards[0]
            assert bool(card.notify) == (card.response_type == "emergency"), name
    assert not any("/add/" in each["url"] for each in cells.values())


def test_a_long_matrix_is_paged_and_searched(rogers, member):
    draft, client = start_draft(rogers), signed_in(member(rogers, "viewer"))
    extend(
        draft, call_types=[document.CallType(name=f"Drill {n}", code=f"D-{n:03}", assignment="H") for n in range(130)]
    )
    last = client.get(revision_url(draft), {"q": "drill", "p": 3}).context["rows"]
    assert [row["call_type"].name for row in last] == [f"Drill {n}" for n in range(120, 130)]
    assert [row["call_type"].name for row in client.get(revision_url(draft), {"q": "d007"}).context["rows"]] == [
        "Drill 7"
    ]
