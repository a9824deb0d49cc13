"""What is wrong with a policy, and where to fix it."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Finding:
    """One error or warning about a policy."""

    severity: Severity
    code: str
    message: str
    # The entry to fix: a field of `Document`, and the entry's key in it.
    section: str = ""
    key: str = ""


class PolicyError(ValueError):
    """The policy cannot be run as written."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__("\n".join(finding.message for finding in self.findings))
