"""Turns a log's rows into numpy columns, parsing each distinct cell only once."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessments.reading.body import Sieve, corrected, corrections_by_row, is_total, too_many_rows
from assessments.reading.cells import Cell, text_of
from assessments.reading.header import is_value
from assessments.reading.layout import Layout
from assessments.reading.parsers.base import Context
from assessments.reading.parsers.stamps import Stamps
from assessments.reading.result import Reading
from assessments.reading.rows import Fault, parse_distinct
from assessments.reading.spec import Column

Floats = NDArray[np.float64]

_CHUNK_ROWS = 2_000
_LISTED_FAULTS = 101
_SUMMARY_TITLE = re.compile(r"whole log|summary|overall|statistic")


class _Coded:
    """A column held as one small number for each row, standing for one of its distinct cells."""

    def __init__(self) -> None:
        self.distinct: dict[Cell, int] = defaultdict(lambda: len(self.distinct))
        self._chunks: list[NDArray[np.int32]] = []

    def extend(self, cells: Sequence[Cell]) -> None:
        self._chunks.append(np.fromiter(map(self.distinct.__getitem__, cells), np.int32, len(cells)))

    def codes(self) -> NDArray[np.int32]:
        return np.concatenate(self._chunks) if self._chunks else np.empty(0, np.int32)


class LogTable:
    def __init__(self, layout: Layout, reading: Reading) -> None:
        self.layout, self.reading = layout, reading
        self._columns = {
            at: layout.matcher.columns[key] for key, positions in reading.positions.items() for at in positions
        }
        # Every stamp differs, but their dates and their times repeat, so the two are coded apart.
        self._coded = {at: [_Coded() for _ in range(1 + _is_stamp(column))] for at, column in self._columns.items()}
        numbers, count = [np.empty(0, np.int32)], 0
        rows = _data_rows(layout, reading, [at for at, column in self._columns.items() if _is_stamp(column)])
        while chunk := list(islice(rows, _CHUNK_ROWS)):
            count += len(chunk)
            if count > layout.reader.max_rows:
                raise too_many_rows(layout)
            numbers.append(np.array([number for number, _ in chunk], np.int32))
            for position, coded in self._coded.items():
                cells = [row[position] for _, row in chunk]
                for part, values in zip(coded, _split_stamps(cells) if len(coded) > 1 else [cells], strict=True):
                    part.extend(values)
        self.numbers = np.concatenate(numbers)

    def values(self, key: str) -> Floats:
        """A column of numbers, with NaN where it is blank or absent. Of several columns, the largest in each row."""
        result = np.full(len(self.numbers), np.nan)
        for position in self.reading.positions.get(key, ()):
            codes, values = self._parsed(position, self._coded[position][0])
            result = np.fmax(result, np.array(values, dtype=float)[codes])
        return result

    def stamps(self, key: str) -> list[Floats] | None:
        """A column's days, seconds and offsets from UTC, each NaN where it is not given."""
        if key not in self.reading.positions:
            return None
        position = self.reading.positions[key][0]
        parts = []
        for coded in self._coded[position]:
            codes, values = self._parsed(position, coded)
            parts.append((codes, np.array([value or (None,) * 3 for value in values], dtype=float).reshape(-1, 3)))
        return [np.fmax(*(values[codes, field] for codes, values in parts)) for field in range(3)]

    def _parsed(self, position: int, coded: _Coded) -> tuple[NDArray[np.int32], list[Any]]:
        context = Context(
            coded.distinct, self.reading.headings[position], position, self.layout.decimal_mark, self.reading
        )
        codes, values = coded.codes(), parse_distinct(self._columns[position].parser, coded.distinct, context)
        faulty = np.array([isinstance(value, Fault) for value in values], dtype=bool)
        for index in np.flatnonzero(faulty[codes])[:_LISTED_FAULTS]:
            number = int(self.numbers[index])
            self.reading.note("error", str(values[codes[index]]), row=number, position=position)
            cells = self.reading.faulty_cells.setdefault(number, [""] * len(self.reading.headings))
            parts = (list(part.distinct)[part.codes()[index]] for part in self._coded[position])
            cells[position] = " ".join(map(text_of, parts)).strip()
        return codes, [None if isinstance(value, Fault) else value for value in values]


