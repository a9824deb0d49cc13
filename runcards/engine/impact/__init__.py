"""What changes on the street between two revisions."""

from runcards.engine.impact.comparing import Impact, impact
from runcards.engine.impact.conditions import Condition, Situation
from runcards.engine.impact.lines import Line
from runcards.engine.impact.outcomes import Change, Outcome
from runcards.engine.impact.remarks import Remark

__all__ = ["Change", "Condition", "Impact", "Line", "Outcome", "Remark", "Situation", "impact"]
