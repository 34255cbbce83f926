"""One page of a list."""

from typing import TypeVar

from django.core.paginator import Page, Paginator
from django.db.models import Model, QuerySet
from django.http import HttpRequest

ROWS_A_PAGE = 50

Row = TypeVar("Row", bound=Model)


def page_of(rows: QuerySet[Row], request: HttpRequest) -> "Page[Row]":
    """The page that the query string asks for. A list that fits on one page takes one query, not two."""
    paginator = Paginator(rows, ROWS_A_PAGE)
    if request.GET:
        # Counting first is the quicker way to learn that a filter matches little or nothing.
        return paginator.get_page(request.GET.get("page"))
    first = list(rows[:ROWS_A_PAGE])
    if len(first) < ROWS_A_PAGE:
        paginator.count = len(first)
    return Page(first, 1, paginator)
