"""Requests and an answer for the docs page. Their names are those of the first example department."""

from drf_spectacular.utils import OpenApiExample

HIGH_RISE = {"call_type": "Building Fire", "address": "3300 S Market St"}
SECOND_ALARM = {"call_type": "House Fire", "latitude": 36.332, "longitude": -94.118, "alarm": 2, "modes": ["storm"]}
CAD_TIMES = {
    "call_type": "Business Alarm",
    "at": "2026-03-02T10:00:00",
    "units": [{"unit": "E2", "eta_seconds": 120}, {"unit": "L1", "eta_seconds": 260}],
}
ANSWER = {
    "revision": {"number": 1, "sha256": "0123456789abcdef" * 4},
    "call_type": "Business Alarm",
    "alarm": 1,
    "alarm_name": None,
    "response_type": "emergency",
    "assignment": "1 fire company",
    "no_units": None,
    "requirements": [{"resource": "FC", "count": 1, "optional": False}],
    "location": None,
    "units": [
        {
            "unit": "E2",
            "fills": "FC",
            "due": 1,
            "role": None,
            "response_type": "emergency",
            "crew": 3,
            "ems_only": False,
            "eta_seconds": 120,
            "ranked_by": "cad",
            "travel": None,
            "substitute_for": None,
            "agency": None,
            "carries": [],
            "reason": "1st due fire company; 2 min 0 s away, ranked by CAD's arrival time.",
        }
    ],
    "move_ups": [],
    "head_count": 3,
    "unknown_crews": [],
    "shortfalls": [],
    "skipped": [],
    "surplus": [],
    "notify": [],
    "notes": [],
    "understood": {"sites": [], "site_tags": [], "zones": [], "occupancies": [], "conditions": [], "modes": []},
    "trace": [{"rule": None, "applied": True, "text": "Business Alarm: Class H (1 fire company)"}],
    "warnings": [],
    "warning_codes": [],
}

RESOLVE_EXAMPLES = [
    OpenApiExample("A fire at a high-rise", HIGH_RISE, request_only=True),
    OpenApiExample("A second alarm", SECOND_ALARM, request_only=True),
    OpenApiExample("With CAD's own times", CAD_TIMES, request_only=True),
    OpenApiExample("With CAD's own times", ANSWER, response_only=True),
]
