"""The rows that a page of the trail mentions, fetched a table at a time."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from django.db.models import Max, TextField

from departments.models import Department


class RelatedRows:
    """A cache of the rows that one page of the trail mentions."""

    def __init__(self, department: Department) -> None:
        self.department = department
        self._known: dict[Any, dict[Any, Any]] = defaultdict(dict, {Department: {department.pk: department}})

    def get(self, model: Any, keys: Iterable[Any]) -> dict[Any, Any]:
        """Return the rows with these keys, by key, each able to name itself without a query.

        A deleted row is as it last stood, or is left out if it has no history.
        """
        known = self._known[model]
        wanted = set(keys) - {None}
        if missing := wanted - known.keys():
            long_texts = [field.name for field in model._meta.fields if isinstance(field, TextField)]
            found = model._default_manager.defer(*long_texts).in_bulk(missing)
            found |= _last_versions(model, missing - found.keys())
            known |= dict.fromkeys(missing) | found
            # Optional links can form chains, such as each revision's base, so they are not followed.
            self.link(found.values(), [field for field in model._meta.fields if not field.null])
        return {key: known[key] for key in wanted if known[key]}

    def link(self, rows: Collection[Any], fields: Iterable[Any]) -> list[Any]:
        """Fetch the rows that these fields point to, cache them on `rows`, and return them."""
        linked: list[Any] = []
        for field in (field for field in fields if field.is_relation):
            targets = self.get(field.related_model, (getattr(row, field.attname) for row in rows))
            linked += targets.values()
            for row in rows:
                field.set_cached_value(row, targets.get(getattr(row, field.attname)))
        return linked


def as_it_stood(record: Any) -> Any:
    """Return an unsaved instance with a history record's values.

    `record.instance` would query the live row for the fields that are kept out of history.
    """
    return record.instance_type(**{field.attname: getattr(record, field.attname) for field in record.tracked_fields})


def _last_versions(model: Any, keys: Collection[Any]) -> dict[Any, Any]:
    """Return each deleted row as it last stood, by key."""
    if not (keys and hasattr(model, "history")):
        return {}
    key = model._meta.pk.attname
    last = model.history.filter(**{f"{key}__in": keys}).order_by().values(key).annotate(last=Max("history_id"))
    return {getattr(record, key): as_it_stood(record) for record in model.history.filter(pk__in=last.values("last"))}
