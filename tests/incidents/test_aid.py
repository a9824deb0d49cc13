"""Springdale's cards name the outside engine ROGERS. Here Rogers shares E8 as that unit."""

import json

import pytest

from apparatus.models import BorrowedUnit, SharedUnit, Unit
from incidents.record.verifying import verify
from tests.support.admin import errors, signed_in, submit, url
from tests.support.incidents.cad import crews, in_order, lend, sent, why_skipped


@pytest.fixture
def both(dispatch):
    lender, borrower = dispatch("rogers"), dispatch("springdale")
    lend(lender.department, "E8", borrower.department, "ROGERS")
    borrower.open("S1", "Dumpster Fire")
    return lender, borrower


def ask_for_it(borrower):
    return borrower.step("S1", "requests", request="ROGERS", units=in_order("ROGERS"))


def test_a_borrowed_unit_is_committed_for_both_and_neither_sees_the_others_incident(both):
    lender, borrower = both
    assert crews(ask_for_it(borrower)) == {"ROGERS": 3}
    assert lender.status("E8") == borrower.status("ROGERS") == "dispatched"
    answer = lender.resolve("Car Fire", units=in_order("E8", "E7"))
    assert why_skipped(answer, "E8") == f"Giving aid to {borrower.department}."
    borrower.report("ROGERS", "on_scene", cad_id="S1")
    assert lender.status("E8") == "on_scene"
    assert "S1" not in json.dumps(
        [answer, lender.get("incidents/"), *Unit.objects.get(code="E8").status_reports.values_list("cad_id")]
    )
    borrower.close("S1")
    assert lender.status("E8") == borrower.status("ROGERS") == "available"
    assert verify(borrower.department).faults == []


def test_a_unit_on_the_lenders_call_is_skipped_and_the_borrower_cannot_free_it(both):
    lender, borrower = both
    lender.open("R77", "Car Fire", units=in_order("E8"))
    answer = ask_for_it(borrower)
    assert why_skipped(answer, "ROGERS") == f"On a call for {lender.department}."
    receipt = borrower.report("ROGERS", "available")
    assert receipt["status_outcome"] == "ignored"
    assert lender.on("R77") == {"E8"}
    decision = borrower.get(f"decisions/{answer['decision']}/")
    assert not {"R77", "E8"} & set(json.dumps([answer, receipt, decision]).split('"'))


def test_a_retry_of_the_report_that_gave_it_back_names_its_replacement_again(both):
    _, borrower = both
    borrower.open("S2", "Vehicle Fire", zones=["I-540 78-81"])
    first, again = (borrower.report("ROGERS", "out_of_service", cad_id="S2") for _ in range(2))
    assert len(sent(first["sent"][0])) == 1
    assert again["status_outcome"] == "repeated"
    assert [sent(each) for each in again["sent"]] == [sent(first["sent"][0])]


def test_the_lenders_report_replaces_it_on_the_borrowers_incident(both):
    lender, borrower = both
    ask_for_it(borrower)
    assert lender.report("E8", "out_of_service")["sent"] == []
    assert "ROGERS" not in borrower.on("S1")
    assert borrower.get("incidents/S1/")["timeline"][-1]["kind"] == "replaced"
    assert "API key" not in borrower.get("incidents/S1/")["timeline"][-1]["by"]


def test_the_lender_decides_and_can_stop_sharing(both):
    _, borrower = both
    SharedUnit.objects.get().delete()
    assert "No longer shared" in why_skipped(ask_for_it(borrower), "ROGERS")


def test_borrowing_never_overdraws_the_lenders_station(dispatch):
    lender, borrower = dispatch("county"), dispatch("springdale")
    lend(lender.department, "E372", borrower.department, "ROGERS")
    lend(lender.department, "E373", borrower.department, "JOHNSON")
    borrower.open("S1", "Dumpster Fire")
    answer = borrower.step("S1", "requests", request="ROGERS & JOHNSON", units=in_order("ROGERS", "JOHNSON"))
    assert len(sent(answer)) == 1
    assert lender.resolve("BLS Call", units=in_order("A37"))["units"] == []


def test_each_side_sets_up_its_half_and_is_offered_only_what_is_shared(example, member):
    rogers, springdale = example("rogers"), example("springdale")
    lender, borrower = (signed_in(member(each, "administrator")) for each in (rogers, springdale))
    engine, outside = rogers.unit_set.get(code="E8"), springdale.unit_set.get(code="ROGERS")
    assert "nowhere" in errors(submit(lender, url(SharedUnit, "add"), unit=engine.pk, shared_with="nowhere"))
    submit(lender, url(SharedUnit, "add"), unit=engine.pk, shared_with="springdale")
    assert "valid choice" in errors(submit(borrower, url(BorrowedUnit, "add"), unit=outside.pk, offer="rogers E7"))
    submit(borrower, url(BorrowedUnit, "add"), unit=outside.pk, offer="rogers E8")
    assert str(BorrowedUnit.objects.get()) == "ROGERS is E8 of rogers"
