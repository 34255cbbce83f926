"""Markup that a page repeats hundreds of times, drawn here because a template is slow over it."""

from html import escape
from typing import TypedDict

from django import template
from django.forms.utils import flatatt
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator

from assessments.pages.context import MenuItem
from assessments.records.columns import Cell
from assessments.records.models import ProjectRecord

_LONGEST_CELL = 160

register = template.Library()


class Option(TypedDict):
    value: object
    label: object
    attrs: dict[str, str | bool]


@register.filter
def as_options(options: list[Option]) -> SafeString:
    return mark_safe("".join(map(_option, options)))


def _option(option: Option) -> str:
    attributes = flatatt(option["attrs"]) if option["attrs"] else ""
    return f'\n  <option value="{escape(str(option["value"]))}"{attributes}>{escape(str(option["label"]))}</option>'


@register.filter
def as_row(cells: list[Cell], record: ProjectRecord) -> SafeString:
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
def as_link(item: MenuItem) -> SafeString:
    """A menu's item."""
    current = ' aria-current="true"' if item.current else ""
    return mark_safe(f'<a href="{escape(item.url)}"{current}>{escape(item.label)}</a>')
