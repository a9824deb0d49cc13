"""Who is on duty: head counts, crew declarations, a chief's orders and the named roster."""

from common import forwarding

forwarding.install()
