"""Changes to accounts, which have no history table: edits in the admin's own log, and changes of access as events."""

import json
from typing import Any

from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import User
from django.db.models import CharField, Exists, F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Cast

from departments.models import AccountEvent, Department, Membership
from departments.trail.differences import Difference
from departments.trail.logs import Entry, Log
from departments.trail.related import RelatedRows

Kind = AccountEvent.Kind
LABELS: dict[str, str] = {
    Kind.ADDED: "Account",
    Kind.CONFIRMED: "Account",
    Kind.AUTHENTICATOR_SET_UP: "Authenticator",
    Kind.AUTHENTICATOR_REMOVED: "Authenticator",
}


class AccountLog(Log):
    """The log of edits to accounts, read from Django's admin log."""

    kind = "auth.user"
    name = "account"
    about = User
    at_field = "action_time"
    actor_field = "user__username"

    def rows(self, department: Department) -> QuerySet[Any]:
        edits = LogEntry.objects.filter(content_type__app_label="auth", content_type__model="user", action_flag=CHANGE)
        return _rows_while_in(department, edits, Cast("user_id", CharField()), "object_id", self.at_field)

    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        return [self._entry(row, json.loads(row.change_message)) for row in rows.select_related("user")]

    def _entry(self, row: LogEntry, message: dict[str, Any]) -> Entry:
        return Entry(
            log=self,
            number=row.pk,
            at=row.action_time,
            actor=row.user.username,
            action="changed",
            record=row.object_repr,
            reason=message["reason"] or "",
            changes=[Difference(**stored) for stored in message["differences"]],
        )


class AccountEventLog(Log):
    """The log of changes in who can get into an account."""

    kind = "departments.accountevent"
    name = "account access"
    about = User
    at_field = "at"
    actor_field = "actor"

    def rows(self, department: Department) -> QuerySet[Any]:
        return _rows_while_in(department, listed_events(), F("user_id"), "account_id", self.at_field)

    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        return [
            Entry(
                log=self,
                number=event.pk,
                at=event.at,
                actor=event.actor,
                action="added" if event.kind == Kind.ADDED else "updated",
                record=event.account.username,
                changes=[difference_of(event)],
            )
            for event in rows.select_related("account")
        ]


def listed_events() -> QuerySet[AccountEvent]:
    """Return the account events that the admin's log does not already cover."""
    return AccountEvent.objects.exclude(kind__in=(Kind.CARRIED_OVER, Kind.ADDRESS_CHANGED))


def difference_of(event: AccountEvent) -> Difference:
    """Return an account event as a change to one field, such as the password."""
    return Difference(LABELS.get(event.kind, "Password"), "", f"{event.get_kind_display()} {event.detail}".strip())


def _rows_while_in(
    department: Department, rows: QuerySet[Any], member: Any, account_field: str, at_field: str
) -> QuerySet[Any]:
    """Return the rows dated while their account held a role in the department, or had last held one there.

    `member` is the expression for a role's user id, in the same type as the rows' `account_field`.
    """
    role_history = Membership.history.alias(account=member).filter(
        account=OuterRef(account_field), history_date__lte=OuterRef(at_field)
    )
    removed = Membership.history.filter(
        id=OuterRef("id"), history_type="-", history_date__lte=OuterRef(OuterRef(at_field))
    )
    held = role_history.filter(~Exists(removed), department=department)
    elsewhere = role_history.filter(~Exists(removed)).exclude(department=department)
    last = Subquery(role_history.order_by("-history_id").values("department_id")[:1])
    return rows.alias(last=last).filter(Exists(held) | Q(~Exists(elsewhere), last=department.pk))
