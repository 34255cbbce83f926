"""Reads vector layers with GDAL, inside the sandbox."""

import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import TypedDict

import pyogrio
import shapely

from assessments.parsing import limits
from assessments.parsing.cells import Unreadable
from assessments.parsing.formats import dxf


class Layer(TypedDict):
    name: str
    properties: list[dict[str, object]]
    wkb: list[bytes | None]
    crs: str
    unread: dict[str, int]
    """How many objects of each kind GDAL passes over."""


def work(name: str) -> list[Layer]:
    if set(pyogrio.list_drivers()) != {os.environ["ROADNOISE_DRIVER"]}:
        raise Unreadable("This server cannot restrict GDAL to one driver, so it will not open the file. Use GeoJSON.")
    if name.endswith(".gpkg"):
        _refuse_virtual_tables(name)
    paths = sorted(map(str, Path().glob("*.shp"))) or [name]
    unread = dxf.mend(Path(name)) if name.endswith(".dxf") else {}
    layers = [_layer(path, layer, unread) for path in paths for layer, shape in pyogrio.list_layers(path) if shape]
    vertices = (shapely.get_num_coordinates(shapely.from_wkb(each["wkb"], on_invalid="ignore")) for each in layers)
    if sum(counts.sum() for counts in vertices) > limits.VERTICES:
        raise limits.too_many_vertices()
    return layers


def _refuse_virtual_tables(name: str) -> None:
    """SQLite virtual tables and GDAL's own SQL functions can stand for other files."""
    with closing(sqlite3.connect(f"file:{name}?immutable=1", uri=True)) as database:
        for (sql,) in database.execute("SELECT lower(sql) FROM sqlite_master WHERE sql IS NOT NULL"):
            is_index = re.fullmatch(r"create virtual table (\"[^\"]+\"|'[^']+'|\w+) using rtree ?\([\w, ]+\)", sql)
            if (re.search(r"\bvirtual\b", sql) and "using" in sql and not is_index) or re.search(
                r"ogr_(datasource|geocode)|gdal_get|load_extension", sql
            ):
                raise Unreadable("The GeoPackage refers to other files, which is not allowed. Export a plain copy.")


def _layer(path: str, layer: str, unread: dict[str, int]) -> Layer:
    about, _, wkb, fields = pyogrio.raw.read(path, layer=layer, max_features=limits.ROWS + 1, datetime_as_string=True)
    if len(wkb) > limits.ROWS:
        raise limits.too_many_features()
    columns = {str(name): values.tolist() for name, values in zip(about["fields"], fields, strict=True)}
    if path.endswith(".shp") and not Path(path).with_suffix(".cpg").exists():
        columns = {name: list(map(_as_utf8, values)) for name, values in columns.items()}
    properties = [{name: values[index] for name, values in columns.items()} for index in range(len(wkb))]
    undefined = not about["crs"] or "undefined" in about["crs"][:60].lower()
    return Layer(
        name=str(layer), properties=properties, wkb=wkb.tolist(), crs="" if undefined else about["crs"], unread=unread
    )


def _as_utf8(value: object) -> object:
    """A Shapefile that has lost its .cpg is read as Latin-1, which would mangle macrons."""
    try:
        return value.encode("latin-1").decode() if isinstance(value, str) else value
    except UnicodeError:
        return value
