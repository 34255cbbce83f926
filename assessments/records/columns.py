"""One definition of a table's columns, for its page and its spreadsheet."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from operator import attrgetter
from typing import Any, Generic

from django.db import models
from django.utils import formats, timezone
from django.utils.text import capfirst
from typing_extensions import TypeVar

from assessments.documents.spreadsheets import Sheet

Row = TypeVar("Row", contravariant=True, default=Any)


@dataclass(frozen=True)
class Column(Generic[Row]):
    heading: str
    value: Callable[[Row], object]
    numeric: bool = False
    tone: Callable[[Row], str] | None = None
    """Shows the value as a tag in this tone: good, warn, bad, info or "" for grey."""


def columns_of(model: type[models.Model], wanted: Iterable[Column | str]) -> list[Column]:
    """Columns as given, with a field's name standing for that field."""
    return [item if isinstance(item, Column) else _field_column(model, item) for item in wanted]


def _field_column(model: type[models.Model], name: str) -> Column:
    field = model._meta.get_field(name)
    if not isinstance(field, models.Field):
        raise TypeError(f"{name} is not a field of {model.__name__} itself.")
    heading = "Recorded" if name == "created_at" else capfirst(str(field.verbose_name))
    if field.many_to_many:
        return Column(heading, lambda row: ", ".join(map(str, getattr(row, name).all())))
    if field.choices:
        labels = dict(field.flatchoices)
        return Column(heading, lambda row: labels.get(getattr(row, name), getattr(row, name)))
    return Column(heading, attrgetter(name), numeric=isinstance(field, models.FloatField | models.IntegerField))


def as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime):
        return formats.date_format(timezone.localtime(value) if value.tzinfo else value, "DATETIME_FORMAT")
    if isinstance(value, date | time):
        return formats.localize(value)
    if isinstance(value, float):
        return f"{value:,.10g}"
    # Years stay plain.
    if isinstance(value, int) and abs(value) >= 10_000:
        return f"{value:,}"
    if isinstance(value, list | tuple):
        return ", ".join(map(as_text, value))
    return str(value)


@dataclass(frozen=True)
class Cell:
    column: Column
    text: str
    tone: str | None


def cells(columns: Sequence[Column[Row]], row: Row) -> list[Cell]:
    return [Cell(column, as_text(column.value(row)), column.tone(row) if column.tone else None) for column in columns]


def sheet(name: str, columns: Sequence[Column[Row]], rows: Iterable[Row]) -> Sheet:
    return Sheet(name, [column.heading for column in columns], ([c.value(row) for c in columns] for row in rows))
