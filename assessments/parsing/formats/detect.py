"""Tells what a file is from its content, since names and extensions are often wrong."""

import re
from functools import partial

from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.archives import Archive, gunzip
from assessments.parsing.formats.delimited import STRAY_BYTES, delimited_sheets, encoding_of, text_sample
from assessments.parsing.formats.sandbox import run_limited
from assessments.parsing.formats.sheet import Sheet
from assessments.parsing.result import Reading

_OLE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
_SAVE_AS_TABLE = "Copy the table and paste it in, or save it as Excel (.xlsx) or CSV."
_WRONG_TYPES = {
    (b"%PDF",): f"This is a PDF. {_SAVE_AS_TABLE}",
    (b"{\\rtf",): f"This is a word-processor document. {_SAVE_AS_TABLE}",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"): "This is a picture, not a table or map data.",
    (b"\0\0\x27\x0a",): "This is one part of a Shapefile. Zip the .shp with its .shx, .dbf and .prj, and upload that.",
    (b"AC10",): "This is a DWG drawing. Save it as DXF.",
    (b"AutoCAD Binary DXF",): "This is a binary DXF. Save it as an ASCII DXF.",
    (b"Rar!", b"7z\xbc\xaf"): "Only zip archives can be opened. Unpack this one, and upload what is inside.",
}
_DXF_START = re.compile(r"\s*(999\s*\n.*\n\s*)*0\s*\n\s*SECTION\b")


def open_sheets(data: bytes, reading: Reading, unpacked: bool = False) -> list[Sheet]:
    if not data or data.isspace():
        raise Unreadable("The file is empty.")
    for starts, message in _WRONG_TYPES.items():
        if data.startswith(starts) and not (starts == (b"AC10",) and b"\0" not in data[:20]):
            raise Unreadable(message)
    if data.startswith(b"\x1f\x8b") and not unpacked:
        return open_sheets(gunzip(data), reading, unpacked=True)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_sheets(data, reading, unpacked)
    if data.startswith(_OLE):
        return _ole_sheets(data)
    if data.startswith(b"SQLite format 3\0"):
        from assessments.parsing.formats.gdal_layers import geopackage_sheets

        return geopackage_sheets(data)
    return _text_sheets(data, reading)


def _ole_sheets(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Unreadable("The file is protected by a password. Save a copy without one, and upload that.")
    if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
        raise Unreadable(f"This is a Word document. {_SAVE_AS_TABLE}")
    return _workbook_sheets(data, "xls")


def _workbook_sheets(data: bytes, extension: str) -> list[Sheet]:
    sheets = run_limited(
        "assessments.parsing.formats.workbook_worker",
        {f"book.{extension}": data},
        damaged="The workbook is damaged, or too large to open. Open it and save it again as .xlsx or CSV.",
    )
    return [Sheet(**{**sheet, "rows": partial(iter, sheet["rows"])}) for sheet in sheets]


def _zip_sheets(data: bytes, reading: Reading, unpacked: bool) -> list[Sheet]:
    archive = Archive(data)
    for part, extension in _WORKBOOK_PARTS.items():
        if part in archive.names:
            return _workbook_sheets(data, extension)
    if "word/document.xml" in archive.names:
        raise Unreadable(f"This is a Word document. {_SAVE_AS_TABLE}")
    if archive.ending(".shp"):
        from assessments.parsing.formats.gdal_layers import shapefile_sheets

        return shapefile_sheets(archive)
    inside = (
        archive.ending(".gpkg", ".kml", ".geojson", ".dxf")
        or archive.ending(".csv", ".tsv", ".xlsx", ".xls", ".ods")
        or archive.ending(".txt", ".json")
    )
    if len(inside) != 1 or unpacked:
        raise Unreadable("A zip file must hold Shapefiles, or exactly one table or map file. Upload one at a time.")
    return open_sheets(archive.read(inside[0]), reading, unpacked=True)


def _text_sheets(data: bytes, reading: Reading) -> list[Sheet]:
    encoding = encoding_of(data, reading)
    sample = text_sample(data, encoding)
    if re.match(r'\s*(\{\s*["}]|\[\s*\{)', sample):
        from assessments.parsing.formats.geojson import geojson_sheets

        return geojson_sheets(data.decode(encoding, STRAY_BYTES))
    if re.match(r"\s*<[?!a-zA-Z]", sample):
        if not re.search(r"<(\w+:)?kml\b", sample):
            raise Unreadable(f"This is a web page or XML file, and not KML. {_SAVE_AS_TABLE}")
        from assessments.parsing.formats.kml import kml_sheets

        return kml_sheets(data.decode(encoding, STRAY_BYTES))
    if _DXF_START.match(sample[:4000]):
        from assessments.parsing.formats.gdal_layers import dxf_sheets

        return dxf_sheets(data, reading)
    return delimited_sheets(data, encoding, sample)
