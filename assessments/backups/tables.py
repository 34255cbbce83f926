"""Any table as JSON lines, in a form that does not depend on the kind of database."""

import base64
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import IO, Any
from uuid import UUID

from django.db import connection, models, transaction
from django.utils.duration import duration_iso_string

ROWS_AT_A_TIME = 200


@contextmanager
def one_moment() -> Iterator[None]:
    """Every query inside sees the database as it was at one moment, while other people go on saving."""
    if connection.in_atomic_block:
        yield
        return
    transaction.set_autocommit(False)
    try:
        with connection.cursor() as cursor:
            sqlite = connection.vendor == "sqlite"
            cursor.execute("BEGIN DEFERRED" if sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield
    finally:
        transaction.rollback()
        transaction.set_autocommit(True)


def columns_of(model: type[models.Model]) -> list[models.Field]:
    return [field for field in model._meta.local_fields if field.concrete and not field.generated]


def read_rows(rows: models.QuerySet[models.Model], columns: Sequence[models.Field]) -> Iterator[dict[str, object]]:
    names = [column.attname for column in columns]
    for row in rows.order_by("pk").values_list(*names).iterator(ROWS_AT_A_TIME):
        yield {column.attname: column.get_prep_value(value) for column, value in zip(columns, row, strict=True)}


def write_lines(stream: IO[bytes], rows: Iterable[dict[str, object]]) -> int:
    count = 0
    for row in rows:
        stream.write(json.dumps(row, default=as_text, ensure_ascii=False).encode() + b"\n")
        count += 1
    return count


def insert_lines(model: type[models.Model], lines: IO[bytes]) -> int:
    """Insert rows exactly as they were: no defaults, automatic times, signals or history."""
    columns, quote = columns_of(model), connection.ops.quote_name
    names = ", ".join(quote(str(column.column)) for column in columns)
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({', '.join(['%s'] * len(columns))})"
    count = 0
    with connection.cursor() as cursor:
        while rows := [json.loads(line) for line in islice(lines, ROWS_AT_A_TIME)]:
            cursor.executemany(
                statement, [[_stored(column, row[column.attname]) for column in columns] for row in rows]
            )
            count += len(rows)
    return count


def as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"A {type(value).__name__} cannot be written to an archive.")


def _stored(column: models.Field, value: object) -> Any:
    if value is None and column.null:
        return None
    return column.get_db_prep_value(column.to_python(value), connection)
