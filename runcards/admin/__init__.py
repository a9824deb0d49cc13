"""The pages on which a revision is read and a draft is edited."""

# Each module registers its pages as it is imported.
# ruff: noqa: F401

from runcards.admin import consent, exports, home, map, review, revision_list, running_orders, trail
from runcards.admin.base import history
from runcards.admin.review import compare, findings, update
from runcards.admin.rows import calls, incident_rules, locations, rules, scenarios, settings, terms
from runcards.admin.staffing import standards
