"""What a source of the trail provides, and how an app adds one."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.urls import reverse

from departments.accounts.people import ADMINISTRATORS
from departments.models import Department
from departments.trail.related import RelatedRows

if TYPE_CHECKING:
    from departments.admin.base.changes import Difference

registered_logs: list["Log"] = []
folded_reasons: set[str] = set()


@dataclass(frozen=True, kw_only=True)
class Entry:
    log: "Log"
    number: int
    at: datetime
    actor: str
    action: str
    record: str
    # What the record belongs to, if not straight to the department: "Revision 2".
    part_of: str = ""
    reason: str = ""
    changes: Sequence["Difference"] = ()
    url: str = ""

    @property
    def id(self) -> str:
        return f"{self.log.kind}.{self.number}"


class Log(ABC):
    """A table of things that people did."""

    kind: str
    name: str
    # Whoever may view this model in the admin may read the log.
    about: Any
    # The lookups of a row's time and of its actor's name.
    at_field: str
    actor_field: str

    @abstractmethod
    def rows(self, department: Department) -> QuerySet[Any]: ...

    @abstractmethod
    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        """Put some of `rows` into words, in as many queries for many as for one."""

    def copies(self) -> Q:
        """The rows that are shown only when asked for."""
        return Q()


def register_log(log: Log) -> None:
    """Call it from the app's admin module. History tables need no call."""
    registered_logs.append(log)


def fold_additions(reason: str) -> None:
    """Rows added to an owner for this reason come in hundreds, so the trail shows them only when asked."""
    folded_reasons.add(reason)


def view_roles(model: Any) -> Collection[str]:
    """Those of the model's own page, or of the pages that it is an inline of, or of the row that owns it."""
    pages: Any = admin.site._registry
    if model in pages:
        return pages[model].view_roles
    inlines = [(page, inline) for page in pages.values() for inline in page.inlines if inline.model is model]
    if inlines:
        return {role for page, inline in inlines for role in page.view_roles if role in inline.view_roles}
    owner, _, further = model.department_path.partition("__")
    return view_roles(model._meta.get_field(owner).related_model) if further else ADMINISTRATORS


def page_url(row: Any) -> str:
    """Empty for a row that is gone, or that has no page of its own."""
    if row is None or row._state.adding or not admin.site.is_registered(type(row)):
        return ""
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])
