"""The heading under which each code of finding is listed."""

from runcards.engine.document.rules import TIME_CONDITIONS

TITLES = {
    "alarm_levels": "Greater alarms that cannot be followed",
    "clashing_alias": "Names with two meanings",
    "conflicting_rules": "Rules that conflict",
    "crew_standard": "Crew standards that contradict themselves",
    "failing_scenario": "Scenarios that fail",
    "loop": "Entries that lead back to themselves",
    "no_assignment": "Missing assignments",
    "no_call_types": "No call types",
    "no_holidays": "Holidays that are not set",
    "repeated_entry": "Entries listed twice",
    "rule_without_effect": "Rules that do nothing",
    "unknown_name": "Names that the policy does not have",
    "unknown_resource": "Resources that the department does not have",
    "unreadable_assignment": "Assignments that cannot be read",
    "unreadable_boundary": "Boundaries that cannot be read",
    "unreadable_holidays": "Holidays that cannot be read",
    "unreadable_name": "Names that cannot be read",
    "unreadable_rule": "Rules that cannot be followed",
    **{
        f"unreadable_{condition.field}": f"{condition.field.replace('_', ' ').capitalize()} that cannot be read"
        for condition in TIME_CONDITIONS
    },
    "alarm_adds_nothing": "Alarms that add nothing",
    "alarm_needs_aid": "Greater alarms that need outside aid",
    "alarm_needs_crews": "Greater alarms that need more crews",
    "alarm_omits": "Upgrades that leave something out",
    "below_benchmark": "Head count below the benchmark",
    "crew_below_minimum": "Crews below the minimum",
    "duplicate_site": "Sites listed twice",
    "overlapping_zones": "Zones that overlap",
    "retired_unit": "Retired units",
    "rule_never_matches": "Rules that can never match",
    "rule_never_wins": "Rules that can never win",
    "second_run_elsewhere": "Second-run units at another station",
    "station_without_people": "Stations with no usual people",
    "tier_total": "Staffing tiers that do not add up",
    "too_many_cards": "Call types checked in part",
    "uncrewable_card": "Cards that the people on duty cannot crew",
    "unfillable_card": "Cards that the fleet cannot fill",
    "unknown_station": "Stations that do not exist",
    "unmatched_address": "Addresses that calls may not match",
    "unused_class": "Unused classes",
    "usually_below_minimum": "Usual staffing below the minimum",
}


def title_of(code: str) -> str:
    """Return the heading for a finding's code. A code that has none is put into words."""
    return TITLES.get(code) or code.replace("_", " ").capitalize()
