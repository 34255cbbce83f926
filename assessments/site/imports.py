"""Uploads of site geometry. Each kind is named after its register's route."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import shapely
from django.urls import reverse

from assessments.imports.comparison import Part
from assessments.imports.spec import Batch, Importer
from assessments.methods.premises import STOREY_M
from assessments.methods.terrain import Grid
from assessments.parsing.result import Row
from assessments.readers import (
    alignments,
    barriers,
    buildings,
    ground_areas,
    streets,
    terrain,
    underground_services,
    work_areas,
)
from assessments.site import models
from assessments.site.shape_imports import ShapeImport
from assessments.site.terrain import save_terrain


class Alignments(ShapeImport[models.Alignment]):
    model, reader = models.Alignment, alignments.READER
    intro = "The centre line of each route option."
    fields = ("start_route_position",)

    def parts(self) -> list[Part]:
        """Lines that share a name and meet end to end are one route, as design programs export them in pieces."""
        named = defaultdict(list)
        for row in self.batch.reading.rows:
            named[row["option"] or row["name"]].append(row)
        has_preferred = self.held().filter(preferred=True).exists()
        parts: list[Part] = []
        for name, own in named.items():
            pieces = shapely.line_merge(shapely.MultiLineString([row["line"] for row in own]), directed=True)
            lines = shapely.line_merge(pieces) if shapely.get_num_geometries(pieces) > 1 else pieces
            for line in shapely.get_parts(lines):
                preferred = own[0]["preferred"] and not has_preferred
                has_preferred = has_preferred or preferred
                parts.append(Part(own[0] | {"name": name, "preferred": preferred, "number": len(parts) + 1}, line))
        return parts

    def values(self, part: Part) -> dict[str, object]:
        name = part.row["name"] or f"{self.unnamed} {part.row['number']}"
        return super().values(part) | {"name": name, "preferred": part.row["preferred"]}


class WorkAreas(ShapeImport[models.WorkArea]):
    model, reader = models.WorkArea, work_areas.READER
    intro = "Points, lines or areas where plant will work."
    fields = ("description",)


class Buildings(ShapeImport[models.Building]):
    model, reader = models.Building, buildings.READER
    intro = "Building outlines, such as NZ Building Outlines from the LINZ Data Service."
    fields = ("height_m", "floors", "use")
    worked_from = {"addresses": ("address",), "height_assumed": ("height_m",)}
    one_to_a_place = True
    reach_m = 0

    def name_in(self, row: Row) -> str:
        return row["address"].partition("\n")[0] or row["name"]

    def values(self, part: Part) -> dict[str, object]:
        row = part.row
        from_floors = row["floors"] and models.DEFAULT_BUILDING_HEIGHT_M + STOREY_M * (row["floors"] - 1)
        return super().values(part) | {
            "name": self.name_in(row) or (f"Building {row['reference']}"[:200] if row["reference"] else ""),
            "height_m": row["height_m"] or from_floors or models.DEFAULT_BUILDING_HEIGHT_M,
            "height_assumed": row["height_assumed"] or not (row["height_m"] or from_floors),
            "addresses": row["address"],
        }

    def revised(self, part: Part, record: models.Building, has_moved: bool) -> dict[str, object]:
        revised = super().revised(part, record, has_moved)
        if "floors" in revised and record.height_assumed:
            revised |= {key: value for key, value in self.values(part).items() if key.startswith("height")}
        return revised

    def remarks(self, added: Sequence[models.Building], rows: Sequence[Row]) -> Iterator[str]:
        self.batch.next_url = reverse("receivers:from-buildings", args=[self.batch.project.pk])
        yield "They now screen noise, and you can make receivers from them."


class Barriers(ShapeImport[models.Barrier]):
    model, reader = models.Barrier, barriers.READER
    intro = "Walls, bunds and hoardings, with heights. Each is taken as proposed unless its status says existing."
    fields = ("height_m", "kind", "status", "built_early", "absorptive")
    sort_field = "status"


class GroundAreas(ShapeImport[models.GroundArea]):
    model, reader = models.GroundArea, ground_areas.READER
    intro = "Areas of soft or hard ground."
    fields = ("soft_pct",)
    one_to_a_place = True
    reach_m = 0


class Streets(ShapeImport[models.Street]):
    model, reader = models.Street, streets.READER
    intro = "Street centre lines, to show on maps and plans."
    fields = ("width_m",)
    one_to_a_place = True
    reach_m = 5

    def parts(self) -> list[Part]:
        return [Part(row | {"width_m": row["width_m"] or None}, shape) for row, shape in super().parts()]


class Services(ShapeImport[models.Service]):
    model, reader = models.Service, underground_services.READER
    intro = "Pipes and cables, as lines or points."
    fields = ("kind", "depth_m", "owner")
    sort_field = "kind"
    reach_m = 2


def _save_terrain(batch: Batch) -> str:
    (row,) = batch.rows
    grid = Grid(row["west"], row["north"], row["cell_m"], batch.reading.arrays["heights"])
    return f"The project's terrain is now {save_terrain(batch.project, batch.upload.name, grid)}."


IMPORTERS = [
    *(kind.importer() for kind in (Alignments, WorkAreas, Buildings, Barriers, GroundAreas, Streets, Services)),
    Importer(
        kind=models.Terrain.route,
        title="Terrain models",
        reader=terrain.READER,
        save=_save_terrain,
        next_url=lambda project, target: reverse("terrain:list", args=[project.pk]),
        repeatable=True,
        intro="A GeoTIFF of ground heights (a DEM) that covers the road and receivers. It replaces any earlier one.",
    ),
]
