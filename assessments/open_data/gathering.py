"""Asking every service about an area. Nothing here touches the database."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np
import shapely

from assessments.methods import addressing
from assessments.methods.squares import squares_over
from assessments.methods.terrain import Grid
from assessments.open_data import premises, traffic
from assessments.open_data.arcgis import FeatureLayer, Row
from assessments.open_data.carriageways import carriageways
from assessments.open_data.catalogue import Catalogue
from assessments.open_data.web import Client, ServiceError
from assessments.runs.kinds import Progress
from assessments.site.sources import Supplied

# Far enough that a building at the edge has its address, and that address all of its candidates.
_MARGIN_M = 3 * addressing.REACH_M
_LONGEST_STREET_M = 5000


@dataclass
class Surroundings:
    area: shapely.Geometry
    buildings: list[premises.Premises] = field(default_factory=list)
    unbuilt: list[Row] = field(default_factory=list)
    """Addresses with no building."""
    streets: dict[str, Supplied] = field(default_factory=dict)
    highways: dict[str, Supplied] = field(default_factory=dict)
    terrain: Grid | None = None
    failed: set[str] = field(default_factory=set)
    """The extras that could not be had. What an earlier fetch got from them is kept."""
    warnings: list[str] = field(default_factory=list)


def gather(services: Catalogue, area: shapely.Geometry, progress: Progress) -> Surroundings:
    """Raises `ServiceError` unless the buildings, addresses and streets all arrive whole."""
    with Client() as client:
        gatherer = _Gatherer(client, services, Surroundings(area), progress)
        gatherer.buildings()
        gatherer.streets()
        with gatherer.extra("carriageways", "The highway and its traffic were not brought in."):
            gatherer.highways()
        with gatherer.extra("ground", "No terrain or building heights were brought in."):
            gatherer.elevation()
    progress(0.9, "Saving")
    return gatherer.found


@dataclass
class _Gatherer:
    client: Client
    services: Catalogue
    found: Surroundings
    progress: Progress

    @contextmanager
    def extra(self, key: str, consequence: str) -> Iterator[None]:
        try:
            yield
        except ServiceError as error:
            self.found.failed.add(key)
            self.found.warnings.append(f"{error} {consequence}")

    def rows(self, key: str, area: shapely.Geometry, done: float) -> list[Row]:
        self.progress(done, f"Asking {self.services[key].title}")
        return FeatureLayer(self.client, self.services[key]).around(area)

    def buildings(self) -> None:
        found, wider = self.found, self.found.area.buffer(_MARGIN_M)
        outlines = self.rows("buildings", wider, 0.02)
        addresses = premises.current(self.rows("addresses", wider, 0.15))
        facilities = []
        with self.extra("facilities", "Check that schools and hospitals have the right use."):
            facilities = self.rows("facilities", found.area, 0.25)
        buildings, unbuilt = premises.put_together(outlines, addresses, facilities)
        shapely.prepare(found.area)
        found.buildings = [building for building in buildings if found.area.intersects(building.outline)]
        found.unbuilt = [row for row in unbuilt if found.area.intersects(row.shape)]
        if not found.buildings:
            found.warnings.append("LINZ shows no buildings here. Check that on the ground before relying on it.")

    def streets(self) -> None:
        by_road = defaultdict(list)
        for row in self.rows("roads", self.found.area, 0.3):
            if row.text("name") and shapely.get_dimensions(row.shape) == 1:
                by_road[row.text("id")[:40], row.text("name")[:200]].extend(shapely.get_parts(row.shape))
        for (road, name), lines in by_road.items():
            for line in _lengths_near(shapely.line_merge(shapely.MultiLineString(lines)), self.found.area):
                identity = "{}:{:.0f}:{:.0f}".format(road, *line.centroid.coords[0])
                self.found.streets[identity] = {"name": name, "geometry": line}

    def highways(self) -> None:
        area = self.found.area
        here = [each for each in carriageways(self.rows("carriageways", area, 0.35)) if area.intersects(each.line)]
        if not here:
            return
        lines, sites, zones = shapely.MultiLineString([each.line for each in here]), [], []
        if not all(all(traffic.own_traffic(each)) for each in here):
            with self.extra("counts", "Some of the highway has no traffic figure."):
                sites = self.rows("counts", lines.envelope.buffer(traffic.COUNTS_WITHIN_M).envelope, 0.38)
        with self.extra("speed-limits", "No speed limits were brought in."):
            zones = traffic.zones_in_force(self.rows("speed-limits", lines.buffer(10), 0.4))
        for each in here:
            self.found.highways.update(traffic.sections(each, sites, zones))

    def elevation(self) -> None:
        from assessments.open_data import elevation  # GDAL is slow to load, and web processes seldom need it.

        found, outlines = self.found, [building.outline for building in self.found.buildings]
        area = found.area.buffer(_MARGIN_M)
        with elevation.mosaic(self.client, self.services["ground"], area) as ground:
            found.terrain = elevation.terrain(ground, area, self._between(0.45, 0.65, "Reading the terrain"))
            if not outlines:
                return
            if np.isnan(found.terrain.sample(shapely.get_coordinates(shapely.centroid(outlines)))).any():
                found.warnings.append("The LiDAR survey covers only part of this area.")
            with (
                self.extra("surface", "No building heights were brought in."),
                elevation.mosaic(self.client, self.services["surface"], area) as surface,
            ):
                progress = self._between(0.65, 0.9, "Measuring the buildings")
                heights = elevation.building_heights(ground, surface, outlines, progress)
                for building, height_m in zip(found.buildings, heights, strict=True):
                    building.height_m = height_m

    def _between(self, start: float, end: float, doing: str) -> Progress:
        return lambda fraction, message="": self.progress(start + fraction * (end - start), doing)


def _lengths_near(road: shapely.Geometry, area: shapely.Geometry) -> list[shapely.LineString]:
    """A long road is cut on the national grid, so that fetches which overlap cut it in the same places."""
    if road.length > _LONGEST_STREET_M:
        road = shapely.intersection(road, squares_over(area, _LONGEST_STREET_M / 2))
    return [part for part in shapely.get_parts(road) if part.length >= 1 and area.intersects(part)]
