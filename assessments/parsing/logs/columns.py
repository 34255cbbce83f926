"""Turns a log's rows into numpy columns, parsing each distinct cell only once."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice, repeat
from operator import itemgetter
from typing import cast

import numpy as np
from numpy.typing import NDArray

from assessments.parsing.body import too_many_rows
from assessments.parsing.cells import Cell, text_of
from assessments.parsing.layout import Layout
from assessments.parsing.logs.body import log_chunks
from assessments.parsing.parsers.base import Context
from assessments.parsing.parsers.stamps import Stamps
from assessments.parsing.result import Reading
from assessments.parsing.rows import Fault, parse_distinct
from assessments.parsing.spec import Column

Floats = NDArray[np.float64]

_LISTED_FAULTS = 101
_JOINERS = re.compile("^[T,_ ]+(?=[0-9])|(?<=[0-9])[T,_ ]+$")
# A bare hyphen after the seconds starts an offset from UTC, not a second time.
_PERIOD = re.compile(
    r"( ?\d?\d:\d\d(?::\d\d(?!-))?(?: ?[ap]m)?) ?(?:-|–|to) ?(\d?\d:\d\d(?::\d\d)?(?: ?[ap]m)?) *", re.I
)


class _Coded:
    """A column held as one small number for each row, standing for one of its distinct cells."""

    def __init__(self) -> None:
        self.distinct: dict[Cell, int] = defaultdict(count().__next__)
        self._chunks: list[NDArray[np.int32]] = []

    def extend(self, cells: Sequence[Cell]) -> None:
        if cells and _all_same(cells):
            self._chunks.append(np.broadcast_to(np.int32(self.distinct[cells[0]]), len(cells)))
        else:
            self._chunks.append(np.fromiter(map(self.distinct.__getitem__, cells), np.int32, len(cells)))

    def cell_at(self, index: int) -> Cell:
        return next(islice(self.distinct, int(self.codes()[index]), None))

    def codes(self) -> NDArray[np.int32]:
        if len(self._chunks) != 1:
            self._chunks = [np.concatenate([np.empty(0, np.int32), *self._chunks])]
        return self._chunks[0]


class LogTable:
    def __init__(self, layout: Layout, reading: Reading) -> None:
        self.layout, self.reading = layout, reading
        self._columns = {
            at: layout.matcher.columns[key] for key, positions in reading.positions.items() for at in positions
        }
        # Every stamp differs, but their dates and their times repeat, so the two are coded apart.
        self._coded = {at: [_Coded() for _ in range(1 + _is_stamp(column))] for at, column in self._columns.items()}
        numbers, total = [np.empty(0, np.int32)], 0
        stamps = [at for at, column in self._columns.items() if _is_stamp(column)]
        for chunk_numbers, chunk in log_chunks(layout, reading, stamps):
            total += len(chunk)
            if total > layout.reader.max_rows:
                raise too_many_rows(layout)
            numbers.append(chunk_numbers)
            for position, coded in self._coded.items():
                cells = chunk.column(position)
                for part, values in zip(coded, _split_stamps(cells) if len(coded) > 1 else [cells], strict=True):
                    part.extend(values)
        self.numbers = np.concatenate(numbers)

    def values(self, key: str) -> Floats:
        """A column of numbers, with NaN where it is blank or absent. Of several columns, the largest in each row."""
        result = np.full(len(self.numbers), np.nan)
        for values in self.each(key):
            np.fmax(result, values, out=result)
        return result

    def each(self, key: str) -> Iterator[Floats]:
        """The numbers under each heading that was read as this column."""
        for position in self.reading.positions.get(key, ()):
            (coded,) = self._coded[position]
            codes, values = self._parsed(position, coded, list(coded.distinct))
            yield np.array(values, dtype=float)[codes]

    def stamps(self, key: str) -> list[Floats] | None:
        """A column's days, seconds and offsets from UTC, each NaN where it is not given."""
        return self._stamps(key, _start_of) if key in self.reading.positions else None

    def period_ends(self, key: str) -> list[Floats] | None:
        """The same for the ends of periods written as "22:00 - 22:15", if the column has any."""
        cells = (cell for at in self.reading.positions.get(key, ()) for cell in self._coded[at][-1].distinct)
        return self._stamps(key, _end_of) if any(map(_end_of, cells)) else None

    def _stamps(self, key: str, part_of: Callable[[Cell], Cell]) -> list[Floats]:
        position = self.reading.positions[key][0]
        parts = []
        for coded in self._coded[position]:
            codes, values = self._parsed(position, coded, list(map(part_of, coded.distinct)))
            parts.append((codes, np.array([value or (None,) * 3 for value in values], dtype=float).reshape(-1, 3)))
        return [self._largest([(codes, values[:, field]) for codes, values in parts]) for field in range(3)]

    def _largest(self, parts: list[tuple[NDArray[np.int32], Floats]]) -> Floats:
        """Each row's largest value. A column with none takes no memory, and is read-only."""
        given = [values[codes] for codes, values in parts if not np.isnan(values).all()]
        for other in given[1:]:
            np.fmax(given[0], other, out=given[0])
        return given[0] if given else np.broadcast_to(np.nan, len(self.numbers))

    def _parsed(self, position: int, coded: _Coded, cells: list[Cell]) -> tuple[NDArray[np.int32], list[object]]:
        column, heading = self._columns[position], self.reading.headings[position]
        context = Context(cells, heading, position, self.layout.decimal_mark, self.reading)
        codes, values = coded.codes(), parse_distinct(column.parser, cells, context)
        faulty = np.array([isinstance(value, Fault) for value in values], dtype=bool)
        for index in np.flatnonzero(faulty[codes])[:_LISTED_FAULTS]:
            number = int(self.numbers[index])
            self.reading.note("error", str(values[codes[index]]), row=number, position=position)
            texts = self.reading.faulty_cells.setdefault(number, [""] * len(self.reading.headings))
            texts[position] = text_of("".join(str(part.cell_at(index)) for part in self._coded[position]))
        return codes, [None if isinstance(value, Fault) else value for value in values]


