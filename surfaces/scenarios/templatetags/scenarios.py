from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from surfaces.methods.catalogue import COMMON_SURFACES

register = template.Library()


@register.simple_tag
def surface_names() -> SafeString:
    """The suggestions for a form's `SURFACE_INPUT`."""
    options = format_html_join("", '<option value="{}"></option>', ((name,) for name in COMMON_SURFACES))
    return format_html('<datalist id="surface-names">{}</datalist>', options)
