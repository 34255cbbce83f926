"""Uploads of site geometry. Each kind is named after its register's route."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from django.urls import reverse

from assessments.imports.spec import Batch, Importer
from assessments.methods.addressing import in_street_order, repeats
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
from assessments.site.terrain import save_terrain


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
    rows = _drawn_once(batch.rows)
    said = [added(save_rows(replace(batch, rows=rows), _buildings), "building")]
    if repeated := len(batch.rows) - len(rows):
        said.append(f"Left out {repeated:,} that only drew another again.")
    batch.next_url = reverse("receivers:from-buildings", args=[batch.project.pk])
    return " ".join([*said, "They now screen noise, and you can make receivers from them."])


def _drawn_once(rows: Sequence[Row]) -> list[Row]:
    """An outline that is repeated, as by its hatching or for each of its addresses, adds only what the first lacks."""
    kept = dict(enumerate(rows))
    outlines = np.array([shapely.union_all(parts_of(row)) for row in rows], dtype=object)
    for repeat, first in repeats(outlines).items():
        again, row = kept.pop(repeat), kept[first]
        addresses = in_street_order(f"{row['address'] or ''}\n{again['address'] or ''}".strip().splitlines())
        kept[first] = row | {name: again[name] for name in row if not row[name]} | {"address": "\n".join(addresses)}
        kept[first]["height_m"] = max(row["height_m"] or 0, again["height_m"] or 0) or None
    return list(kept.values())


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
