"""A place that someone has looked for, and the towns that can be found with no outside help."""

import json
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely
from django.conf import settings

from assessments.methods.places import to_nztm

_SHORT_FORMS = {
    "st": "street",
    "saint": "street",
    "rd": "road",
    "ave": "avenue",
    "av": "avenue",
    "dr": "drive",
    "pl": "place",
    "cres": "crescent",
    "tce": "terrace",
    "hwy": "highway",
    "ln": "lane",
    "pde": "parade",
    "ct": "court",
    "cl": "close",
    "gr": "grove",
    "mt": "mount",
}
"""Saint is folded with Street because St stands for both."""
ROAD_TYPES = {*_SHORT_FORMS.values(), "way", "quay", "square", "esplanade", "expressway", "motorway"} - {"mount"}


@dataclass(frozen=True)
class Place:
    label: str
    kind: str
    """address, road, intersection, town, highway, route position, stretch or coordinates."""
    geometry: shapely.Geometry
    """A point, or for a stretch its centre line."""

    @property
    def point(self) -> shapely.Point:
        return self.geometry.interpolate(0.5, normalized=True) if self.geometry.length else self.geometry

    @property
    def x(self) -> float:
        return round(self.point.x, 2)

    @property
    def y(self) -> float:
        return round(self.point.y, 2)


def spelt(text: str) -> list[str]:
    """Its words, in lower case and without macrons."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))
    return re.findall(r"[a-z0-9]+(?:['-][a-z0-9]+)*", plain.replace("’", "'"))


def meant(text: str) -> list[str]:
    """Its words, as they are compared."""
    return [_SHORT_FORMS.get(part, part) for word in spelt(text) for part in word.replace("'", "").split("-")]


def unmatched(typed: list[str], label: str) -> int:
    """How many of the typed words start no word of `label`."""
    words = meant(label)
    return sum(not any(word.startswith(own) for word in words) for own in typed)


@cache
def _towns() -> list[Place]:
    """The largest first."""
    rows = json.loads((settings.ASSETS_DIR / "static/vendor/new-zealand/places.json").read_bytes())["towns"]
    points = shapely.points(to_nztm([(longitude, latitude) for _, latitude, longitude in rows]))
    return [Place(row[0], "town", point) for row, point in zip(rows, points, strict=True)]


def towns(text: str, *, exactly: bool = False) -> list[Place]:
    if not (typed := " ".join(meant(text))):
        return []
    named = [(" ".join(meant(town.label)), town) for town in _towns()]
    same = [town for name, town in named if name == typed]
    return same if exactly else same + [town for name, town in named if name != typed and name.startswith(typed)]


def nearest_town(point: shapely.Point) -> Place:
    return _towns()[int(np.argmin(shapely.distance([town.geometry for town in _towns()], point)))]
