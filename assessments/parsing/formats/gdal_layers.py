"""Shapefile, GeoPackage and DXF, each read in the sandbox with its own GDAL driver and no other."""

import codecs
from collections import defaultdict
from collections.abc import Mapping

import pyogrio
import shapely

from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.archives import Archive
from assessments.parsing.formats.delimited import decodes
from assessments.parsing.formats.dxf import unescaped
from assessments.parsing.formats.gdal_worker import Layer
from assessments.parsing.formats.sandbox import run_limited
from assessments.parsing.formats.sheet import Sheet, feature_sheet
from assessments.parsing.result import Reading

Entity = tuple[str, shapely.Geometry | None]

_MOST_SHAPEFILES = 20
_LABEL_REACH_M = 10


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


def dxf_sheets(data: bytes, reading: Reading) -> list[Sheet]:
    """One sheet for each CAD layer, since a drawing holds many kinds of thing."""
    # From 2007 on the text is UTF-8, whatever code page the header names.
    settings = {"DXF_ENCODING": "UTF-8"} if decodes(data, "utf-8") else {}
    (entities,) = _layers("DXF", "DXF drawing", {"drawing.dxf": data.removeprefix(codecs.BOM_UTF8)}, settings)
    for kind, count in entities["unread"].items():
        reading.note(
            "warning", f"{kind} objects ({count:,}) cannot be read. If they matter, explode them to polylines."
        )
    by_layer: dict[str, list[Entity]] = defaultdict(list)
    for about, geometry in zip(entities["properties"], _geometries(entities), strict=True):
        layer = unescaped(str(about.get("Layer") or "0"))
        if about.get("PaperSpace") == 1:
            reading.note("skipped", "Borders and titles on the drawing's layouts (paper space) were not read.")
        elif "AcDbHatch" in str(about.get("SubClasses")):
            # One hatch can fill many outlines, and its text is only the name of its pattern.
            by_layer[layer] += [("", part) for part in shapely.get_parts(geometry)]
        else:
            by_layer[layer].append((unescaped(str(about.get("Text") or "")), geometry))
    labelled = {name: _with_labels(features) for name, features in by_layer.items()}
    return [
        feature_sheet(name, [{"Text": text} for text, _ in features], [geometry for _, geometry in features], "")
        for name, features in labelled.items()
    ]


def _with_labels(features: list[Entity]) -> list[Entity]:
    """A surveyed point and the text beside it are one thing, at the point."""
    points = {index: shape for index, (_, shape) in enumerate(features) if isinstance(shape, shapely.Point)}
    texts, marks = ([at for at in points if bool(features[at][0]) == is_text] for is_text in (True, False))
    if not texts or not marks:
        return features
    tree = shapely.STRtree([points[at] for at in marks])
    found = tree.query_nearest([points[at] for at in texts], _LABEL_REACH_M, return_distance=True, all_matches=False)
    labels: dict[int, int] = {}
    for _, text, mark in sorted(zip(found[1].tolist(), *found[0].tolist(), strict=True)):
        labels.setdefault(marks[mark], texts[text])
    used = set(labels.values())
    return [(features[labels.get(at, at)][0], shape) for at, (_, shape) in enumerate(features) if at not in used]


def _layers(driver: str, title: str, files: Mapping[str, bytes], own: Mapping[str, str] | None = None) -> list[Layer]:
    settings = {
        **(own or {}),
        # GDAL picks a driver by content, and some (such as VRT) open other files and addresses.
        "OGR_SKIP": ",".join(name for name in pyogrio.list_drivers() if name != driver),
        "ROADNOISE_DRIVER": driver,
        "SHAPE_RESTORE_SHX": "NO" if any(name.endswith(".shx") for name in files) else "YES",
    }
    damaged = f"The {title} is damaged, incomplete or too large to open. Export it again."
    return run_limited("assessments.parsing.formats.gdal_worker", files, damaged, settings)


def _geometries(layer: Layer) -> list[shapely.Geometry | None]:
    geometries = shapely.from_wkb(layer["wkb"], on_invalid="fix").tolist()
    for number, (wkb, geometry) in enumerate(zip(layer["wkb"], geometries, strict=True), 1):
        if wkb and geometry is None:
            raise Unreadable(f"Feature {number} has a geometry that cannot be read. Export plain 2D shapes.")
    return geometries


def _sheet(layer: Layer) -> Sheet:
    return feature_sheet(layer["name"], layer["properties"], _geometries(layer), layer["crs"])
