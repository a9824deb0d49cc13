"""Changes to accounts, which have no history table and are kept in the admin's own log."""

import json
from typing import Any

from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import User
from django.db.models import CharField, Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Cast

from departments.admin.audit import Difference
from departments.models import Department, Membership
from departments.trail.logs import Entry, Log
from departments.trail.related import RelatedRows


class AccountLog(Log):
    kind, name, about = "auth.user", "account", User
    at_field, actor_field = "action_time", "user__username"

    def rows(self, department: Department) -> QuerySet[Any]:
        """What was done while the account held a role here, or had last held one here."""
        so_far = Membership.history.alias(account=Cast("user_id", CharField())).filter(
            account=OuterRef("object_id"), history_date__lte=OuterRef("action_time")
        )
        removed = Membership.history.filter(
            id=OuterRef("id"), history_type="-", history_date__lte=OuterRef(OuterRef("action_time"))
        )
        held = so_far.filter(~Exists(removed), department=department)
        elsewhere = so_far.filter(~Exists(removed)).exclude(department=department)
        last = Subquery(so_far.order_by("-history_id").values("department_id")[:1])
        edits = LogEntry.objects.filter(content_type__app_label="auth", content_type__model="user", action_flag=CHANGE)
        return edits.alias(last=last).filter(Exists(held) | Q(~Exists(elsewhere), last=department.pk))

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
            changes=[Difference(**each) for each in message["differences"]],
        )
