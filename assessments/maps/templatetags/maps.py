from typing import Any

from django import template

from assessments.maps.layers import Map
from assessments.maps.rendering import map_context

register = template.Library()


@register.inclusion_tag("assessments/maps/map.html", name="map")
def draw_map(map_: Map, plugin: str = "") -> dict[str, Any]:
    return map_context(map_, plugin=plugin)
