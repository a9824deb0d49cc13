"""The fields of a department file that are mappings."""

import re

import pytest

from runcards.department_file import DepartmentFileError, read_department_file
from runcards.department_file.writing import write_department_file
from tests.support.department_files import small_file

POLICY = """
  settings: {holidays: [NO, Dec 24]}
  stations: [{station: 02, turnout_by_hours: {Mon-Fri 06:00-18:00: 420, "Sat, Sun": 300}}]
  agencies: [{agency: 12, turnout_seconds: 240, turnout_by_hours: {22:00-06:00: 360}}]
  zones: [{name: 10, ranking: Running Order, running_order: {E: [0101, 102], 7: [E1]}}]
  rules: [{add: 1E, unless: {zones: [10], dates: holidays, only_response: Emergency}}]
"""


def read(policy):
    return read_department_file(small_file("elm") + policy)


def test_numbers_stay_as_they_are_written_and_all_of_it_reads_back():
    file = read(POLICY)
    policy = file.policy
    assert policy.settings.holidays == "NO, Dec 24"
    assert policy.stations[0].turnout_by_hours == {"Mon-Fri 06:00-18:00": 420, "Sat, Sun": 300}
    assert (policy.stations[0].station, policy.agencies[0].agency) == ("02", "12")
    assert policy.zones[0].running_order == {"E": ("0101", "102"), "7": ("E1",)}
    assert policy.rules[0].unless == {"zones": ("10",), "dates": "holidays", "only_response": "emergency"}
    assert read_department_file(write_department_file(file)) == file


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("rules: [{unless: {zones: North}}]", "rules › 1 › unless › zones: This should be a list"),
        ("rules: [{unless: {date: Jul 4}}]", "unless › date: There is no such field. Did you mean “dates”?"),
        ("rules: [{unless: {dates: holidays, Dec 24}}]", "Text with a comma in it needs quotes."),
        ("rules: [{unless: {hours: {a: b}}}]", "unless › hours: This should be text."),
        ("rules: [{unless: [sprinklered]}]", "rules › 1 › unless: This should be names, each with a colon"),
        ("zones: [{name: A, running_order: [E1]}]", "zones › A › running_order: This should be names"),
        ("zones: [{name: A, running_order: {E: E1}}]", "running_order › E: This should be a list"),
        (
            "stations: [{station: 1, turnout_by_hours: {Sat: 7 min}}]",
            "turnout_by_hours › Sat: This should be a whole number",
        ),
        ("stations: [{station: 1, turnout_by_hours: {Sat, Sun: 300}}]", "Sat: It has no value."),
    ],
)
def test_a_fault_is_named_where_it_is(line, problem):
    with pytest.raises(DepartmentFileError, match=re.escape(problem)):
        read(f"  {line}\n")
