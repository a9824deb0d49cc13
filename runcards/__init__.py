"""What did the chief sign? Revisions, their rows and their snapshots."""

from common import forwarding

forwarding.install()
