"""The pages on which a revision is read and a draft is edited."""

from runcards.admin import (  # noqa: F401
    calls,
    compare,
    exports,
    findings,
    home,
    incident_rules,
    places,
    review,
    revisions,
    rules,
    scenarios,
    settings,
    standards,
    terms,
    trail,
    update,
)
