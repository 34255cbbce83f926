"""Walks a log's rows a chunk at a time, leaving out whatever else the meter wrote."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import cast

import numpy as np
from numpy.typing import NDArray

from assessments.parsing.body import Sieve, corrected, corrections_by_row, is_total
from assessments.parsing.cells import Cell, text_of
from assessments.parsing.formats.chunks import Chunk, chunks_of
from assessments.parsing.formats.delimited import TextRows
from assessments.parsing.header import is_value
from assessments.parsing.layout import Layout
from assessments.parsing.result import Reading

_START = itemgetter(slice(6))
_STAMP_START = re.compile(r" *([A-Za-z]{3},? )?[0-9]")
_STAMP = re.compile(r"\d[-/:. ]\w+[-/:. ]\d|\d:\d\d|^[\d.]+$")
_SUMMARY_TITLE = re.compile(r"whole log|summary|overall|statistic")


def log_chunks(layout: Layout, reading: Reading, stamps: list[int]) -> Iterator[tuple[NDArray[np.int32], Chunk]]:
    """The numbers and cells of the rows that belong to the log. Only a chunk with something odd is gone through."""
    width = len(layout.header.headings)
    corrections, left_out = corrections_by_row(reading, width), set(reading.choices.skip_rows)
    reading.note_rows("skipped", "Left out as you asked.", left_out)
    sieve = _LogSieve(layout, reading, stamps)
    rows, start = layout.sheet.rows, layout.header.end
    first = start + 1
    for chunk in rows.chunks(start) if isinstance(rows, TextRows) else chunks_of(islice(rows(), start, None)):
        numbers = range(first, first := first + len(chunk))
        changed = any(number in numbers for number in (*corrections, *left_out))
        if sieve.in_log and not changed and _all_plain(chunk, width, min(stamps)):
            yield np.arange(numbers.start, numbers.stop, dtype=np.int32), chunk
            continue
        kept = {}
        for number, cells in zip(numbers, chunk.rows(), strict=True):
            if len(cells) < width or number in corrections:
                cells = corrected(cells, width, corrections.get(number, {}))
            if number not in left_out and sieve.keeps(number, cells):
                kept[number] = cells
        yield np.array(list(kept), np.int32), Chunk(list(kept.values()))


def _all_plain(chunk: Chunk, width: int, stamp_position: int) -> bool:
    """Whether every row is whole, has a stamp that starts with a digit, and is not labelled as a total."""
    if not chunk.fits(width):
        return False
    stamps = set(chunk.column(stamp_position))
    kinds = set(map(type, stamps))
    texts = cast(set[str], stamps)
    if str in kinds and (len(kinds) > 1 or not all(_STAMP_START.match(start) for start in set(map(_START, texts)))):
        return False
    labels = set(chunk.column(0)) if stamp_position else ()
    return not any(isinstance(label, str) and label[:1].isalpha() and is_total(label.lower()) for label in labels)


class _LogSieve(Sieve):
    """Also leaves out the other tables, such as summaries, that meters write after the log."""

    def __init__(self, layout: Layout, reading: Reading, stamps: list[int]) -> None:
        super().__init__(layout, reading)
        self.stamps, self.in_log, self.in_summary = stamps, True, False
        self.measurements = [at for positions in reading.positions.values() for at in positions if at not in stamps]

    def keeps(self, number: int, cells: Sequence[Cell]) -> bool:
        stamps = [text_of(cells[at]) for at in self.stamps]
        stamped = any(map(_STAMP.search, stamps))
        texts = self.filled(cells)
        if texts in self.header_rows:
            self.in_log = not self.in_summary
            return super().keeps(number, cells)
        measured = any(is_value(text_of(cells[at])) for at in self.measurements)
        # A measurement that has lost its time is kept, so that it is refused and not passed over.
        is_logged = (stamped and (len(texts) > 1 or texts[0][0].isdigit())) or (measured and not any(stamps))
        if not texts or (self.in_log and (is_logged or is_total(texts[0]))):
            return super().keeps(number, cells)
        if len(texts) == 1 and not stamped:
            self.in_summary = bool(_SUMMARY_TITLE.search(texts[0]))
            self.in_log = self.in_log and not self.in_summary
        elif not any(map(is_value, texts)) and sum(bool(self.layout.matcher.match(text)) for text in texts) > 1:
            self.in_log = False
        if measured and (stamped or self.in_log):
            self.reading.note_rows("warning", "Has a value but is outside the log, so was not read.", [number])
        else:
            self.reading.note_rows("skipped", "Not part of the log.", [number])
        return False
