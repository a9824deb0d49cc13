"""Departments, stations, accounts and API keys, and the bases that scope and audit every other app's records."""

from common import forwarding

forwarding.install()
