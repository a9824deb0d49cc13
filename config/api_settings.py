"""Django REST framework and its schema. A view that sets nothing is closed to all but its department's keys."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["departments.api.access.BearerKey"],
    "DEFAULT_PERMISSION_CLASSES": ["departments.api.access.OwnDepartment"],
    "DEFAULT_PARSER_CLASSES": ["common.api.parsing.StrictJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "common.api.paging.Pages",
    "DEFAULT_SCHEMA_CLASS": "departments.api.schema.RouteSchema",
    "EXCEPTION_HANDLER": "common.api.errors.handle_exception",
    "UNAUTHENTICATED_USER": None,
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Runcards API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Ask what to send to a call, report units' statuses and positions, and read the fleet and the signed policy."
        "\n\nTo try a route, press **Authorize** and paste an API key. "
        "A time with no offset is the department's local time."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "TAGS": [
        {"name": "Dispatch", "description": "What to send, and what each unit is doing."},
        {"name": "Incidents", "description": "From the first alarm to the close, and the record of each decision."},
        {"name": "Fleet", "description": "Stations and units, as they are now."},
        {"name": "Staffing", "description": "Who is on duty, and which units they can crew."},
        {"name": "Policy", "description": "What the chief signed. Drafts are never served."},
        {"name": "Roster", "description": "Members, what they ride, and when they are away."},
        {"name": "Server"},
    ],
    "ENUM_NAME_OVERRIDES": {
        "StatusEnum": "apparatus.models.Status",
        "ReportedStatusEnum": "apparatus.models.status.REPORTED_STATUSES",
        "OrderKindEnum": "staffing.models.UnitOrder.Kind",
        "LeaveKindEnum": "staffing.models.Leave.Kind",
        "ResponseTypeEnum": "runcards.models.calls.RESPONSE_TYPES",
        "OutcomeEnum": "incidents.reports.unit_reports.ReportOutcome",
    },
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}
