"""A record's history as before-and-after changes in plain words."""

from dataclasses import dataclass
from datetime import datetime
from os.path import commonprefix

from django.db import models
from django.utils.text import Truncator, capfirst

from assessments.records.columns import as_text
from assessments.records.models import Record

_BOOKKEEPING = {"id", "project", "version", "created_at", "updated_at"}
_LONGEST_SHOWN = 600
_LEAD_IN = 80


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Revision:
    at: datetime
    by: str
    created: bool
    changes: list[Change]


def revisions(record: Record) -> list[Revision]:
    """Newest first."""
    states = list(record.history.select_related("history_user").order_by("-history_id"))
    return [
        Revision(
            at=state.history_date,
            by=str(state.history_user or "Roadnoise"),
            created=earlier is None,
            changes=_changes(record, earlier, state) if earlier else [],
        )
        for state, earlier in zip(states, [*states[1:], None], strict=False)
    ]


def changes_since(record: Record, version: int) -> list[Change]:
    states = record.history.order_by("history_id")
    earlier = states.filter(version=version).last()
    return _changes(record, earlier, states.last()) if earlier else []


def _changes(record: Record, earlier: models.Model, later: models.Model) -> list[Change]:
    return [
        Change(capfirst(str(field.verbose_name)), *_shortened(_shown(field, earlier), _shown(field, later)))
        for field in record._meta.concrete_fields
        if field.name not in {*_BOOKKEEPING, *record.worked_out}
        and getattr(earlier, field.attname, None) != getattr(later, field.attname, None)
    ]


def _shown(field: "models.Field[object, object]", state: models.Model) -> str:
    value = getattr(state, field.attname)
    if value is not None and field.is_relation:
        value = field.remote_field.model._base_manager.filter(pk=value).first()  # type: ignore[union-attr]
    elif field.choices and not isinstance(value, list | dict):
        value = dict(field.flatchoices).get(value, value)
    elif isinstance(value, bytes | memoryview):
        value = f"({len(value):,} bytes of data)"
    return as_text(value)


def _shortened(*texts: str) -> list[str]:
    """Long texts from just before where they first differ, so that cutting them never hides the change."""
    is_long = max(map(len, texts)) > _LONGEST_SHOWN
    start = max(0, len(commonprefix(texts)) - _LEAD_IN) if is_long else 0  # noqa: RUF071
    return [Truncator(f"…{text[start:]}" if start else text).chars(_LONGEST_SHOWN) for text in texts]
