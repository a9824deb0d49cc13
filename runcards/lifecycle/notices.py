"""Who is told of each step."""

from runcards.models import RevisionEvent


def announce(event: RevisionEvent) -> None:
    pass
