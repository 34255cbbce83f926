"""The one spreadsheet writer. Text is always written as text, so that it can never become a formula or a link."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Real
from zoneinfo import ZoneInfo

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

LONGEST_CELL = 32_767

_CUT = "… [cut: a cell holds no more]"
_LOCAL_TIME = ZoneInfo("Pacific/Auckland")
_TIME_FORMATS = {datetime: "dd/mm/yyyy hh:mm", date: "dd/mm/yyyy", time: "hh:mm"}
_NARROWEST, _WIDEST = 10, 60


@dataclass(frozen=True)
class Sheet:
    name: str
    headings: Sequence[str]
    rows: Iterable[Sequence[object]]


def workbook(sheets: Iterable[Sheet]) -> bytes:
    """An xlsx file. None and NaN become empty cells, and times are New Zealand wall-clock times."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#0b4f5c", "font_color": "#ffffff"})
        formats = {kind: book.add_format({"num_format": pattern}) for kind, pattern in _TIME_FORMATS.items()}
        formats[float] = book.add_format({"num_format": "0.0##"})
        for sheet in sheets:
            page = book.add_worksheet(_sheet_name(sheet.name, book.sheetnames))
            widths = [len(text) + 4 for text in sheet.headings]
            for column, text in enumerate(sheet.headings):
                page.write_string(0, column, text, heading)
            last_row = 0
            for last_row, row in enumerate(sheet.rows, start=1):
                for column, value in enumerate(row):
                    widths[column] = max(widths[column], _write(page, last_row, column, value, formats))
            for column, width in enumerate(widths):
                page.set_column(column, column, min(max(width, _NARROWEST), _WIDEST))
            page.freeze_panes(1, 0)
            page.autofilter(0, 0, last_row, len(widths) - 1)
    return output.getvalue()


def _sheet_name(wanted: str, taken: Iterable[str]) -> str:
    """Excel allows 31 characters, none of []:*?/\\, and no repeats."""
    base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:31].strip(" '") or "Sheet"
    used = {name.lower() for name in taken}
    name, copy = base, 1
    while name.lower() in used:
        copy += 1
        name = f"{base[:26]} ({copy})"
    return name


def _has_endless_digits(value: float) -> bool:
    """True of a calculated figure, which is shown rounded though the cell holds it whole. Small ones are left alone."""
    return abs(value) >= 0.1 and round(value, 8) != value


def _write(page: Worksheet, row: int, column: int, value: object, formats: dict[type, Format]) -> int:
    """Writes one cell and returns the width that it needs."""
    if value is None:
        return 0
    if isinstance(value, bool):
        value = "Yes" if value else "No"
    if isinstance(value, Real | Decimal):
        if math.isfinite(value):
            page.write_number(row, column, float(value), formats[float] if _has_endless_digits(float(value)) else None)
        return 0
    if isinstance(value, datetime) and value.tzinfo:
        value = value.astimezone(_LOCAL_TIME).replace(tzinfo=None)
    if type(value) in _TIME_FORMATS:
        page.write_datetime(row, column, value, formats[type(value)])
        return len(_TIME_FORMATS[type(value)]) + 2
    text = ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "  # XlsxWriter would take it for its own rich-text markup and write it unescaped.
    if len(text) > LONGEST_CELL:
        text = text[: LONGEST_CELL - len(_CUT)] + _CUT
    if text:
        page.write_string(row, column, text)
    return len(text) + 2
