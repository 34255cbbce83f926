"""Parses a table's cells into rows, one column at a time."""

from collections.abc import Callable, Collection, Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from assessments.errors import InputError
from assessments.parsing.asides import asides
from assessments.parsing.body import body_rows
from assessments.parsing.cells import Cell, Unreadable, lines_of, text_of
from assessments.parsing.layout import Layout
from assessments.parsing.parsers.base import Context, FromText, Parser
from assessments.parsing.parsers.words import Text
from assessments.parsing.place_columns import PLACE_KEYS
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Reader, SkipRow

if TYPE_CHECKING:
    from assessments.parsing.heights import Heights

_DITTOS = ('"', "”", "“", "〃", "''", "ditto", "as above")


class Fault(str):
    """Stands in for the value of a cell that could not be read, and says why."""


def parse_distinct(parser: Parser | Callable[[str], object], cells: Collection[Cell], context: Context) -> list[object]:
    """The value of each cell: None if it is blank, or a `Fault`."""
    parser = parser if isinstance(parser, Parser) else FromText(parser)
    parse = parser.for_column(context)

    def value_of(cell: Cell) -> object:
        try:
            return None if parser.is_blank(cell) else parse(cell)
        except InputError as error:
            return Fault(" ".join(error.messages))
        except ValueError as error:
            return Fault(error)

    return list(map(value_of, cells))


def collect_rows(reader: Reader, layout: Layout, reading: Reading) -> None:
    body = dict(body_rows(layout, reading))
    columns = [each for each in reader.all_columns if each.key in reading.positions or each.key not in PLACE_KEYS]
    blank = {"row": 0} | {column.key: _value_for_all(column, reading) for column in columns}
    # A height for every row is the last resort, after any level that can be converted.
    usual_height, blank = blank.get("height_m"), blank | ({"height_m": None} if reader.heights else {})
    rows: list[Row] = [{**blank, "row": number} for number in body]
    faults: dict[int, list[tuple[int, str]]] = {}
    decimal_mark = layout.decimal_mark
    for column in columns:
        _fill(column, body, rows, faults, decimal_mark, reading)
    dropped = asides(layout, body, faults, reading)
    for number in sorted(faults.keys() - dropped):
        for position, message in faults[number]:
            reading.note("error", message, row=number, position=position)
    rows = [row for row in rows if row["row"] not in faults and row["row"] not in dropped]
    _note_defaults(reader, rows, reading)
    if reader.place:
        from assessments.parsing.placing import place_rows

        rows = place_rows(rows, layout.sheet, reader.place, reading)
    if reader.heights:
        _settle_heights(reader, reader.heights, rows, usual_height, reading)
    reading.rows = [row for row in rows if _finish(reader, row, reading)]
    hidden = body.keys() & set(layout.sheet.hidden_rows)
    reading.note_rows("warning", "Hidden in the spreadsheet, but read like the others.", hidden)
    for problem in reading.problems:
        if problem.level == "error" and problem.row in body:
            reading.faulty_cells[problem.row] = [text_of(cell) for cell in body[problem.row]]


def _settle_heights(reader: Reader, rule: "Heights", rows: list[Row], usual: float | None, reading: Reading) -> None:
    from assessments.parsing.heights import settle_heights

    for row in rows:
        if reader.placed_row:
            reader.placed_row(row, reading)
    settle_heights(rows, rule, reading)
    for row in rows:
        if row["height_m"] is None:
            row["height_m"] = usual


def _fill(
    column: Column,
    body: dict[int, Sequence[Cell]],
    rows: list[Row],
    faults: dict[int, list[tuple[int, str]]],
    decimal_mark: str,
    reading: Reading,
) -> None:
    key = column.key
    for row in rows if column.many else ():
        row[key] = {}
    for position in reading.positions.get(key, ()):
        # TRUE and 1 are equal as keys, but only one of them is a number.
        cells = [str(cell) if isinstance(cell := row[position], bool) else cell for row in body.values()]
        for rest in reading.positions.get(column.continued_in, ()):
            cells = [f"{cell}{lines_of(row[rest])}" for cell, row in zip(cells, body.values(), strict=True)]
        if column.given_once_for:
            cells = list(accumulate(_carried_down(column, cells, body, reading), _or_above))
        distinct, heading = dict.fromkeys(cells), reading.headings[position]
        context = Context(distinct, heading, position, decimal_mark, reading)
        values = dict(zip(distinct, parse_distinct(column.parser, distinct, context), strict=True))
        for row, cell in zip(rows, cells, strict=True):
            value = row[key] if values[cell] is None and not column.many else values[cell]
            if value is None and column.required and not column.many and not column.or_else:
                value = Fault(f"This is blank, and “{column.title}” is needed.")
            if isinstance(value, Fault):
                faults.setdefault(row["row"], []).append((position, str(value)))
            elif not column.many:
                row[key] = value
            elif value is not None:
                row[key][heading] = value


def _or_above(above: Cell, cell: Cell) -> Cell:
    return above if text_of(above) and text_of(cell).lower() in _DITTOS else cell


def _carried_down(column: Column, cells: list[Cell], body: dict[int, Sequence[Cell]], reading: Reading) -> list[Cell]:
    """A file that repeats a value on the next row writes it wherever it applies, so its blanks are meant."""
    if not (cells and text_of(cells[0])) or any(text_of(cell) and cell == below for cell, below in pairwise(cells)):
        return cells
    beside = [at for key in column.given_once_for for at in reading.positions.get(key, ())]
    filled: list[Cell] = []
    above: Cell = ""
    for cell, (number, row) in zip(cells, body.items(), strict=True):
        above = cell if text_of(cell) else above
        is_carried = above != cell and text_of(above) and any(text_of(row[at]) for at in beside)
        filled.append(above if is_carried else cell)
        if is_carried:
            reading.note_rows("assumed", f"“{column.title}” is blank, so it was taken from the row above.", [number])
    return filled


def _value_for_all(column: Column, reading: Reading) -> float | None:
    text = reading.choices.values.get(column.key, "")
    if not text or not column.takes_one_value:
        return None
    (value,) = parse_distinct(column.parser, [text], Context([text]))
    if not isinstance(value, int | float):
        raise Unreadable(f"“{column.title}” for every row: {value or 'give a number.'}")
    reading.note("assumed", f"“{column.title}” is {value:g} wherever the file gives none, as you said.")
    return value


def _in_words(default: Cell) -> str:
    return ("yes" if default else "no") if isinstance(default, bool) else text_of(default)


def _note_defaults(reader: Reader, rows: list[Row], reading: Reading) -> None:
    for column in reader.columns:
        default = "" if column.default is None and isinstance(column.parser, Text) else column.default
        if default is None:
            continue
        blank = [row for row in rows if row[column.key] is None]
        for row in blank:
            row[column.key] = default
        if blank and default != "" and (column.in_template or column.key in reading.positions):
            said = f"“{column.title}” is not given, so it was taken as {_in_words(default)}."
            if len(blank) == len(rows):
                reading.note("assumed", said)
            else:
                reading.note_rows("assumed", said, [row["row"] for row in blank])


def _finish(reader: Reader, row: Row, reading: Reading) -> bool:
    try:
        if reader.finish_row:
            reader.finish_row(row, reading)
    except CellError as error:
        reading.note("error", str(error), row=row["row"], key=error.key)
    except SkipRow as reason:
        reading.note_rows("skipped", str(reason), [row["row"]])
    else:
        return True
    return False
