"""Tags and filters that every template has."""

import math
from typing import Any

from django import template
from django.forms.utils import flatatt
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator

from assessments.methods.decibels import whole_db
from assessments.pages.hooks import declared
from assessments.records.columns import Cell, as_text

_LONGEST_CELL = 160

register = template.Library()
register.filter("text", as_text)


@register.filter
def db(level: Any) -> str:
    """A noise level as it is judged: the whole decibel, halves up. No result is a dash."""
    return str(whole_db(level)) if isinstance(level, int | float) and math.isfinite(level) else "–"


@register.filter
def figure(value: Any) -> str:
    """A number in the working, with enough digits to check by hand."""
    if isinstance(value, list | tuple):
        return " to ".join(map(figure, value)) if len(value) == 2 else ", ".join(map(figure, value))
    if not isinstance(value, float):
        return as_text(value)
    shown = f"{value + 0.0:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value + 0.0:.3g}"
    return shown.replace("-", "−", 1) if value < 0 else shown


@register.filter
def as_options(options: list[dict[str, Any]]) -> SafeString:
    rows = ((each["value"], flatatt(each["attrs"]) if each["attrs"] else "", each["label"]) for each in options)
    return format_html_join("", '\n  <option value="{}"{}>{}</option>', rows)


@register.filter
def as_row(cells: list[Cell], record: Any) -> SafeString:
    """A register's row. It is drawn here because a template takes five times as long over each cell."""
    first, *others = cells
    link = format_html('<th scope="row"><a href="{}">{}</a></th>', record.get_absolute_url(), first.text or record)
    rest = ((mark_safe(' class="number"') if cell.column.numeric else "", _content(cell)) for cell in others)
    return format_html('<tr data-id="{}">{}{}</tr>', record.pk, link, format_html_join("", "<td{}>{}</td>", rest))


def _content(cell: Cell) -> str:
    if cell.tone is not None and cell.text:
        return format_html('<span class="tag {}">{}</span>', cell.tone, cell.text)
    return Truncator(cell.text).chars(_LONGEST_CELL) if len(cell.text) > _LONGEST_CELL else cell.text


@register.simple_tag(takes_context=True)
def panels(context: template.Context, slot: str, subject: Any = None) -> SafeString:
    """Other features' panels for this slot."""
    request = context["request"]
    found = ((panel, panel.context(request, subject)) for panel in declared("PANELS") if panel.slot == slot)
    return mark_safe(
        "".join(render_to_string(p.template, values, request) for p, values in found if values is not None)
    )
