"""Telling those whom the policy names, and recording that they know."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.urls import reverse

from common.actors import Actor
from common.links import absolute_url
from departments.changes import changing
from departments.mail.messages import people_with, queue_mail
from departments.models import Department
from departments.roles import Role, require_role
from departments.site.scope import local_time
from incidents.dispatch.steps import DISPATCHERS, RequestDetails, note
from incidents.models import Contact, Incident, IncidentEvent, Notification
from runcards.engine.names import listed, name_key

ACKNOWLEDGERS = (*DISPATCHERS, Role.OFFICER)


def notify(
    *, department: Department, who: str, about: str, incident: Incident | None = None, now: datetime
) -> Notification:
    """Record a notification, and mail it if `who` is a contact. Call it inside the action's transaction."""
    return _save_and_mail(Notification(department=department, incident=incident, who=who, about=about, at=now))


def notify_as_answered(incident: Incident, answer: Mapping[str, Any], now: datetime) -> None:
    """Notify everyone in the answer's `notify` who has not yet been told about this incident."""
    for notice in answer["notify"]:
        who, about = notice["who"], notice["about"]
        told = incident.notifications.filter(from_answer=True).values_list("who", "about")
        # A riding rule speaks of one station, so each of its notices is news.
        if any(name_key(who) == name_key(other) and (notice["rule"] or about == said) for other, said in told):
            continue
        department = incident.department
        _save_and_mail(
            Notification(department=department, incident=incident, who=who, about=about, at=now, from_answer=True)
        )


def acknowledge(*, notification: Notification, officer: str = "", actor: Actor, now: datetime) -> bool:
    """Record who acknowledged a notification. Return False if someone had already, and change nothing."""
    require_role(actor, notification.department, ACKNOWLEDGERS, "acknowledge a notification")
    with changing(notification.department, actor):
        notification.refresh_from_db()
        if notification.acknowledged_at:
            return False
        notification.acknowledged_at, notification.acknowledged_by, notification.officer = now, actor.name, officer
        notification.save()
        if notification.incident:
            text = f"The notification for {notification.who} was acknowledged."
            note(
                notification.incident,
                IncidentEvent.Kind.NOTIFIED,
                text,
                request_details=RequestDetails(officer=officer),
                now=now,
            )
        return True


def _save_and_mail(notification: Notification) -> Notification:
    department, who = notification.department, notification.who
    notification.save()
    mails = queue_mail(department, _addresses(department, who), *_subject_and_body(notification))
    if mailed_to := [mail.recipient for mail in mails if mail.due_at]:
        notification.mailed_to = mailed_to
        notification.save(update_fields=["mailed_to"])
    if notification.incident:
        how = f"Mailed to {listed(mailed_to)}." if mailed_to else "Not mailed: no email address is known."
        text = f"Notify {who}. {notification.about.rstrip('.')}. {how}"
        note(notification.incident, IncidentEvent.Kind.NOTIFIED, text, now=notification.at)
    return notification


def _addresses(department: Department, who: str) -> list[str]:
    addresses = []
    for contact in Contact.objects.filter(department=department):
        if name_key(contact.name) == name_key(who):
            addresses += [*contact.addresses, *people_with(department, contact.roles).values_list("email", flat=True)]
    return addresses


def _subject_and_body(notification: Notification) -> tuple[str, str]:
    department, incident = notification.department, notification.incident
    call = " at ".join(filter(None, [f"{incident}: {incident.call_type}", incident.address])) if incident else ""
    link = absolute_url(reverse("admin:incidents_notification_change", args=[notification.pk]))
    lines = [
        f"{department}'s response policy requires that {notification.who} be told.",
        notification.about,
        call,
        local_time(notification.at, department),
        f"With an account, you can acknowledge this at {link}",
    ]
    return f"{department}: {call or notification.about}", "\n\n".join(filter(None, lines))
