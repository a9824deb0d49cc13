"""What is wrong with a policy. An error blocks submission; a warning is for the signers to weigh."""

from runcards.engine.checks.fleet import Inventory
from runcards.engine.checks.run import check_document, check_policy, find_conflicts

__all__ = ["Inventory", "check_document", "check_policy", "find_conflicts"]
