"""What calamine leaves out: percent formats, error cells and hidden rows.

Without these, a cell showing 100% reads as 1, and one showing #REF! reads as blank and takes a default.
"""

import html
import io
import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field
from typing import TypeGuard
from xml.etree import ElementTree

from assessments.parsing.cells import Cell

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_NOT_CALCULATED = "#formula with no saved result"


@dataclass
class Marks:
    percent: list[tuple[int, int]] = field(default_factory=list)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)

    def apply(self, rows: list[list[Cell]]) -> list[int]:
        """Make the cells read as they are shown, and return the numbers of the hidden rows."""
        width = len(rows[0]) if rows else 0
        for row, column in self.percent:
            if row < len(rows) and column < width and _is_number(share := rows[row][column]):
                rows[row][column] = f"{share * 100:.10f}%".replace(".0000000000%", "%")
        for (row, column), error in self.errors.items():
            if row < len(rows) and column < width and rows[row][column] == "":
                rows[row][column] = error
        return self.hidden_rows


def _is_number(cell: Cell) -> TypeGuard[float]:
    return type(cell) in (int, float)


def marks_of(name: str) -> dict[str, Marks]:
    if name.endswith(".xls"):
        return _xls_marks(name)
    with zipfile.ZipFile(name) as archive:
        return {".xlsx": _xlsx_marks, ".ods": _ods_marks}.get(name[name.rindex(".") :], lambda _: {})(archive)


def _is_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.|_.', "", number_format)


def _xlsx_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    styles = _xlsx_percent_styles(archive)
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    marks = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets.get(next((value for key, value in sheet.items() if key.endswith("}id")), None), "")
        path = target[1:] if target.startswith("/") else f"xl/{target}"
        if path in archive.namelist():
            marks[sheet.get("name", "")] = _xlsx_sheet_marks(archive.read(path), styles)
    return marks


def _xlsx_percent_styles(archive: zipfile.ZipFile) -> list[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    custom = {
        each.get("numFmtId") for each in styles.iterfind(".//{*}numFmt") if _is_percent(each.get("formatCode", ""))
    }
    return [
        str(index).encode()
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in custom | _BUILT_IN_PERCENT_FORMATS
    ]


def _xlsx_sheet_marks(xml: bytes, percent_styles: list[bytes]) -> Marks:
    # Searching the text is many times quicker than parsing a large sheet a second time.
    marks = Marks()
    cell = rb'<(?:\w+:)?c (?=[^>]*\b%s)[^>]*\br="([A-Z]+)(\d+)"[^>]*(?<!/)>'
    if percent_styles:
        found = re.findall(cell % (rb's="(?:%s)"' % b"|".join(percent_styles)), xml)
        marks.percent = [_position(letters, number) for letters, number in found]
    if b't="e"' in xml:
        for letters, number, error in re.findall(cell % b't="e"' + rb".*?v>(#[^<]*)<", xml):
            marks.errors[_position(letters, number)] = html.unescape(error.decode())
    if b"</f>" in xml:
        for letters, number in re.findall(cell % b'r="(?![^>]*t="str")' + rb"<f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>", xml):
            marks.errors[_position(letters, number)] = _NOT_CALCULATED
    if b'hidden="' in xml:
        marks.hidden_rows = list(map(int, re.findall(rb'<row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"', xml)))
    return marks


def _position(letters: bytes, number: bytes) -> tuple[int, int]:
    column = 0
    for letter in letters:
        column = column * 26 + letter - ord("A") + 1
    return int(number) - 1, column - 1


def _xls_marks(name: str) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(name, formatting_info=True, logfile=io.StringIO(), ignore_workbook_corruption=True)
    percent_formats = {key for key, each in book.format_map.items() if _is_percent(each.format_str or "")}
    marks: dict[str, Marks] = defaultdict(Marks)
    for sheet in book.sheets():
        marks[sheet.name].hidden_rows = [row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden]
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks[sheet.name].errors[row, column] = xlrd.error_text_from_code.get(cell.value, "#ERROR")
                elif book.xf_list[cell.xf_index].format_key in percent_formats:
                    marks[sheet.name].percent.append((row, column))
    return marks


def _ods_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    xml = archive.read("content.xml")
    if not re.search(rb'"percentage"|rows-spanned|"error"|visibility="', xml):
        return {}
    return {
        _attributes(table).get("name", ""): _ods_table_marks(table)
        for table in ElementTree.fromstring(xml).iterfind(".//{*}table")
    }


def _ods_table_marks(table: ElementTree.Element) -> Marks:
    marks = Marks()
    top = 0
    for row in table.iterfind(".//{*}table-row"):
        rows = range(top, top + int(_attributes(row).get("number-rows-repeated", 1)))
        if _attributes(row).get("visibility", "visible") != "visible":
            marks.hidden_rows += [index + 1 for index in rows[:1000]]
        left = 0
        for cell in row:
            about = _attributes(cell)
            columns = range(left, left + int(about.get("number-columns-repeated", 1)))
            if about.get("value-type") == "percentage":
                marks.percent += [(index, column) for index in rows for column in columns]
            elif about.get("value-type") == "error":
                marks.errors[top, left] = "".join(cell.itertext())
            if (spanned := int(about.get("number-rows-spanned", 1))) > 1:
                marks.merged.append(((top, left), (top + spanned - 1, left)))
            left = columns.stop
        top = rows.stop
    return marks


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}
