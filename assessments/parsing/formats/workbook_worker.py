"""Reads a workbook's cells, inside the sandbox."""

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from assessments.parsing import limits
from assessments.parsing.cells import Cell, Unreadable
from assessments.parsing.formats.workbook_marks import marks_of

PASSWORD = "The workbook is protected by a password. Save a copy without one, and upload that."


def work(name: str) -> list[dict[str, object]]:
    try:
        workbook = CalamineWorkbook.from_path(name)
    except PasswordError:
        raise Unreadable(PASSWORD) from None
    marks = marks_of(name)
    sheets = []
    cells = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        if cells > limits.WORKBOOK_CELLS:
            raise Unreadable(f"The workbook spans more than {limits.WORKBOOK_CELLS:,} cells. Save the table as CSV.")
        rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
        hidden_rows = marks[about.name].apply(rows) if about.name in marks else []
        _fill_merged(rows, sheet.merged_cell_ranges or (marks[about.name].merged if about.name in marks else []))
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append({"name": about.name, "rows": rows, "hidden": hidden, "hidden_rows": hidden_rows})
    return sheets


def _fill_merged(rows: list[list[Cell]], ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell merged downwards belongs to each row that has anything of its own."""
    has_own = [any(cell != "" for cell in row) for row in rows] if ranges else []
    for (top, left), (bottom, _) in ranges:
        for index in range(top + 1, min(bottom + 1, len(rows))):
            if has_own[index] and left < len(rows[index]):
                rows[index][left] = rows[top][left]
