"""A choice among thousands of records: the page holds the first few, and a search box fetches others."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from assessments.records.search import matching_words, words_asked

MOST_OFFERED = 300


class SearchedSelect(forms.Select):
    template_name = "forms/searched_select.html"

    def __init__(self, url: str, attrs: dict[str, object] | None = None) -> None:
        super().__init__(attrs)
        self.url = url

    def get_context(self, name: str, value: object, attrs: dict[str, object] | None) -> dict[str, object]:
        every: Any = self.choices
        rows, blank = every.queryset, every.field.empty_label
        offered, has_more = _offered(rows, rows, self.format_value(value))
        self.choices = [*([] if blank is None else [("", blank)]), *((row.pk, str(row)) for row in offered)]
        try:
            context = super().get_context(name, value, attrs)
        finally:
            self.choices = every
        return context | {"search": has_more and {"url": self.url, "blank": blank, "most": MOST_OFFERED}}


class SearchedSelectMultiple(SearchedSelect, forms.SelectMultiple):
    pass


def make_searchable(field: forms.ModelChoiceField, url: str) -> None:
    """Swaps a plain list of records for one that stays short however many there are."""
    searched = {forms.Select: SearchedSelect, forms.SelectMultiple: SearchedSelectMultiple}.get(type(field.widget))
    if searched:
        field.widget = searched(url, field.widget.attrs)
        field.widget.is_required, field.widget.choices = field.required, field.choices


def options_response(request: HttpRequest, rows: QuerySet[Model], fields: Iterable[str]) -> HttpResponse:
    """The options that hold the words typed. Whatever is already chosen stays, and stays chosen."""
    chosen, matching = (
        request.GET.getlist(request.GET.get("field", "")),
        matching_words(rows, fields, words_asked(request)),
    )
    offered, _ = _offered(rows, matching, chosen)
    context = {
        "options": [(row.pk, str(row), str(row.pk) in chosen) for row in offered],
        "count": matching.count(),
        "most": MOST_OFFERED,
    }
    return render(request, "forms/searched_options.html", context)


def _offered(rows: QuerySet[Model], matching: QuerySet[Model], chosen: Sequence[str]) -> tuple[list[Model], bool]:
    """The chosen rows and the first that match, and whether more match."""
    first = list(matching[: MOST_OFFERED + 1])
    shown = {row.pk: row for row in first[:MOST_OFFERED]}
    others = {int(pk) for pk in chosen if pk.isdecimal() and len(pk) < 19} - shown.keys()
    return [*rows.filter(pk__in=others), *shown.values()], len(first) > MOST_OFFERED
