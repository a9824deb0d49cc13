"""An import that is asked to retire what its file no longer lists."""

import json

import pytest
from django.utils import timezone

from apparatus.models import Unit
from common.actors import SYSTEM
from common.errors import Conflict
from departments.models import Station, Upload
from importing.running import keep_mapping, save_import
from incidents.dispatch.opening import open_incident
from incidents.dispatch.steps import RequestDetails
from runcards.engine.calls import Call
from runcards.fleet import read_fleet
from runcards.rows import read_document
from tests.support.admin import signed_in
from tests.support.commands import run
from tests.support.department_files import load
from tests.support.imports import ELM, imported, preview, problems, read
from tests.support.uploads import press, send

RETIRE = {"answers": {"retire": "yes"}}
UNITS = "Unit,Station\nE1,1\nL1,1\n"


def removed(department, kind, content, **choices):
    found = preview(department, kind, content, **RETIRE | choices)
    return [line["subject"] for line in found["implied"] if line["outcome"] == "removed"]


def retired(department):
    return sorted(unit.code for unit in read_fleet(department).units if unit.retired)


def draft(department):
    return read_document(department.revisions.first())


def test_nothing_is_retired_unless_asked_and_the_answer_is_not_kept(elm):
    keep_mapping(read(elm, "units", UNITS, **RETIRE), SYSTEM)
    assert not imported(elm, "units", UNITS, take_suggestions=True).changes_something
    assert sorted(removed(elm, "units", UNITS)) == ["E2", "M1"]
    imported(elm, "units", UNITS, **RETIRE)
    assert retired(elm) == ["E2", "M1"]
    assert not imported(elm, "units", UNITS, **RETIRE).changes_something


def test_a_row_that_was_refused_or_left_out_keeps_its_subject(elm):
    assert removed(elm, "units", f"{UNITS}Medic 1,Old Mill Hall", leave_out_refused=True) == ["E2"]
    assert removed(elm, "units", f'{UNITS}"E9, M01",1', left_out=[4]) == ["E2"]
    assert removed(elm, "units", f"{UNITS}M1,#REF!", leave_out_refused=True) == ["E2"]


def test_another_agencys_units_stay_and_so_does_a_company_that_lends_a_firefighter(elm):
    content = "Unit,Type,Outside agency,Companion\nE41,Engine,Oak Hill,\nR2,Rescue,,E2"
    imported(elm, "units", content, take_suggestions=True)
    assert sorted(removed(elm, "units", UNITS)) == ["E2", "M1", "R2"]
    assert "lends its firefighter to R2" in problems(elm, "units", f"{UNITS}R2,", **RETIRE)


def test_a_unit_on_an_open_incident_is_refused_even_if_it_is_sent_after_the_preview(elm):
    importer = read(elm, "units", UNITS, **RETIRE)
    now = timezone.now()
    call = Call(call_type="House Fire", at=now)
    open_incident(department=elm, cad_id="1", call=call, ask=RequestDetails(), actor=SYSTEM, now=now)
    with pytest.raises(Conflict, match="open incident"):
        save_import(importer, name="a file", actor=SYSTEM, now=timezone.now())
    assert retired(elm) == []
    assert "E2 is not in the file, but must stay, since it is on an open" in problems(elm, "units", UNITS, **RETIRE)
    assert removed(elm, "units", UNITS.replace("L1,1", "M1,1"), leave_out_refused=True) == []


def test_a_station_is_removed_only_if_nothing_names_it(elm):
    imported(elm, "stations", "Station\n3\n4\n5")
    imported(elm, "zones", "Zone,Station order\nNorth,4")
    content = "Station,Lat,Lon\n1,,\n5,north,-94"
    told = problems(elm, "stations", content, **RETIRE)
    assert "Station 2 is not in the file, but must stay, since it has E2." in told
    assert "named in the zone “North” of revision 2" in told
    imported(elm, "stations", content, leave_out_refused=True, **RETIRE)
    assert [each.number for each in elm.station_set.all()] == ["1", "2", "4", "5"]
    assert Station.history.filter(number="3").first().history_type == "-"


def test_zones_go_only_from_the_files_layers_and_not_if_a_rule_names_them(elm):
    imported(elm, "zones", "Zone,Layer\nNorth,First due\nSouth,First due\nEast,First due\n07,First due\nI-49,Highway")
    imported(elm, "cards", "Call type,Zone,Units\nAlarm,East,2E")
    content = "Zone,Station order\nNorth,1\n7,2"
    assert "Zone East is not in the file, but must stay, since it is named in rule 2" in problems(
        elm, "zones", content, **RETIRE
    )
    imported(elm, "zones", content, leave_out_refused=True, left_out=[3], **RETIRE)
    assert [zone.name for zone in draft(elm).zones] == ["North", "East", "7", "I-49"]


