"""The pages on which a revision is read and a draft is edited."""

from runcards.admin import calls, findings, places, review, revisions, rules, settings, terms  # noqa: F401
