"""Records that come from somewhere else, and follow their source in whatever nobody has edited."""

import re
from collections.abc import Mapping, Sequence
from hashlib import sha256
from typing import TypeVar

from django.db import models
from django.utils import timezone
from simple_history.utils import bulk_create_with_history

from assessments.accounts.models import User
from assessments.maps.fields import to_wkt
from assessments.records.models import ProjectRecord

Supplied = Mapping[str, object]
SOURCE_FIELDS = ("source", "source_date")

_PLACEHOLDER = re.compile(r"((Building|Receiver|Street) \S*\d+)?")
_LONGEST_KEPT = 40
_AT_A_TIME = 500


def is_placeholder(name: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(name))


class Sourced(ProjectRecord):
    source = models.CharField(max_length=200, blank=True, editable=False)
    source_id = models.CharField(max_length=80, blank=True, editable=False)
    source_date = models.DateField("fetched on", null=True, blank=True, editable=False)
    as_supplied = models.JSONField(default=dict, blank=True, editable=False)
    """Each field as the source last gave it. One that now differs has been edited."""

    worked_out = ("source_id", "as_supplied")

    class Meta:
        abstract = True

    def is_edited(self, field: str) -> bool:
        """A field that was never supplied counts as edited once it holds something of its own."""
        value = getattr(self, field)
        if field in self.as_supplied:
            return _mark(value) != self.as_supplied[field]
        if field in ("name", "label"):
            return not is_placeholder(value)
        return value not in (None, "", getattr(self._meta.get_field(field), "default", None))

    def follow(self, supplied: Supplied) -> bool:
        """Take the source's values, but for edited fields. True if any changed."""
        values = {field: to_wkt(value) for field, value in supplied.items()}
        changed = [field for field, value in values.items() if getattr(self, field) != value]
        taken = [field for field in changed if self._state.adding or not self.is_edited(field)]
        for field in taken:
            setattr(self, field, values[field])
        self.as_supplied = self.as_supplied | {field: _mark(value) for field, value in values.items()}
        return bool(taken)


Saved = TypeVar("Saved", bound=ProjectRecord)


def create_all(records: Sequence[Saved], user: User | None) -> None:
    if records:
        bulk_create_with_history(records, type(records[0]), batch_size=_AT_A_TIME, default_user=user)


def update_all(records: Sequence[Saved], user: User | None, *, affects_results: bool = True) -> None:
    """Save whole records with their history. Results watch `updated_at`, so bookkeeping leaves it alone."""
    if not records:
        return
    model = type(records[0])
    unwritten = {"id", "created_at"} if affects_results else {"id", "created_at", "updated_at"}
    fields = [field.name for field in model._meta.fields if field.name not in unwritten]
    for record in records:
        record.version, record.updated_at = record.version + 1, timezone.now()
    # An upsert, because bulk_update spends most of its time building a CASE for each row and field.
    model._base_manager.bulk_create(
        records, _AT_A_TIME, update_conflicts=True, update_fields=fields, unique_fields=["id"]
    )
    model.history.bulk_history_create(records, _AT_A_TIME, update=True, default_user=user)


def _mark(value: object) -> object:
    """Long text, such as an outline, is remembered by its hash."""
    is_long = isinstance(value, str) and len(value) > _LONGEST_KEPT
    return sha256(str(value).encode()).hexdigest()[:16] if is_long else value
