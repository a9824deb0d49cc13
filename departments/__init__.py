"""Who are we? Departments, stations, accounts and keys, and the bases that scope and audit everything else."""

from common import forwarding

forwarding.install()
