from django import template
from django.utils.html import format_html, json_script
from django.utils.safestring import SafeString

from assessments.maps.layers import Map
from assessments.maps.rendering import map_context

register = template.Library()


@register.inclusion_tag("assessments/maps/map.html", name="map")
def draw_map(map_: Map, plugin: str = "", editing: bool = False, finder: bool = True) -> dict[str, object]:
    """With `editing`, a geometry field elsewhere on the page can draw on this map."""
    return map_context(map_, editing, plugin, finder)


@register.simple_tag
def map_layers(map_: Map) -> SafeString:
    """In a fragment that htmx swaps in, this replaces the results on the page's map."""
    return format_html("<div data-map-show hidden>{}</div>", json_script(map_.data()))
