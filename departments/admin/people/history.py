"""An account's history. Django's user table keeps none, so edits go in the admin's log, beside its `AccountEvent`s."""

import json
from dataclasses import dataclass
from datetime import datetime
from functools import reduce
from operator import or_
from typing import Any

from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone

from common.text import format_time
from departments.admin.base.forms import reason_given
from departments.models import Membership
from departments.roles import ADMINISTRATORS
from departments.site.scope import departments_of
from departments.trail.accounts import AccountEventLog, difference_of, listed_events
from departments.trail.differences import Difference, HistoryChange, Narrator


@dataclass(frozen=True)
class LoggedRecord:
    """An admin log entry or account event, with the attribute names of a history record."""

    history_date: datetime
    history_actor: str
    history_change_reason: str | None


def log_account_change(request: Any, person: User, differences: list[Difference]) -> None:
    """Write an edit of an account to the admin's log, with its values and reason."""
    message = json.dumps(
        {"differences": [vars(difference) for difference in differences], "reason": reason_given(request)}
    )
    LogEntry.objects.log_actions(request.user.pk, [person], CHANGE, message)


def account_changes(request: Any, person: User) -> list[HistoryChange]:
    """Return the changes to an account and its roles, newest first.

    What was done in or by a department that the user does not administer is left out.
    """
    departments = departments_of(request, ADMINISTRATORS)
    roles = Membership.history.filter(department__in=departments)
    changes = [
        change
        for department in departments
        for change in Narrator(department).changes(roles.filter(user=person, department=department), ["user"])
    ]
    entries = LogEntry.objects.filter(content_type__app_label="auth", object_id=str(person.pk), action_flag=CHANGE)
    if not request.user.is_superuser:
        entries = entries.filter(Q(user__in=roles.values("user")) | Q(user__is_superuser=True))
    for entry in entries.select_related("user"):
        message = json.loads(entry.change_message)
        record = LoggedRecord(entry.action_time, entry.user.username, message["reason"])
        changes.append(_account_change(record, [Difference(**stored) for stored in message["differences"]]))
    events = listed_events().filter(account=person)
    if not request.user.is_superuser:
        own = [AccountEventLog().rows(department).values("pk") for department in departments]
        events = events.filter(reduce(or_, (Q(pk__in=rows) for rows in own)))
    for event in events:
        changes.append(_account_change(LoggedRecord(event.at, event.actor, None), [difference_of(event)]))
    return sorted(changes, key=lambda change: change.record.history_date, reverse=True)


def _account_change(record: LoggedRecord, differences: list[Difference]) -> HistoryChange:
    when = format_time(record.history_date, timezone.get_current_timezone())
    return HistoryChange(record, "account", "changed", when, differences)
