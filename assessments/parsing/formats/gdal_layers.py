"""Shapefile, GeoPackage and DXF, each read in the sandbox with its own GDAL driver and no other."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import pyogrio
import shapely

from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.archives import Archive
from assessments.parsing.formats.sandbox import run_limited
from assessments.parsing.formats.sheet import Sheet, feature_sheet

_MOST_SHAPEFILES = 20


def shapefile_sheets(archive: Archive) -> list[Sheet]:
    stems = [name[:-4] for name in archive.ending(".shp")]
    if len(stems) > _MOST_SHAPEFILES:
        raise Unreadable(
            f"The zip file holds more than {_MOST_SHAPEFILES} Shapefiles. Zip only the one that is needed."
        )
    members = {name.lower(): name for name in archive.names}
    files = {
        f"{index}.{extension}": archive.read(members[f"{stem}.{extension}".lower()])
        for index, stem in enumerate(stems)
        for extension in ("shp", "shx", "dbf", "prj", "cpg")
        if f"{stem}.{extension}".lower() in members
    }
    layers = _layers("ESRI Shapefile", "Shapefile", files)
    return [_sheet({**layer, "name": stems[int(layer["name"])]}) for layer in layers]


def geopackage_sheets(data: bytes) -> list[Sheet]:
    return [_sheet(layer) for layer in _layers("GPKG", "GeoPackage", {"layers.gpkg": data})]


def dxf_sheets(data: bytes) -> list[Sheet]:
    """One sheet for each CAD layer, since a drawing holds many kinds of thing."""
    (entities,) = _layers("DXF", "DXF drawing", {"drawing.dxf": data})
    by_layer = defaultdict(list)
    for about, geometry in zip(entities["properties"], _geometries(entities), strict=True):
        by_layer[about.get("Layer") or "0"].append(({"Text": about.get("Text")}, geometry))
    return [
        feature_sheet(name, [about for about, _ in features], [geometry for _, geometry in features], "")
        for name, features in by_layer.items()
    ]


def _layers(driver: str, title: str, files: Mapping[str, bytes]) -> list[dict[str, Any]]:
    settings = {
        # GDAL picks a driver by content, and some (such as VRT) open other files and addresses.
        "OGR_SKIP": ",".join(name for name in pyogrio.list_drivers() if name != driver),
        "ROADNOISE_DRIVER": driver,
        "SHAPE_RESTORE_SHX": "NO" if any(name.endswith(".shx") for name in files) else "YES",
    }
    damaged = f"The {title} is damaged, incomplete or too large to open. Export it again."
    return run_limited("assessments.parsing.formats.gdal_worker", files, damaged, settings)


def _geometries(layer: dict[str, Any]) -> list[Any]:
    geometries = shapely.from_wkb(layer["wkb"], on_invalid="fix").tolist()
    for number, (wkb, geometry) in enumerate(zip(layer["wkb"], geometries, strict=True), 1):
        if wkb and geometry is None:
            raise Unreadable(f"Feature {number} has a geometry that cannot be read. Export plain 2D shapes.")
    return geometries


def _sheet(layer: dict[str, Any]) -> Sheet:
    return feature_sheet(layer["name"], layer["properties"], _geometries(layer), layer["crs"])
