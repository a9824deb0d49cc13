from incidents.models.decision import Decision, SharedInput
from incidents.models.incident import Commitment, Incident, IncidentEvent
from incidents.models.notification import Contact, Notification

__all__ = ["Commitment", "Contact", "Decision", "Incident", "IncidentEvent", "Notification", "SharedInput"]
