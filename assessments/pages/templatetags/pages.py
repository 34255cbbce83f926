"""Tags and filters that every template has."""

import math

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from assessments.methods.decibels import whole_db
from assessments.pages.hooks import declared
from assessments.records.columns import as_text

register = template.Library()
register.filter("text", as_text)


@register.filter
def db(level: object) -> str:
    """A noise level as it is judged: the whole decibel, halves up. No result is a dash."""
    return str(whole_db(level)) if isinstance(level, int | float) and math.isfinite(level) else "–"


@register.filter
def figure(value: object) -> str:
    """A number in the working, with enough digits to check by hand."""
    if isinstance(value, list | tuple):
        return " to ".join(map(figure, value)) if len(value) == 2 else ", ".join(map(figure, value))
    if not isinstance(value, float):
        return as_text(value)
    shown = f"{value + 0.0:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value + 0.0:.3g}"
    return shown.replace("-", "−", 1) if value < 0 else shown


@register.simple_tag(takes_context=True)
def panels(context: template.Context, slot: str, subject: object = None) -> SafeString:
    """Other features' panels for this slot."""
    request = context["request"]
    found = ((panel, panel.context(request, subject)) for panel in declared("PANELS") if panel.slot == slot)
    return mark_safe(
        "".join(render_to_string(p.template, values, request) for p, values in found if values is not None)
    )
