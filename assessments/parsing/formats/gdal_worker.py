"""Reads vector layers with GDAL, inside the sandbox."""

import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

import pyogrio

from assessments.parsing import limits
from assessments.parsing.cells import Unreadable


def work(name: str) -> list[dict[str, Any]]:
    if set(pyogrio.list_drivers()) != {os.environ["ROADNOISE_DRIVER"]}:
        raise Unreadable("This server cannot restrict GDAL to one driver, so it will not open the file. Use GeoJSON.")
    if name.endswith(".gpkg"):
        _refuse_virtual_tables(name)
    paths = sorted(map(str, Path().glob("*.shp"))) or [name]
    return [_layer(path, layer) for path in paths for layer, shape in pyogrio.list_layers(path) if shape]


def _refuse_virtual_tables(name: str) -> None:
    """SQLite virtual tables and GDAL's own SQL functions can stand for other files."""
    with closing(sqlite3.connect(f"file:{name}?immutable=1", uri=True)) as database:
        for (sql,) in database.execute("SELECT lower(sql) FROM sqlite_master WHERE sql IS NOT NULL"):
            is_index = re.fullmatch(r"create virtual table (\"[^\"]+\"|'[^']+'|\w+) using rtree ?\([\w, ]+\)", sql)
            if (re.search(r"\bvirtual\b", sql) and "using" in sql and not is_index) or re.search(
                r"ogr_(datasource|geocode)|gdal_get|load_extension", sql
            ):
                raise Unreadable("The GeoPackage refers to other files, which is not allowed. Export a plain copy.")


def _layer(path: str, layer: str) -> dict[str, Any]:
    about, _, wkb, fields = pyogrio.raw.read(path, layer=layer, max_features=limits.ROWS + 1, datetime_as_string=True)
    if len(wkb) > limits.ROWS:
        raise Unreadable(f"The file has more than {limits.ROWS:,} features. Cut it down to the project's area.")
    columns = {str(name): values.tolist() for name, values in zip(about["fields"], fields, strict=True)}
    if path.endswith(".shp") and not Path(path).with_suffix(".cpg").exists():
        columns = {name: list(map(_as_utf8, values)) for name, values in columns.items()}
    properties = [{name: values[index] for name, values in columns.items()} for index in range(len(wkb))]
    undefined = not about["crs"] or "undefined" in about["crs"][:60].lower()
    return {"name": str(layer), "properties": properties, "wkb": wkb.tolist(), "crs": "" if undefined else about["crs"]}


def _as_utf8(value: Any) -> Any:
    """A Shapefile that has lost its .cpg is read as Latin-1, which would mangle macrons."""
    try:
        return value.encode("latin-1").decode() if isinstance(value, str) else value
    except UnicodeError:
        return value
