"""Dispatch: what to send to a call, and the record of each incident."""

from common import forwarding

forwarding.install()
