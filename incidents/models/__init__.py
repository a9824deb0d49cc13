from incidents.models.decision import Decision, SharedInput
from incidents.models.incident import Commitment, Incident, IncidentEvent

__all__ = ["Commitment", "Decision", "Incident", "IncidentEvent", "SharedInput"]