def _is_stamp(column: Column) -> bool:
    return isinstance(column.parser, Stamps)


def _split_stamps(cells: list[Any]) -> list[list[Any]]:
    """What comes before each cell's hh:mm, and the rest."""
    if set(map(type, cells)) != {str}:
        return [cells, [""] * len(cells)]
    cuts = [max(colon - 2, 0) if (colon := cell.find(":")) >= 0 else len(cell) for cell in cells]
    return [
        [cell[:cut].rstrip("T,_ ") for cell, cut in zip(cells, cuts, strict=True)],
        [cell[cut:].lstrip("T,_ ") for cell, cut in zip(cells, cuts, strict=True)],
    ]


def _data_rows(layout: Layout, reading: Reading, stamps: list[int]) -> Iterator[tuple[int, Sequence[Cell]]]:
    """The rows that carry a stamp. Nearly all take the first, cheap test."""
    width, anchor = len(layout.header.headings), min(stamps)
    corrections = corrections_by_row(reading, width)
    changed = {*corrections, *reading.choices.skip_rows}
    sieve = _LogSieve(layout, reading, stamps)
    passed: Cell = ""
    for number, cells in enumerate(islice(layout.sheet.rows(), layout.header.end, None), layout.header.end + 1):
        if len(cells) == width and sieve.in_log and number not in changed:
            stamp, first = cells[anchor], cells[0]
            is_stamped = not isinstance(stamp, str) or stamp[:1].isdigit()
            if is_stamped and (first is stamp or first == passed or not isinstance(first, str) or first.isdigit()):
                yield number, cells
                continue
        if number in reading.choices.skip_rows:
            reading.note_rows("skipped", "Left out as you asked.", [number])
        elif sieve.keeps(number, cells := corrected(cells, width, corrections.get(number, {}))):
            passed = cells[0]
            yield number, cells


class _LogSieve(Sieve):
    """Also leaves out the other tables, such as summaries, that meters write after the log."""

    def __init__(self, layout: Layout, reading: Reading, stamps: list[int]) -> None:
        super().__init__(layout, reading)
        self.stamps, self.in_log, self.in_summary = stamps, True, False

    def keeps(self, number: int, cells: Sequence[Cell]) -> bool:
        texts = self.filled(cells)
        if texts in self.header_rows:
            self.in_log = not self.in_summary
        stamped = any(re.search(r"\d[-/:. ]\w+[-/:. ]\d|\d:\d\d|^[\d.]+$", text_of(cells[at])) for at in self.stamps)
        if not texts or (
            self.in_log and ((stamped and len(texts) > 1) or texts in self.header_rows or is_total(texts[0]))
        ):
            return super().keeps(number, cells)
        if self.in_log and len(texts) > 1 and not any(text_of(cells[at]) for at in self.stamps):
            return super().keeps(number, cells)  # A measurement that has lost its time is an error, not a note.
        if len(texts) == 1 and not stamped:
            self.in_summary = bool(_SUMMARY_TITLE.search(texts[0]))
            self.in_log = self.in_log and not self.in_summary
        elif (
            len(texts) > 2
            and not any(map(is_value, texts))
            and sum(bool(self.layout.matcher.match(t)) for t in texts) > 1
        ):
            self.in_log = self.in_log and texts in self.header_rows
        if stamped and not self.in_log:
            self.reading.note_rows("warning", "In another table after the log, so not read.", [number])
        else:
            self.reading.note_rows("skipped", "Not part of the log.", [number])
        return False
