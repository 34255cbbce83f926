"""Measures how near a project's receivers are to its works."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from django.db.models import Q, QuerySet
from numpy.typing import NDArray

from assessments.maps.layers import as_shapes
from assessments.methods import tier1, tier2
from assessments.methods.nearness import Nearby
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Alignment, WorkArea

Works = Sequence[shapely.Geometry]


@dataclass(frozen=True)
class OptionFacts:
    length_m: float
    ppfs: int
    nearest_ppf_m: float | None

    @property
    def suggestion(self) -> tier1.Suggestion:
        return tier1.suggest(self.length_m, self.ppfs, self.nearest_ppf_m)


class ReceiverGroup:
    """Receivers, each as its building's outline where it has one, since that is what the works come near.

    A distance is from the map where it can be measured, and otherwise as typed.
    """

    def __init__(self, receivers: QuerySet[Receiver]) -> None:
        rows = list(receivers.values_list("label", "distance_m", "building__geometry", "x", "y"))
        self._labels = [row[0] for row in rows]
        self._typed_m = np.array([row[1] for row in rows], dtype=float).round(2)
        shapes = as_shapes([row[2] or row[3:] for row in rows])
        self._unplaced, self._placed = shapely.is_missing(shapes), Nearby(shapes)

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

    def unmeasured(self, works: Works) -> int:
        return int(np.isnan(self._typed_m[self._by_typing(works)]).sum())

    def _by_typing(self, works: Works) -> NDArray[np.bool_]:
        return self._unplaced | (not works)


def _together(works: Works) -> shapely.Geometry:
    return works[0] if len(works) == 1 else shapely.GeometryCollection(list(works))


def ppfs_of(project: Project) -> ReceiverGroup:
    return ReceiverGroup(Receiver.objects.active_in(project).filter(is_ppf=True))


def option_facts(alignment: Alignment, ppfs: ReceiverGroup | None = None) -> OptionFacts:
    """Give `ppfs` to share them among several options."""
    ppfs, route = ppfs_of(alignment.project) if ppfs is None else ppfs, [alignment.shape]
    count = ppfs.count_within(route, tier1.SEARCH_RADIUS_M)
    return OptionFacts(round(route[0].length, 2), count, ppfs.nearest(route)[0])


def works_of(project: Project, work_area: WorkArea | None) -> list[shapely.Geometry]:
    """One work area, or else every work area and the preferred alignment (every alignment if none is preferred)."""
    if work_area:
        return [work_area.shape]
    alignments = list(Alignment.objects.active_in(project))
    chosen = [alignment for alignment in alignments if alignment.preferred] or alignments
    return [place.shape for place in (*WorkArea.objects.active_in(project), *chosen)]


def surroundings_of(project: Project, work_area: WorkArea | None) -> tier2.Surroundings:
    works, receivers, ppfs = works_of(project, work_area), Receiver.objects.active_in(project), ppfs_of(project)
    historic = receivers.filter(Q(historic=True) | Q(use="historic"))
    return tier2.Surroundings(
        *ppfs.nearest(works),
        *ReceiverGroup(historic).nearest(works),
        sensitive_ppfs=receivers.filter(is_ppf=True).exclude(sensitivity="").count(),
        unmeasured=ppfs.unmeasured(works) + ReceiverGroup(historic.exclude(is_ppf=True)).unmeasured(works),
    )