def test_sites_leave_only_the_list_that_the_file_is(elm):
    everything = "Name,Address,Tags\nMill,1 Oak St,hazard\nTower,2 Oak St,hazard;tall\nInn,3 Oak St,tall\n"
    imported(elm, "sites", f"{everything}Barn,4 N Oak St,hazard\nSchool,5 Oak St,hazard")
    content = "Street,House No,Pre Dir,Name\nOak Street,5,,School\nOak Street,4,N,The Barn"
    imported(elm, "sites", content, answers={"retire": "yes", "tag": "Hazard"}, left_out=[3])
    assert {site.name: site.tags for site in draft(elm).sites} == {
        "Tower": ("tall",),
        "Inn": ("tall",),
        "Barn": ("hazard",),
        "School": ("hazard",),
    }
    assert removed(elm, "sites", "Name,Address\nInn,3 Oak St\nSchool,5 Oak St") == [
        "Tower, 2 Oak St",
        "Barn, 4 N Oak St",
    ]


def test_the_last_site_of_a_list_that_a_rule_names_stays(db):
    policy = ELM.replace("hours: Sun 00:00-24:00", "site_tags: [hazard]") + "  site_tags: [{name: hazard}]"
    elm = load(policy)
    imported(elm, "sites", "Name,Address,Tags\nMill,1 Oak St,hazard\nInn,3 Oak St,")
    told = problems(elm, "sites", "Name,Address\nInn,3 Oak St", **RETIRE)
    assert "the list “hazard” would be empty, and is named in rule 1" in told


def test_cards_go_with_their_zones_cards_but_not_from_under_a_rule_or_another_card(elm):
    classes = "Class,Units\nA,2E\nB,3E\nC,1E\n"
    imported(elm, "cards", classes)
    cards = "Call type,Units\nShed,A\nShed (FMA 1),1L\nBarn,1E\nBarn (FMA 1),1L\nBarn (FMA 2),1M\nHouse Fire,2E\n"
    imported(elm, "cards", cards)
    assert removed(elm, "cards", "Class,Units\nC,1E") == ["Class B"]
    content = "Call type,Units\nBarn,1E\nBarn (FMA 2),1M\nHouse Fire,100E"
    assert "Alarm is not in the file, but must stay, since it is named in rule 1" in problems(
        elm, "cards", content, **RETIRE
    )
    imported(elm, "cards", content, leave_out_refused=True, **RETIRE)
    assert {each.name for each in draft(elm).call_types} == {"House Fire", "Alarm", "Barn"}
    assert [(rule.call_types, rule.zones) for rule in draft(elm).rules] == [(("Alarm",), ()), (("Barn",), ("FMA 2",))]
    assert len(draft(elm).classes) == 3


def test_the_matrix_loses_the_columns_and_crews_that_the_file_lacks(elm):
    imported(elm, "staffing", "Unit,9,8,7\nE1,3,3,3\nL1,3,3,2\nM1,3,2,2")
    imported(elm, "staffing", "Unit,9,8\nE1,3,\nL1,some,3", leave_out_refused=True, **RETIRE)
    assert {tier.on_duty: [crew.unit for crew in tier.crews] for tier in draft(elm).tiers} == {
        9: ["E1", "L1"],
        8: ["L1"],
    }


def test_it_is_a_question_in_the_admin(elm, member):
    administrator = signed_in(member(elm, "administrator"))
    assert "Is this file the whole list?" in send(administrator, UNITS.encode(), "units").text
    assert "2 removed" in press(administrator, "import", **{"answer-0": "yes"}).text
    assert retired(elm) == []
    assert Upload.objects.get().imported_at is None
    press(administrator, "import", **{"answer-0": "yes"})
    assert retired(elm) == ["E2", "M1"]
    assert Unit.objects.get(code="E2").history.first().history_change_reason == "Imported from <cards>.csv"


def test_it_is_an_answer_in_the_terminal(elm, tmp_path):
    (file := tmp_path / "units.csv").write_text(UNITS)
    assert "removed  E2: Not in the file" in run(
        "import_file", "elm", "units", file, "--answer", "retire=yes", "--dry-run"
    )
    found = json.loads(run("import_file", "elm", "units", file, "--answer", "retire=yes", "--json"))
    assert found["counts"]["removed"] == 2
    assert found["imported"] is True
    assert retired(elm) == ["E2", "M1"]
