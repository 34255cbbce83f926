"""Uploads of site geometry. Each kind is named after its register's route."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import shapely
from django.urls import reverse

from assessments.imports.spec import Batch, Importer
from assessments.methods.premises import STOREY_M
from assessments.methods.terrain import Grid
from assessments.parsing.result import Row
from assessments.parsing.spec import Reader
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
from assessments.records.models import ProjectRecord
from assessments.site import models
from assessments.site.shape_imports import added, footprint, held_footprints, parts_of, row_footprint, save_rows
from assessments.site.terrain import ground_of, save_terrain


def _plain(model: type[models.SiteRecord], *fields: str) -> Callable[[Batch], str]:
    """Saves a record for each part of each row, with those of `fields` that the file gives."""
    noun = str(model._meta.verbose_name)

    def records(row: Row) -> Iterator[models.SiteRecord]:
        given = {field: row[field] for field in fields if row[field] is not None}
        name = row["name"] or f"{noun.capitalize()} {row['row']}"
        return (model(name=name, geometry=part, **given) for part in parts_of(row))

    return lambda batch: added(save_rows(batch, records), noun)


def _save_streets(batch: Batch) -> str:
    rows = [row | {"width_m": row["width_m"] or None} for row in batch.rows]
    return _plain(models.Street, "width_m")(replace(batch, rows=rows))


def _save_alignments(batch: Batch) -> str:
    """Lines that share a name and meet end to end are one route, as design programs export them in pieces."""
    named = defaultdict(list)
    for row in batch.rows:
        named[row["option"] or row["name"]].append(row)
    preferred = models.Alignment.objects.active_in(batch.project).filter(preferred=True).exists()
    held = set(held_footprints(models.Alignment.objects.active_in(batch.project)))
    rows: list[Row] = []
    for name, own in named.items():
        pieces = shapely.line_merge(shapely.MultiLineString([row["line"] for row in own]), directed=True)
        for line in shapely.get_parts(shapely.line_merge(pieces) if shapely.get_num_geometries(pieces) > 1 else pieces):
            if footprint(line) in held:
                continue
            chosen = own[0]["preferred"] and not preferred
            preferred = preferred or chosen
            label = name or f"Route option {len(rows) + 1}"
            rows.append(own[0] | {"name": label, "line": list(line.coords), "preferred": chosen})
    return _plain(models.Alignment, "preferred", "start_route_position")(replace(batch, rows=rows))


def _buildings(row: Row) -> Iterator[models.Building]:
    from_floors = row["floors"] and models.DEFAULT_BUILDING_HEIGHT_M + STOREY_M * (row["floors"] - 1)
    for part in parts_of(row):
        yield models.Building(
            name=(row["address"] or "").partition("\n")[0]
            or row["name"]
            or (f"Building {row['reference']}"[:200] if row["reference"] else ""),
            geometry=part,
            height_m=row["height_m"] or from_floors or models.DEFAULT_BUILDING_HEIGHT_M,
            height_assumed=row["height_assumed"] or not (row["height_m"] or from_floors),
            floors=row["floors"],
            use=row["use"] or "",
            addresses=row["address"] or "",
        )


def _save_buildings(batch: Batch) -> str:
    said = added(save_rows(batch, _buildings), "building")
    batch.next_url = reverse("receivers:from-buildings", args=[batch.project.pk])
    return f"{said} They now screen noise, and you can make receivers from them."


def _save_terrain(batch: Batch) -> str:
    (row,) = batch.rows
    grid = Grid(row["west"], row["north"], row["cell_m"], batch.reading.arrays["heights"])
    return f"The project's terrain is now {save_terrain(batch.project, batch.upload.name, grid)}."


def _importer(model: type[ProjectRecord], reader: Reader, save: Callable[[Batch], str], intro: str) -> Importer:
    return Importer(
        kind=model.route,
        title=str(model._meta.verbose_name_plural).capitalize(),
        reader=reader,
        save=save,
        next_url=lambda project, target: reverse(f"{model.route}:list", args=[project.pk]),
        identity=row_footprint,
        existing=lambda batch: held_footprints(model.objects.active_in(batch.project)),
        intro=intro,
        ground=ground_of,
    )


IMPORTERS = [
    _importer(models.Alignment, alignments.READER, _save_alignments, "The centre line of each route option."),
    _importer(
        models.WorkArea,
        work_areas.READER,
        _plain(models.WorkArea, "description"),
        "Points, lines or areas where plant will work.",
    ),
    _importer(
        models.Building,
        buildings.READER,
        _save_buildings,
        "Building outlines, such as NZ Building Outlines from the LINZ Data Service.",
    ),
    _importer(
        models.Barrier,
        barriers.READER,
        _plain(models.Barrier, "height_m", "kind", "status", "built_early", "absorptive"),
        "Walls, bunds and hoardings, with heights. Each is taken as proposed unless its status says existing.",
    ),
    _importer(
        models.GroundArea, ground_areas.READER, _plain(models.GroundArea, "soft_pct"), "Areas of soft or hard ground."
    ),
    _importer(models.Street, streets.READER, _save_streets, "Street centre lines, to show on maps and plans."),
    _importer(
        models.Service,
        underground_services.READER,
        _plain(models.Service, "kind", "depth_m", "owner"),
        "Pipes and cables, as lines or points.",
    ),
    replace(
        _importer(
            models.Terrain,
            terrain.READER,
            _save_terrain,
            "A GeoTIFF of ground heights (a DEM) that covers the road and the receivers. It replaces any earlier one.",
        ),
        repeatable=True,
        identity=None,
        existing=None,
    ),
]
