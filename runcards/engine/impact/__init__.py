"""What changes on the street between two revisions."""

from runcards.engine.impact.comparing import Impact, impact
from runcards.engine.impact.lines import ImpactLine
from runcards.engine.impact.outcomes import AlarmChange, CardSummary
from runcards.engine.impact.remarks import Remark
from runcards.engine.impact.scopes import CallDetails, Scope

__all__ = ["AlarmChange", "CallDetails", "CardSummary", "Impact", "ImpactLine", "Remark", "Scope", "impact"]
