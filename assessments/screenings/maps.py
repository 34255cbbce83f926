"""The work and the PPFs round it, coloured by distance, on screen and in the PDF."""

import shapely

from assessments.documents import location_plan
from assessments.documents.model import Figure
from assessments.maps.layers import GRADES, Feature, Layer, Map, Style
from assessments.methods.tier1 import SEARCH_RADIUS_M
from assessments.screenings.measuring import Neighbour, Place
from assessments.screenings.wording import metres
from assessments.site.backdrop import WORK, over_backdrop, plan_layers
from assessments.site.credits import credits

# The distances that most of the questions turn on, furthest first.
_BANDS = [
    ("PPF within 200 m", 100, SEARCH_RADIUS_M, GRADES[0]),
    ("PPF within 100 m", 50, 100, GRADES[1]),
    ("PPF within 50 m", 20, 50, GRADES[2]),
    ("PPF within 20 m", -1, 20, GRADES[3]),
]
_RINGS_M = (50, 100, SEARCH_RADIUS_M)
_RING = Style("#52626a", weight=1, dashed=True)


def _by_distance(place: Place) -> list[tuple[str, Style, list[Neighbour]]]:
    near = place.neighbours
    return [(name, style, [n for n in near if low < n.distance_m <= high]) for name, low, high, style in _BANDS]


def _rings(place: Place) -> list[shapely.Geometry]:
    together = shapely.GeometryCollection(list(place.works))
    return [together.buffer(distance_m).boundary for distance_m in _RINGS_M]


def place_map(place: Place) -> Map | None:
    if not place.works:
        return None
    rings = [Feature(ring, text=f"{distance_m} m") for ring, distance_m in zip(_rings(place), _RINGS_M, strict=True)]
    layers = [
        Layer("Distance from the work", _RING, rings, fit=True, background=True),
        *(
            Layer(name, style, [Feature(n.shape, label=n.label, detail=f"{metres(n.distance_m)} away") for n in near])
            for name, style, near in _by_distance(place)
        ),
        Layer("The work", WORK, [Feature(shape) for shape in place.works]),
    ]
    return over_backdrop(place.project, "The work and the PPFs near it", layers)


def place_figure(place: Place) -> list[Figure]:
    if not place.works:
        return []
    bands = reversed(_by_distance(place))
    layers = [
        *plan_layers(place.project),
        location_plan.Layer("The work", place.works, "work"),
        *(
            location_plan.Layer(name, [n.shape for n in near], "outline", colour=style.colour, fill=style.fill or "")
            for name, style, near in bands
        ),
        location_plan.Layer("50, 100 and 200 m away", _rings(place), "setback", colour=_RING.colour),
    ]
    caption = " ".join(["The work and the PPFs within 200 m.", *(f"{line}." for line in credits(place.project))])
    alt = f"A map of {place.name}, with the PPFs near it coloured by their distance."
    return [Figure(location_plan.location_plan(layers), alt, caption)]
