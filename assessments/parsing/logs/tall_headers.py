"""Monitors spread a heading over several rows: the direction, the quantity and the unit, in any order."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from assessments.parsing.cells import Cell, text_of
from assessments.parsing.header import Header, is_unit, is_value

_MOST_ROWS = 4


def tall_headers(rows: Sequence[Sequence[Cell]]) -> Iterator[Header]:
    """Each way to join the last few rows of words that stand above a row of values."""
    run: list[tuple[int, list[str]]] = []
    for index, row in enumerate(rows):
        texts = list(map(text_of, row))
        if any(map(is_value, texts)):
            for height in range(2, min(len(run), _MOST_ROWS) + 1):
                first, last = run[-height][0], run[-1][0]
                yield Header(first, last + 1 - first, _joined([texts for _, texts in run[-height:]]), is_joined=True)
            run = []
        elif any(texts[1:]):
            run.append((index, texts))


def _joined(rows: list[list[str]]) -> list[str]:
    columns = [list(column) for column in zip_longest(*rows, fillvalue="")]
    for level, row in enumerate(rows[:-1]):
        labels = list(filter(None, row))
        if len(set(labels)) < len(labels):
            continue  # A row that repeats its labels has no merged cells to spread.
        for before, column in pairwise(columns[1:]):
            if not column[level] and any(column[level + 1 :]):
                column[level] = before[level]
    return [
        " ".join(
            f"({text})" if is_unit(text) and text[0] not in "([" else text for text in dict.fromkeys(column) if text
        )
        for column in columns
    ]
