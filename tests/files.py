"""Writes tables and map data as people's software does, for tests of reading."""

import csv
import io
import json
import zipfile

import numpy as np
import pyogrio.raw
import shapely
import xlsxwriter
from shapely.geometry import mapping

from assessments.parsing.result import Choices
from roadnoise.catalogues import READERS


def read(kind, content, **choices):
    return READERS[kind].read(content.encode() if isinstance(content, str) else content, "", Choices(**choices))


def rows(kind, content, *keys, **choices):
    """The given keys of each row of a file that must be readable."""
    reading = read(kind, content, **choices)
    reading.raise_if_blocked()
    return [tuple(row[key] for key in keys) if len(keys) > 1 else row[keys[0]] for row in reading.rows]


def said(reading, *levels):
    return "\n".join(str(problem) for problem in reading.problems if not levels or problem.level in levels)


def refusal(kind, content, **choices):
    reading = read(kind, content, **choices)
    assert not reading.ok
    assert not reading.rows
    return said(reading, "error", "question")


def delimited(table, separator=",", line_end="\r\n", quoting=csv.QUOTE_MINIMAL):
    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(table)
    return output.getvalue()


def xlsx(sheets, adjust=None):
    """`sheets` maps names to rows. A cell is a value, or a value and its number format."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(table):
                for column, cell in enumerate(cells):
                    value, pattern = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, column, value, pattern and book.add_format({"num_format": pattern}))
            if adjust:
                adjust(sheet)
    return output.getvalue()


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def geojson(features, **members):
    listed = [
        {"type": "Feature", "geometry": mapping(shape) if shape is not None else None, "properties": properties}
        for shape, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members})


def write_layer(path, shapes, fields, crs="EPSG:2193", **options):
    values = [np.array(column, dtype=object if isinstance(column[0], str) else None) for column in fields.values()]
    kind = shapes[0].geom_type
    pyogrio.raw.write(path, shapely.to_wkb(shapes), values, list(fields), geometry_type=kind, crs=crs, **options)
    return path.read_bytes()
