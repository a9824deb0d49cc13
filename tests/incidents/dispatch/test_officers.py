"""What officers change, what Winchester's rules change, and who is told."""

from django.core import mail

from incidents.models import Contact
from tests.support.incidents.cad import FIRST_DUE_1, WHO, crews, in_order, sent, short


def test_self_assignment_releases_the_replaced_unit_and_records_who_and_why(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "House Fire")
    assert set(cad.refused("1", "self-assignments", 400, unit="E8")["fields"]) == {"officer", "reason"}
    assert sent(cad.step("1", "self-assignments", unit="E8", **WHO)) == {"E8"}
    assert cad.step("1", "self-assignments", 200, unit="E8", **WHO)["repeated"]
    assert (cad.status("E4"), cad.status("E8")) == ("available", "dispatched")
    line = cad.get("incidents/1/")["timeline"][-1]
    assert (line["kind"], line["officer"], line["reason"]) == ("self_assigned", "Captain 2", "Closer")
    # It holds an engine's place, so an engine replaces it.
    assert sent(cad.report("E8", "out_of_service")["sent"][0]) == {"E4"}


def test_a_self_assignment_that_cannot_go_releases_nobody(dispatch):
    cad = dispatch("rogers")
    cad.open("1", "Car Fire")
    cad.report("E2", "out_of_service")
    assert "Out of service" in cad.refused("1", "self-assignments", 409, unit="E2", replaces="L1", **WHO)["message"]
    assert cad.on("1") == {"L1"}


def test_diversion_goes_only_to_a_higher_priority_and_refills_the_first_call(dispatch):
    cad = dispatch("rogers")
    cad.open("alarm", "Business Alarm")
    cad.open("fire", "House Fire")
    assert cad.refused("alarm", "diversions", 409, unit="E2", **WHO)["code"] == "priority_not_higher"
    diverted = cad.step("fire", "diversions", unit="L1", **WHO)
    assert sent(diverted) == {"L1"}
    assert sent(diverted["refill"]) == {"E6"}
    assert cad.on("alarm") == {"E6"}
    assert sent(cad.step("fire", "diversions", 200, unit="L1", **WHO)["refill"]) == {"E6"}
    assert cad.get("incidents/alarm/")["timeline"][-1]["officer"] == "Captain 2"


def test_a_diverted_unit_makes_good_a_shortfall(dispatch):
    cad = dispatch("rogers")
    cad.open("odor", "Investigate Odor Unknown")
    assert short(cad.open("fire", "House Fire")) == {"R": 1}
    assert short(cad.step("fire", "diversions", unit="R2", **WHO)["refill"]) == {"R": 1}
    assert (short(cad.get("incidents/fire/")), short(cad.get("incidents/odor/"))) == ({}, {"R": 1})


def test_battalion_1_may_send_the_squad_alone_as_a_recorded_change(dispatch):
    cad = dispatch("springdale")
    opened = cad.open("1", "Police Standby")
    assert any("alone" in note for note in opened["notes"])
    cad.step("1", "deviations", release=["E1"], officer="Battalion 1", reason="Squad only")
    assert (cad.on("1"), cad.get("incidents/1/")["shortfalls"]) == ({"SQ1"}, [])
    assert sent(cad.step("1", "deviations", add=["t6"], **WHO)) == {"T6"}
    assert cad.refused("1", "deviations", 404, add=["X9"], release=["SQ1"], **WHO)["code"] == "unknown_unit"
    assert cad.on("1") == {"SQ1", "T6"}


def test_anyone_may_upgrade_a_russellville_call_and_the_battalion_chief_is_told(dispatch):
    cad = dispatch("russellville")
    cad.open("1", "Dumpster Fire")
    assert cad.change("1", address="1 Main St")["notify"] == []
    upgraded = cad.change("1", call_type="Structure Fire (Residential)", rank="Captain")
    assert ([each["who"] for each in upgraded["notify"]], upgraded["warnings"]) == (["Battalion Chief"], [])
    assert [each["who"] for each in cad.get("notifications/")["results"]] == ["Battalion Chief"]


def test_an_extra_unit_of_the_first_due_station_stays_uncommitted(dispatch):
    cad = dispatch("county")
    cad.open("1", "Street Alarm", units=in_order("E372", "E381"))
    cad.step("1", "extras", unit="E373", **WHO)
    assert (cad.on("1"), cad.status("E373")) == ({"E372", "E381"}, "available")
    assert cad.refused("1", "extras", 409, unit="E391", **WHO)["code"] == "not_first_due"


