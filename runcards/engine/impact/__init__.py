"""What changes on the street between two revisions.

`comparing` is the entry point. `pairing` matches the two revisions' names, and `space` turns them into the variables of
`logic`. For each call type, `inputs` lists what its cards depend on and `search` finds the calls whose cards differ.
`lines`, `describing`, `scopes`, `outcomes` and `reductions` put those into words. `labels`, `alarm_labels`, `rankings`
and `other_changes` report every change that is not to a card. `geography/` compares the two on the ground.
"""

from runcards.engine.impact.comparing import Impact, impact
from runcards.engine.impact.lines import ImpactLine
from runcards.engine.impact.outcomes import AlarmChange, CardSummary
from runcards.engine.impact.remarks import Remark
from runcards.engine.impact.scopes import CallDetails, Scope

__all__ = ["AlarmChange", "CallDetails", "CardSummary", "Impact", "ImpactLine", "Remark", "Scope", "impact"]
