"""Measures how near a project's receivers are to its works."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypedDict

import numpy as np
import shapely
from django.db.models import Q, QuerySet
from numpy.typing import NDArray

from assessments.maps.layers import as_shapes
from assessments.methods import tier1, tier2
from assessments.methods.nearness import Nearby
from assessments.projects.models import Project
from assessments.receivers.changes import to_confirm
from assessments.receivers.models import Receiver
from assessments.site.models import Alignment, WorkArea

Works = Sequence[shapely.Geometry]
WHOLE_PROJECT = "The whole project"


@dataclass(frozen=True)
class OptionFacts:
    length_m: float
    ppfs: int
    nearest_ppf_m: float | None

    @property
    def suggestion(self) -> tier1.Suggestion:
        return tier1.suggest(self.length_m, self.ppfs, self.nearest_ppf_m)


class Neighbour(NamedTuple):
    label: str
    distance_m: float
    shape: shapely.Geometry


class ReceiverGroup:
    """Receivers, each as its building's outline where it has one, since that is what the works come near.

    A distance is from the map where it can be measured, and otherwise as typed.
    """

    def __init__(self, receivers: QuerySet[Receiver]) -> None:
        rows = list(receivers.values_list("label", "distance_m", "building__geometry", "x", "y"))
        self._labels = [row[0] for row in rows]
        self._typed_m = np.array([row[1] for row in rows], dtype=float).round(2)
        self._shapes = as_shapes([row[2] or row[3:] for row in rows])
        self._unplaced, self._placed = shapely.is_missing(self._shapes), Nearby(self._shapes)

    def __len__(self) -> int:
        return len(self._labels)

    def count_within(self, works: Works, distance_m: float) -> int:
        typed = int(np.sum(self._typed_m[self._by_typing(works)] <= distance_m))
        # To the centimetre, so that a receiver placed 200 m away is not lost to floating-point error.
        return typed + (len(self._placed.within(_together(works), distance_m + 0.005)) if works else 0)

    def nearest(self, works: Works) -> tuple[float | None, str]:
        distances = np.where(self._by_typing(works), self._typed_m, np.nan)
        if works and (measured := self._placed.nearest(_together(works))):
            distances[measured[0]] = np.round(measured[1], 2)
        if np.isnan(distances).all():
            return None, ""
        return float(np.nanmin(distances)), self._labels[np.nanargmin(distances)]

    def on_map_within(self, works: Works, distance_m: float) -> list[Neighbour]:
        """The nearest first."""
        if not works:
            return []
        found = self._placed.within(_together(works), distance_m + 0.005)
        distances = shapely.distance(_together(works), self._shapes[found]).round(2)
        near = [Neighbour(self._labels[i], float(m), self._shapes[i]) for i, m in zip(found, distances, strict=True)]
        return sorted(near, key=lambda neighbour: neighbour.distance_m)

    def unmeasured(self, works: Works) -> int:
        return int(np.isnan(self._typed_m[self._by_typing(works)]).sum())

    def _by_typing(self, works: Works) -> NDArray[np.bool_]:
        return self._unplaced | (not works)


def _together(works: Works) -> shapely.Geometry:
    return works[0] if len(works) == 1 else shapely.GeometryCollection(list(works))


def ppfs_of(project: Project) -> ReceiverGroup:
    return ReceiverGroup(Receiver.objects.active_in(project).filter(is_ppf=True))


class Typed(TypedDict, total=False):
    """What the assessor gave where the map could not. Only work that is not drawn has an `option`, its name."""

    option: str
    length_m: float
    ppfs: int
    nearest_ppf_m: float | None


@dataclass
class Place:
    """What a screening covers: a route option, a work area, work that is not drawn, or else the whole project.

    Every part of a screening takes its facts from here. Of a typed and a measured figure, the worse one counts.
    """

    project: Project
    alignment: Alignment | None = None
    work_area: WorkArea | None = None
    typed: Typed = field(default_factory=Typed)

    @property
    def name(self) -> str:
        return str(self.alignment or self.work_area or self.typed.get("option") or WHOLE_PROJECT)

    @cached_property
    def works(self) -> Works:
        """The whole project is every work area and the preferred route, or every route if none is preferred."""
        if drawn := self.alignment or self.work_area:
            return [drawn.shape]
        if "option" in self.typed:
            return []
        routes = list(Alignment.objects.active_in(self.project))
        chosen = [route for route in routes if route.preferred] or routes
        return [each.shape for each in (*WorkArea.objects.active_in(self.project), *chosen)]

    @cached_property
    def ppfs(self) -> ReceiverGroup:
        return ppfs_of(self.project)

    @cached_property
    def sensitive_ppfs(self) -> ReceiverGroup:
        return ReceiverGroup(Receiver.objects.active_in(self.project).filter(is_ppf=True).exclude(sensitivity=""))

    @property
    def unconfirmed(self) -> int:
        """How many of its neighbours count as homes only for want of knowing better."""
        return ReceiverGroup(to_confirm(self.project)).count_within(self.works, tier1.SEARCH_RADIUS_M)

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        return self.ppfs.on_map_within(self.works, tier1.SEARCH_RADIUS_M)

    @cached_property
    def measured(self) -> OptionFacts:
        count = self.ppfs.count_within(self.works, tier1.SEARCH_RADIUS_M)
        return OptionFacts(round(_length_m(self.works), 2), count, self.ppfs.nearest(self.works)[0])

    @property
    def is_known(self) -> bool:
        """A map with no PPF near the work may only be an empty map, so someone has to say."""
        return "ppfs" in self.typed or bool(self.works and self.measured.ppfs and not self.ppfs.unmeasured(self.works))

    @property
    def facts(self) -> OptionFacts:
        length_m = self.typed.get("length_m", self.measured.length_m)
        return OptionFacts(length_m, max(self.measured.ppfs, self.typed.get("ppfs", 0)), self.nearest(self.works)[0])

    def nearest(self, works: Works) -> tuple[float | None, str]:
        """The nearest PPF's distance and name, which is blank if the distance was typed."""
        measured_m, label = self.ppfs.nearest(works)
        typed_m = self.typed.get("nearest_ppf_m")
        if typed_m is not None and (measured_m is None or typed_m < measured_m):
            return typed_m, ""
        # Receivers that were mapped for other work, further off, say nothing about what is nearest here.
        if self.typed.get("ppfs") == 0 and (measured_m is None or measured_m > tier1.SEARCH_RADIUS_M):
            return None, ""
        return measured_m, label

    @cached_property
    def surroundings(self) -> tier2.Surroundings:
        works, receivers = self.works, Receiver.objects.active_in(self.project)
        historic = receivers.filter(Q(historic=True) | Q(use="historic"))
        found = tier2.Surroundings(
            *self.nearest(works),
            *ReceiverGroup(historic).nearest(works),
            sensitive_ppfs=self.sensitive_ppfs.count_within(works, tier1.SEARCH_RADIUS_M)
            + self.sensitive_ppfs.unmeasured(works),
            unmeasured=self.ppfs.unmeasured(works) + ReceiverGroup(historic.exclude(is_ppf=True)).unmeasured(works),
        )
        return replace(found, unmeasured=0, no_ppf_nearby=not self.facts.ppfs) if "ppfs" in self.typed else found


def _length_m(works: Works) -> float:
    """Of the longest: a line's length, or the longer side of the rectangle that holds an area."""
    lengths = [0.0]
    for shape in works:
        if shape.geom_type == "Polygon":
            corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
            lengths.append(float(np.hypot(*np.diff(corners, axis=0).T).max()))
        else:
            lengths.append(shape.length)
    return max(lengths)
