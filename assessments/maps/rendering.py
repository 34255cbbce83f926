"""What `assessments/maps/map.html` needs."""

from secrets import token_hex

from django.templatetags.static import static

from assessments.maps.layers import Map
from assessments.maps.models import Basemap, OpenDataSwitch

_VIEWING = ["vendor/leaflet/leaflet.js", "maps/drawing.js", "maps/legend.js", "maps/tiles.js", "maps/map.js"]
_FINDING = ["vendor/proj4/proj4.js", "maps/country.js"]
_EDITING = ["vendor/leaflet-geoman/leaflet-geoman.min.js", "maps/editor.js"]


def map_context(map_: Map, editing: bool = False, plugin: str = "", finder: bool = True) -> dict[str, object]:
    """`plugin` is a static file that adds to `RoadnoiseMaps.plugins`. It, or editing, brings the place finder."""
    finding = editing or bool(plugin)
    scripts = [*_VIEWING, *(_FINDING if finding else ()), *(_EDITING if editing else ()), plugin]
    return {
        "title": map_.title,
        "data": map_.data(),
        "basemap": Basemap.in_use(),
        "editing": editing,
        "scripts": " ".join(static(script) for script in scripts if script),
        "finder_id": f"finder-{token_hex(4)}" if finding and finder else "",
        "open_data_is_on": finding and finder and OpenDataSwitch.is_on(),
    }
