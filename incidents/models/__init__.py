"""Incidents, their decisions, modes, closures, notifications, webhooks, CAD history and plans."""

from incidents.models.closure import StreetClosure
from incidents.models.decision import Decision, SharedInput
from incidents.models.fill_in import FillIn
from incidents.models.history import CadExport, PastIncident, Study, Verdict
from incidents.models.incident import Commitment, Incident, IncidentEvent
from incidents.models.mode import ModePeriod
from incidents.models.notification import Contact, Notification
from incidents.models.plan import Plan
from incidents.models.webhook import Delivery, Webhook

__all__ = [
    "CadExport",
    "Commitment",
    "Contact",
    "Decision",
    "Delivery",
    "FillIn",
    "Incident",
    "IncidentEvent",
    "ModePeriod",
    "Notification",
    "PastIncident",
    "Plan",
    "SharedInput",
    "StreetClosure",
    "Study",
    "Verdict",
    "Webhook",
]
