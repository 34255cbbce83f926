"""Parses a table's cells into rows, one column at a time."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any

from assessments.errors import InputError
from assessments.reading.body import Sieve, body_rows, is_total
from assessments.reading.cells import Cell, Unreadable, quoted, text_of
from assessments.reading.header import is_value
from assessments.reading.layout import Layout
from assessments.reading.parsers.base import Context, FromText, Parser
from assessments.reading.parsers.words import Text
from assessments.reading.result import Reading, Row
from assessments.reading.spec import CellError, Column, Reader, SkipRow


class Fault(str):
    """Stands in for the value of a cell that could not be read, and says why."""


def parse_distinct(parser: Parser | Callable[[str], Any], cells: Collection[Cell], context: Context) -> list[Any]:
    """The value of each cell: None if it is blank, or a `Fault`."""
    parser = parser if isinstance(parser, Parser) else FromText(parser)
    parse = parser.for_column(context)

    def value_of(cell: Cell) -> Any:
        try:
            return None if parser.is_blank(cell) else parse(cell)
        except InputError as error:
            return Fault(" ".join(message for messages in error.errors.values() for message in messages))
        except ValueError as error:
            return Fault(error)

    return list(map(value_of, cells))


def collect_rows(reader: Reader, layout: Layout, reading: Reading) -> None:
    body = dict(body_rows(layout, reading))
    rows: list[Row] = [{"row": number} for number in body]
    faults: dict[int, list[tuple[int, str]]] = {}
    decimal_mark = layout.decimal_mark
    for column in reader.all_columns:
        if column.key in reading.positions or column in reader.columns:
            _fill(column, body, rows, faults, decimal_mark, reading)
    dropped = _drop_non_data(layout, body, faults, reading)
    for number in sorted(faults.keys() - dropped):
        for position, message in faults[number]:
            reading.note("error", message, row=number, position=position)
    rows = [row for row in rows if row["row"] not in faults and row["row"] not in dropped]
    _note_defaults(reader, rows, reading)
    if reader.place:
        from assessments.reading.placing import place_rows

        rows = place_rows(rows, layout.sheet, reader.place, reading)
    reading.rows = [row for row in rows if _finish(reader, row, reading)]
    hidden = body.keys() & set(layout.sheet.hidden_rows)
    reading.note_rows("warning", "Hidden in the spreadsheet, but read like the others.", hidden)
    for problem in reading.problems:
        if problem.level == "error" and problem.row in body:
            reading.faulty_cells[problem.row] = [text_of(cell) for cell in body[problem.row]]


def _fill(
    column: Column,
    body: dict[int, Sequence[Cell]],
    rows: list[Row],
    faults: dict[int, list[tuple[int, str]]],
    decimal_mark: str,
    reading: Reading,
) -> None:
    key = column.key
    given = _value_for_all(column, reading)
    for row in rows:
        row[key] = {} if column.many else given
    for position in reading.positions.get(key, ()):
        # TRUE and 1 are equal as keys, but only one of them is a number.
        cells = [str(cell) if isinstance(cell := row[position], bool) else cell for row in body.values()]
        distinct, heading = dict.fromkeys(cells), reading.headings[position]
        context = Context(distinct, heading, position, decimal_mark, reading)
        values = dict(zip(distinct, parse_distinct(column.parser, distinct, context), strict=True))
        for row, cell in zip(rows, cells, strict=True):
            value = given if values[cell] is None else values[cell]
            if value is None and column.required and not column.many:
                value = Fault(f"This is blank, and “{column.title}” is needed.")
            if isinstance(value, Fault):
                faults.setdefault(row["row"], []).append((position, str(value)))
            elif not column.many:
                row[key] = value
            elif value is not None:
                row[key][heading] = value


def _value_for_all(column: Column, reading: Reading) -> Any:
    text = reading.choices.values.get(column.key, "")
    if not text or not column.takes_one_value:
        return None
    (value,) = parse_distinct(column.parser, [text], Context([text]))
    if value is None or isinstance(value, Fault):
        raise Unreadable(f"“{column.title}” for every row: {value or 'give a number.'}")
    reading.note("assumed", f"“{column.title}” is {value:g} wherever the file gives none, as you said.")
    return value


def _drop_non_data(
    layout: Layout, body: dict[int, Sequence[Cell]], faults: dict[int, list[tuple[int, str]]], reading: Reading
) -> set[int]:
    """Find the footers, captions and second headers, which show themselves only once the cells are parsed."""
    if layout.sheet.geometries is not None:
        return set()
    dropped = _footers(body, reading)
    used = [at for positions in reading.positions.values() for at in positions]
    for number in list(faults)[:1000]:
        texts = Sieve.filled(body[number])
        matches = {match.column.key for text in texts if (match := layout.matcher.match(text))}
        if len(matches) > 1 and not any(map(is_value, texts)):
            message = "A second table with different headings starts here. Upload each table on its own."
            reading.note("error", message, row=number)
            dropped.add(number)
        elif any(map(is_total, texts)) or (number == next(reversed(body)) and _adds_up(body, number, texts)):
            reading.note_rows("skipped", "A total.", [number])
            dropped.add(number)
        elif len(texts) == 1 and texts[0].isdigit() and not any(text_of(body[number][at]) for at in used):
            reading.note_rows("skipped", "Numbered, but empty.", [number])
            dropped.add(number)
        elif len(texts) == 1 and _is_caption(body[number], faults[number], texts[0]):
            reading.note_rows("skipped", f"A note, not data: {quoted(_lone(body[number]))}.", [number])
            dropped.add(number)
    return dropped


def _adds_up(body: dict[int, Sequence[Cell]], last: int, texts: Sequence[str]) -> bool:
    """Whether the last row is an unlabelled total: only numbers, one of which is the sum of its column."""
    if len(body) < 3 or not all(map(is_value, texts)):
        return False
    for position, total in enumerate(map(text_of, body[last])):
        above = (text_of(cells[position]) for at, cells in body.items() if at != last and position < len(cells))
        if total == str(sum(int(digits) for text in above for digits in re.findall(r"^[0-9]{1,15}", text))) != "0":
            return True
    return False


def _lone(cells: Sequence[Cell]) -> Cell:
    return next(cell for cell in cells if text_of(cell))


def _is_caption(cells: Sequence[Cell], faults: list[tuple[int, str]], text: str) -> bool:
    """Whether a row's only cell is words, in the first column, where a number or date belongs."""
    return text[0].isalpha() and "(" not in text[:20] and bool(text_of(cells[0])) and any(at == 0 for at, _ in faults)


def _footers(body: dict[int, Sequence[Cell]], reading: Reading) -> set[int]:
    """Sentences on their own below the table, after a blank row."""
    tail = []
    for number in reversed(body):
        texts = Sieve.filled(body[number])
        if len(texts) > 1:
            break
        tail.append((number, texts[0]))
    else:
        return set()
    footers, after_gap = set(), False
    for number, text in reversed(tail):
        after_gap = after_gap or number - 1 not in body
        if after_gap and (len(text.split()) > 6 or ": " in text or text.endswith((".", " ltd", " limited"))):
            reading.note_rows("skipped", f"A note, not data: {quoted(_lone(body[number]))}.", [number])
            footers.add(number)
    return footers


def _note_defaults(reader: Reader, rows: list[Row], reading: Reading) -> None:
    for column in reader.columns:
        default = "" if column.default is None and isinstance(column.parser, Text) else column.default
        if default is None:
            continue
        blank = [row for row in rows if row[column.key] is None]
        for row in blank:
            row[column.key] = default
        if blank and default != "":
            said = f"“{column.title}” is not given, so it was taken as {text_of(default)}."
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
