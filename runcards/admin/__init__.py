"""The pages on which a revision is read and a draft is edited."""

from runcards.admin import (
    calls,
    compare,
    findings,
    places,
    review,
    revisions,
    rules,
    scenarios,
    settings,
    standards,
    terms,
    update,
)  # noqa: F401
