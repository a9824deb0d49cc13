"""The fleet: apparatus types, groups, equipment, units, and each unit's status and position."""

from common import forwarding

forwarding.install()
