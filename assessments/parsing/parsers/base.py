"""A parser sees its whole column first, because one cell can prove how the others are written."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from assessments.parsing.cells import Cell, is_empty, says_nothing, text_of
from assessments.parsing.result import Reading, Severity

Value = TypeVar("Value", covariant=True)


@dataclass(frozen=True)
class Context:
    cells: Collection[Cell] = ()
    """The column's distinct cells."""
    heading: str = ""
    position: int | None = None
    decimal_mark: str = ""
    """What the rest of the sheet shows: "." or ",", "?" when there is reason for doubt, or "" for no sign."""
    reading: Reading = field(default_factory=Reading)

    def note(self, level: Severity, message: str) -> None:
        self.reading.note(level, message, position=self.position)


class Parser(Generic[Value]):
    def parse(self, cell: Cell, context: Context) -> Value:
        """One cell's value. Raises `ValueError` with a message for the person who typed it."""
        raise NotImplementedError

    def for_column(self, context: Context) -> Callable[[Cell], Value]:
        return lambda cell: self.parse(cell, context)

    def is_blank(self, cell: Cell) -> bool:
        return says_nothing(cell)

    def __call__(self, cell: Cell) -> Value | None:
        """Parse a value on its own."""
        return None if self.is_blank(cell) else self.for_column(Context([cell]))(cell)


@dataclass(frozen=True)
class FromText(Parser[Value]):
    function: Callable[[str], Value]

    def parse(self, cell: Cell, context: Context) -> Value:
        return self.function(text_of(cell))

    def is_blank(self, cell: Cell) -> bool:
        return is_empty(cell)
