"""What a source of the trail provides, and how an app adds one."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.urls import reverse

from departments.models import Department
from departments.roles import ADMINISTRATORS
from departments.trail.differences import Difference
from departments.trail.related import RelatedRows

registered_logs: list["Log"] = []
folded_reasons: set[str] = set()


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One line of the audit trail. `number` is the primary key of its row in its log."""

    log: "Log"
    number: int
    at: datetime
    actor: str
    action: str
    record: str
    # What the record belongs to, if not straight to the department: "Revision 2".
    part_of: str = ""
    reason: str = ""
    changes: Sequence[Difference] = ()
    url: str = ""

    @property
    def id(self) -> str:
        return f"{self.log.kind}.{self.number}"


class Log(ABC):
    """One source of the audit trail: a table of things that people did."""

    kind: str
    name: str
    # Whoever may view this model in the admin may read the log.
    about: Any
    # The lookups of a row's time and of its actor's name.
    at_field: str
    actor_field: str

    @abstractmethod
    def rows(self, department: Department) -> QuerySet[Any]:
        """Return all of the log's rows for the department."""

    @abstractmethod
    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        """Return an entry for each of these rows, in a constant number of queries."""

    def copies(self) -> Q:
        """Return the condition for copied rows, which are shown only when asked for."""
        return Q()


def register_log(log: Log) -> None:
    """Add a log to the trail. Call it from the app's admin module. History tables need no call."""
    registered_logs.append(log)


def fold_additions(reason: str) -> None:
    """Hide rows added for this reason unless copies are asked for. A new draft, for one, copies hundreds."""
    folded_reasons.add(reason)


def view_roles(model: Any) -> Collection[str]:
    """Return the roles that may view a model in the admin.

    They are those of its own page, or else of the pages that it is an inline of, or else of its owner. With none of
    those, only administrators may.
    """
    pages: Any = admin.site._registry
    if model in pages:
        return pages[model].view_roles
    inlines = [(page, inline) for page in pages.values() for inline in page.inlines if inline.model is model]
    if inlines:
        return {role for page, inline in inlines for role in page.view_roles if role in inline.view_roles}
    owner, _, further = model.department_path.partition("__")
    return view_roles(model._meta.get_field(owner).related_model) if further else ADMINISTRATORS


def page_url(row: Any) -> str:
    """Return the URL of a row's admin page, or "" if the row is gone or has no page of its own."""
    if row is None or row._state.adding or not admin.site.is_registered(type(row)):
        return ""
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])
