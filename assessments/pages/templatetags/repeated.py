"""Markup that a page repeats hundreds of times, drawn here because a template is slow over it."""

from html import escape
from typing import Any

from django import template
from django.forms.utils import flatatt
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator

from assessments.records.columns import Cell

_LONGEST_CELL = 160

register = template.Library()


@register.filter
def as_options(options: list[dict[str, Any]]) -> SafeString:
    return mark_safe("".join(map(_option, options)))


def _option(option: dict[str, Any]) -> str:
    attributes = flatatt(option["attrs"]) if option["attrs"] else ""
    return f'\n  <option value="{escape(str(option["value"]))}"{attributes}>{escape(str(option["label"]))}</option>'


@register.filter
def as_row(cells: list[Cell], record: Any) -> SafeString:
    """A register's row, whose first cell links to the record."""
    first, *others = cells
    link = f'<a href="{escape(record.get_absolute_url())}">{escape(first.text or str(record))}</a>'
    return mark_safe(f'<tr data-id="{int(record.pk)}"><th scope="row">{link}</th>{"".join(map(_cell, others))}</tr>')


def _cell(cell: Cell) -> str:
    content = escape(Truncator(cell.text).chars(_LONGEST_CELL) if len(cell.text) > _LONGEST_CELL else cell.text)
    if cell.tone is not None and content:
        content = f'<span class="tag {escape(cell.tone)}">{content}</span>'
    return f'<td class="number">{content}</td>' if cell.column.numeric else f"<td>{content}</td>"


@register.filter
def as_link(item: Any) -> SafeString:
    """A menu's item."""
    current = ' aria-current="true"' if item.current else ""
    return mark_safe(f'<a href="{escape(item.url)}"{current}>{escape(item.label)}</a>')