def test_battalion_6_reduces_and_the_first_due_continues_available_at_priority_3(dispatch):
    cad = dispatch("winchester")
    cad.open("1", "Structure Fire", **FIRST_DUE_1)
    cad.refused("1", "reduction", 403, **WHO)
    reduced = cad.step("1", "reduction", officer="Battalion 6", reason="Steam")
    assert reduced["continuing"] == "E1"
    assert reduced["priority"] == 3
    assert cad.status("E1") == "available"
    assert cad.on("1") == set()


def test_with_three_pumpers_every_unit_left_is_added_once_all_are_en_route(dispatch):
    cad = dispatch("winchester")
    *others, last = sorted(sent(cad.open("1", "Structure Fire", units=in_order("E1", "E4", "E5", "L2", "M1", "B6"))))
    assert all(cad.report(unit, "en_route")["sent"] == [] for unit in others)
    [added] = cad.report(last, "en_route")["sent"]
    # Stations 4 and 5 each have two people left, who take the medic unit or the second pumpers' places.
    assert {unit[1] for unit in sent(added)} == {"4", "5"}
    assert [each["decision"] for each in cad.report(last, "en_route")["sent"]] == [added["decision"]]
    assert cad.resolve("Medical")["units"] == []


def test_with_fewer_pumpers_nothing_is_added(dispatch):
    cad = dispatch("winchester")
    cad.open("1", "Alarm Sounding", **FIRST_DUE_1)
    assert cad.report("E1", "en_route")["sent"] == []


def test_all_three_ride_the_first_due_pumper_unless_their_medic_goes_too(dispatch):
    cad = dispatch("winchester")
    assert crews(cad.resolve("Alarm Sounding", **FIRST_DUE_1)) == {"E1": 3}
    assert crews(cad.resolve("Motor Vehicle Crash", **FIRST_DUE_1)) == {"E1": 1, "M1": 2}
    assert crews(cad.resolve("Alarm Sounding", **FIRST_DUE_1, units=in_order("E4"))) == {"E4": 1}
    assert crews(cad.resolve("Structure Fire", **FIRST_DUE_1, units=in_order("E1", "E4", "E5")))["E1"] == 1
    cad.open("1", "Alarm Sounding", **FIRST_DUE_1)
    assert "M1" not in sent(cad.resolve("Medical", **FIRST_DUE_1))


def test_three_ride_the_first_due_medic_to_an_arrest(dispatch):
    cad = dispatch("winchester")
    for call_type, people in {"Cardiac Arrest": 3, "Respiratory Arrest": 3, "Medical": 2}.items():
        assert crews(cad.resolve(call_type, **FIRST_DUE_1)) == {"M1": people}


def station_status(cad, people):
    return cad.ok("put", "stations/1/staffing/", {"people": people})["status"]


def test_mutual_aid_from_three_leaves_one_on_the_second_pumper_until_a_volunteer_comes(dispatch):
    cad = dispatch("winchester")
    aid = cad.open("1", "Alarm Sounding", zones=["Mutual Aid"])
    assert (crews(aid), [each["who"] for each in aid["notify"]]) == ({"E1": 2}, ["Battalion 6"])
    assert crews(cad.resolve("Motor Vehicle Crash", units=in_order("E11", "M1"))) == {"E11": 1}
    assert [each["who"] for each in cad.get("notifications/?waiting=true")["results"]] == ["Battalion 6"]
    assert station_status(cad, 4) == "OR"
    assert sent(cad.resolve("Medical", units=in_order("M1"))) == {"M1"}


def test_mutual_aid_from_four_leaves_the_station_or_and_tells_nobody(dispatch):
    cad = dispatch("winchester")
    station_status(cad, 4)
    aid = cad.open("1", "Alarm Sounding", zones=["Mutual Aid"])
    assert crews(aid) == {"E1": 2}
    assert aid["notify"] == []
    assert station_status(cad, 4) == "OR"


def test_a_required_notification_is_mailed_once_and_acknowledged_once(dispatch, django_capture_on_commit_callbacks):
    cad = dispatch("springdale")
    Contact.objects.create(
        department=cad.department, name="ARKANSAS STATE POLICE", addresses=["troop@example.org"], roles=[]
    )
    with django_capture_on_commit_callbacks(execute=True):
        cad.open("1", "Vehicle Fire", zones=["I-540"])
        cad.step("1", "alarms", alarm=2)
    assert [message.to for message in mail.outbox] == [["troop@example.org"]]
    [notification] = cad.get("notifications/?cad_id=1")["results"]
    for officer in ("Trooper 1", "Trooper 2"):
        done = cad.ok("post", f"notifications/{notification['id']}/acknowledge/", {"officer": officer})
        assert done["officer"] == "Trooper 1"
    assert cad.get("notifications/?waiting=true")["count"] == 0
