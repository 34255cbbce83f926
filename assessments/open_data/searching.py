"""The one search box."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from assessments.errors import InputError
from assessments.maps.models import OpenDataSwitch
from assessments.methods import shapes
from assessments.open_data import catalogue, highways, intersections, places, streets
from assessments.open_data.arcgis import FeatureLayer
from assessments.open_data.places import Place
from assessments.open_data.web import Client, ServiceError

LONGEST_SEARCH = 200
_MOST_FOUND = 30
_WHILE_OFF = "Only towns and coordinates can be found until an administrator switches open data on."
_NOTHING = "Nothing was found. Try an address, a road and its town, or a route position such as 01N-0262/11.50."


@dataclass
class Found:
    places: list[Place] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    failed: bool = False
    """A service did not answer, so the place may exist all the same."""


def search(text: str) -> Found:
    """An address, road, intersection, town, highway, route position, pair of route positions, or coordinates."""
    text = " ".join(text.replace("\0", "").split())[:LONGEST_SEARCH]
    if re.fullmatch(r"[-−\d.]+[,; ]+[-−\d.]+", text):
        with suppress(shapes.ShapeError):
            return Found([Place(text, "coordinates", shapes.from_text(text, ["point"]))])
    text = re.sub(r"(?i)[ ,]+(New Zealand|NZ)$", "", text)
    found = Found(places.towns(text))
    if not OpenDataSwitch.is_on():
        return found if found.places else Found(notes=[_WHILE_OFF])
    if len("".join(places.spelt(text))) > 2 and not places.towns(text, exactly=True):
        try:
            with Client.for_a_page() as client:
                found.places += _ask(client, text, found.notes)
        except ServiceError as error:
            found.notes, found.failed = [str(error)], True
        except InputError as error:
            found.notes += error.messages
    if len(found.places) > _MOST_FOUND:
        found.notes.append(f"These are the first {_MOST_FOUND}. Add the town to narrow them down.")
    return Found(found.places[:_MOST_FOUND], found.notes or ([] if found.places else [_NOTHING]), found.failed)


def locate(text: str, field: str = "place") -> Place:
    """The one place that `text` means, for a form that cannot offer a choice."""
    found = search(text)
    if not found.places:
        raise InputError({field: found.notes})
    first, *others = found.places
    is_named = places.meant(first.label) == places.meant(text)
    if not is_named and any(other.point.distance(first.point) > 100 for other in others):
        choices = "; ".join(place.label for place in found.places[:3])
        raise InputError({field: f"That could be several places, such as {choices}. Say which."})
    if first.kind == "road" and streets.is_numbered(text):
        raise InputError({field: f"That number was not found on {first.label}. Check it, or give only the road."})
    return first


def _ask(client: Client, text: str, notes: list[str]) -> list[Place]:
    layers = {key: FeatureLayer(client, service) for key, service in catalogue.reachable().items()}
    if names := intersections.two_roads(text):
        if not (found := intersections.between(layers, names)):
            notes.append(f"{names[0]} was not found to meet {names[1]}. Check both names, or look for one of them.")
        return found
    if highways.looks_like_a_position(text):
        return highways.positions(layers["carriageways"], text)
    if highways.is_highway(text):
        return highways.along(layers["carriageways"], text)
    if found := streets.addresses(layers["addresses"], text):
        return found
    found = streets.roads(layers["roads"], layers["addresses"], streets.without_number(text))
    if streets.is_numbered(text):
        if found:
            notes.append("That number was not found, but the road was.")
        return found
    is_road = places.ROAD_TYPES & set(places.meant(text)[1:])
    return found if found and is_road else streets.localities(layers["addresses"], text) + found