def _is_stamp(column: Column) -> bool:
    return isinstance(column.parser, Stamps)


def _start_of(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    return period[1] if (period := _PERIOD.fullmatch(cell)) else _JOINERS.sub("", cell)


def _end_of(cell: Cell) -> Cell:
    return period[2] if isinstance(cell, str) and (period := _PERIOD.fullmatch(cell)) else ""


def _all_same(cells: Sequence[Cell]) -> bool:
    return cells[0] == cells[-1] and cells.count(cells[0]) == len(cells)


def _split_stamps(column: Sequence[Cell]) -> Sequence[Sequence[Cell]]:
    """What comes before each cell's hh:mm, and the rest."""
    if set(map(type, column)) != {str}:
        return [column, [""] * len(column)]
    cells = cast(Sequence[str], column)
    if len(cells) > 1 and _all_same(cells):
        return [[part] * len(cells) for (part,) in _split_stamps(cells[:1])]
    colons = set(map(str.find, cells, repeat(":")))
    if colons == {-1}:
        return [cells, [""] * len(cells)]
    if colons <= {0, 1, 2}:
        return [[""] * len(cells), cells]
    if len(colons) == 1 and (cut := colons.pop() - 2) >= 0:
        return [list(map(itemgetter(part), cells)) for part in (slice(cut), slice(cut, None))]
    cuts = [max(colon - 2, 0) if (colon := cell.find(":")) >= 0 else len(cell) for cell in cells]
    return [
        [cell[:cut] for cell, cut in zip(cells, cuts, strict=True)],
        [cell[cut:] for cell, cut in zip(cells, cuts, strict=True)],
    ]
