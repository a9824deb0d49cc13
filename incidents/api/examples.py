"""Requests and an answer for the docs page. Their names are those of the first example department."""

from drf_spectacular.utils import OpenApiExample

HIGH_RISE = {"call_type": "Building Fire", "address": "3300 S Market St"}
SECOND_ALARM = {"call_type": "House Fire", "latitude": 36.332, "longitude": -94.118, "alarm": 2, "modes": ["storm"]}
CAD_TIMES = {
    "call_type": "Business Alarm",
    "at": "2026-03-02T10:00:00",
    "units": [{"unit": "E2", "eta_seconds": 120}, {"unit": "L1", "eta_seconds": 260}],
}

RESOLVE_EXAMPLES = [
    OpenApiExample("A fire at a high-rise", HIGH_RISE, request_only=True),
    OpenApiExample("A second alarm", SECOND_ALARM, request_only=True),
    OpenApiExample("With CAD's own times", CAD_TIMES, request_only=True),
]
