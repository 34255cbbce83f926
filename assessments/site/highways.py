"""The traffic on a length of highway, from the sections that make it up."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from assessments.projects.models import Project
from assessments.site.models import Highway

_FURTHEST_M = 100
_WIDEST_MEDIAN_M = 80
_ALONGSIDE_M = 5


@dataclass(frozen=True)
class Traffic:
    name: str
    aadt: int | None
    """In both directions."""
    heavy_pct: float | None
    speed_kmh: int | None
    notes: tuple[str, ...] = ()


def traffic_near(project: Project, place: shapely.Geometry) -> Traffic | None:
    """On the saved highway at `place`, or None if there is none within 100 m."""
    return traffic_at(list(Highway.objects.active_in(project)), place)


def traffic_at(sections: Sequence[Highway], place: shapely.Geometry) -> Traffic | None:
    """Where it varies along the way, the busiest section's traffic and the highest speed limit."""
    distances = [section.shape.distance(place) for section in sections]
    if not sections or min(distances) > _FURTHEST_M:
        return None
    along = [s for s, distance in zip(sections, distances, strict=True) if distance <= min(distances) + _ALONGSIDE_M]
    if place.geom_type == "LineString":
        # Not those that only cross it, or meet its end.
        corridor = place.buffer(min(distances) + _ALONGSIDE_M, cap_style="flat")
        along = [s for s in along if s.shape.intersection(corridor).length > 3 * _ALONGSIDE_M] or along
    flows = [(section, *_both_ways(section, sections, place)) for section in along]
    busiest, aadt, note = max(flows, key=lambda flow: flow[1] or 0)
    speed_kmh = max((section.speed_kmh for section in along if section.speed_kmh), default=None)
    return Traffic(busiest.name, aadt, busiest.heavy_pct, speed_kmh, (note,) if note else ())


def _both_ways(section: Highway, sections: Sequence[Highway], place: shapely.Geometry) -> tuple[int | None, str]:
    if not (section.aadt and section.side):
        return section.aadt, ""
    here = shapely.get_point(shapely.shortest_line(section.shape, place), 0)
    opposite = [s for s in sections if s.aadt and s.side not in ("", section.side) and s.number == section.number]
    nearest = min(opposite, key=lambda other: other.shape.distance(here), default=None)
    if nearest and nearest.aadt and nearest.shape.distance(here) <= _WIDEST_MEDIAN_M:
        return section.aadt + nearest.aadt, "The highway is divided, so its two carriageways' traffic was added."
    return 2 * section.aadt, "The highway is divided, so one carriageway's traffic was doubled."
