"""A long table taken a few thousand rows at a time, so that its columns can be handled whole."""

from collections.abc import Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import TypeVar

from assessments.parsing.cells import Cell

Item = TypeVar("Item")

CHUNK_ROWS = 2_000


class Chunk:
    def __init__(self, rows: Sequence[Sequence[Cell]]) -> None:
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def rows(self) -> Sequence[Sequence[Cell]]:
        return self._rows

    def column(self, position: int) -> Sequence[Cell]:
        return list(map(itemgetter(position), self._rows))

    def fits(self, width: int) -> bool:
        """Whether every row has that many cells, and nothing in any further ones."""
        lengths = set(map(len, self._rows))
        return min(lengths) >= width and not (max(lengths) > width and any(any(row[width:]) for row in self._rows))


class EvenChunk(Chunk):
    """Rows of one length in a single list, which is far quicker to make than a list for each."""

    def __init__(self, cells: list[str], width: int) -> None:
        self._cells, self._width = cells, width

    def __len__(self) -> int:
        return len(self._cells) // self._width

    def rows(self) -> Sequence[Sequence[Cell]]:
        return [self._cells[at : at + self._width] for at in range(0, len(self._cells), self._width)]

    def column(self, position: int) -> Sequence[Cell]:
        return self._cells[position :: self._width]

    def fits(self, width: int) -> bool:
        return self._width >= width and not any(any(self.column(at)) for at in range(width, self._width))


def batches(items: Iterator[Item]) -> Iterator[list[Item]]:
    while batch := list(islice(items, CHUNK_ROWS)):
        yield batch


def chunks_of(rows: Iterator[Sequence[Cell]]) -> Iterator[Chunk]:
    return map(Chunk, batches(rows))
