"""Measures how near a project's receivers are to its works."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods import tier1, tier2
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Alignment, WorkArea

_COLUMNS = ("label", "x", "y", "distance_m", "is_ppf", "historic", "use", "sensitivity", "building__geometry")


@dataclass(frozen=True)
class OptionFacts:
    length_m: float
    ppfs: int
    nearest_ppf_m: float | None

    @property
    def suggestion(self) -> tier1.Suggestion:
        return tier1.suggest(self.length_m, self.ppfs, self.nearest_ppf_m)


class Neighbours:
    """A project's receivers, each as its building's outline where it has one, since that is what the works near."""

    def __init__(self, project: Project) -> None:
        rows = list(Receiver.objects.active().filter(project=project).values_list(*_COLUMNS, named=True))
        self.labels = [row.label for row in rows]
        self.is_ppf = np.array([row.is_ppf for row in rows], dtype=bool)
        self._historic = np.array([row.historic or row.use == "historic" for row in rows], dtype=bool)
        self._sensitive = np.array([bool(row.sensitivity) for row in rows], dtype=bool)
        self._typed_m = np.array([row.distance_m for row in rows], dtype=float)
        xy = np.array([(row.x, row.y) for row in rows], dtype=float).reshape(-1, 2)
        self.points = np.where(np.isnan(xy[:, 0]), None, shapely.points(np.nan_to_num(xy)))
        outlines = shapely.from_wkt(np.array([row.building__geometry or None for row in rows], dtype=object))
        self._shapes = np.where(shapely.is_missing(outlines), self.points, outlines)

    def distances_m(self, works: Sequence[shapely.Geometry]) -> NDArray[np.float64]:
        """From the map where it can be measured, else as typed, else NaN."""
        measured = np.full(len(self.labels), np.nan)
        for work in works:
            measured = np.fmin(measured, shapely.distance(self._shapes, work))
        # To the centimetre, so that a receiver placed 20 m away is not lost to floating-point error.
        return np.where(np.isnan(measured), self._typed_m, measured).round(2)

    def beside(self, alignment: Alignment) -> OptionFacts:
        distances = self.distances_m([alignment.shape])
        ppfs = int(np.sum(self.is_ppf & (distances <= tier1.SEARCH_RADIUS_M)))
        return OptionFacts(round(alignment.length_m, 2), ppfs, self._nearest(distances, self.is_ppf)[0])

    def around(self, works: Sequence[shapely.Geometry]) -> tier2.Surroundings:
        distances = self.distances_m(works)
        return tier2.Surroundings(
            *self._nearest(distances, self.is_ppf),
            *self._nearest(distances, self._historic),
            sensitive_ppfs=int(np.sum(self.is_ppf & self._sensitive)),
            unmeasured=int(np.sum((self.is_ppf | self._historic) & np.isnan(distances))),
        )

    def _nearest(self, distances: NDArray[np.float64], among: NDArray[np.bool_]) -> tuple[float | None, str]:
        candidates = np.flatnonzero(among & ~np.isnan(distances))
        if not candidates.size:
            return None, ""
        nearest = candidates[np.argmin(distances[candidates])]
        return float(distances[nearest]), self.labels[nearest]


def works_of(project: Project, work_area: WorkArea | None) -> list[shapely.Geometry]:
    """One work area, or else every work area and the preferred alignment (every alignment if none is preferred)."""
    if work_area:
        return [work_area.shape]
    alignments = list(Alignment.objects.active().filter(project=project))
    chosen = [alignment for alignment in alignments if alignment.preferred] or alignments
    return [place.shape for place in (*WorkArea.objects.active().filter(project=project), *chosen)]


def surroundings_of(project: Project, work_area: WorkArea | None) -> tier2.Surroundings:
    return Neighbours(project).around(works_of(project, work_area))
