"""Alphabetical order for lists that people read, with Ōtaki among the Os on either database.

Models keep their plain `ordering`, because stored results and issued documents were fingerprinted in that order.
"""

from functools import reduce
from typing import TypeVar

from django.db.models import Func, QuerySet

Rows = TypeVar("Rows", bound=QuerySet)

_NAMES = ("name", "title")


class Folded(Func):
    # Both cases are replaced, since a database's own idea of case may stop at ASCII.
    template = reduce(
        lambda sql, letters: f"REPLACE({sql}, '{letters[0]}', '{letters[1]}')",
        zip("āēīōūĀĒĪŌŪ", "aeiouaeiou", strict=True),
        "LOWER(%(expressions)s)",
    )


def alphabetical(rows: Rows) -> Rows:
    """The same order, except that names are compared without their case or macrons."""
    order = rows.query.order_by or rows.model._meta.ordering or ()
    if rows.query.is_sliced or not any(term in _NAMES for term in order):
        return rows
    return rows.order_by(*(Folded(term) if term in _NAMES else term for term in order))
