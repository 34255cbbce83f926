"""How a kind of file is declared: its columns, their usual names, and any checks across them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from assessments.parsing import limits
from assessments.parsing.cells import Cell
from assessments.parsing.parsers.base import Parser
from assessments.parsing.parsers.heights import Height
from assessments.parsing.parsers.numbers import Number, Percent
from assessments.parsing.result import Choices, Ground, Reading, Row

if TYPE_CHECKING:
    from assessments.parsing.header import Header
    from assessments.parsing.heights import Heights
    from assessments.parsing.layout import Layout


def listed(names: str) -> tuple[str, ...]:
    """A long list of names, written compactly.

    >>> listed("qty, no off")
    ('qty', 'no off')
    """
    return tuple(names.split(", "))


class CellError(ValueError):
    """Raised by `finish_row` to refuse a row because of the cell in the column `key`."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class SkipRow(Exception):
    """Raised by `finish_row` to leave a row out. The message says why."""


@dataclass(frozen=True, eq=False)
class Column:
    key: str
    title: str
    parser: Parser | Callable[[str], object]
    names: Sequence[str] = ()
    """Usual headings, best first. Case, punctuation, brackets and units do not matter."""
    required: bool = False
    or_else: str = ""
    """The key of a column from which this one can be worked out, and so need not be given."""
    default: Cell | None = None
    example: Cell = ""
    help: str = ""
    pattern: str = ""
    """Recognises other headings: a regular expression on their lower-case words, in which % is "pct" and @ is "at"."""
    unless: str = ""
    """Headings that match this are never this column."""
    last_resort: Sequence[str] = ()
    """Vague headings, used only when there is nothing better."""
    suits: Callable[[Sequence[Cell]], int] | None = None
    """Chooses between recognised columns by their first cells: true or false, or a grade of which the highest wins."""
    runner_up: str = ""
    """The key of a column that takes the second-best of this one's headings."""
    given_once_for: Sequence[str] = ()
    """A value may be written once over several rows: a blank takes the one above, if one of these columns is filled."""
    holds: str = ""
    """Recognises the column under any heading: a regular expression that all its first cells start with."""
    many: bool = False
    """Gather every recognised column, as {heading: value}."""
    keeps_rivals: bool = False
    """For logs: headings that fit equally well are all read, and not asked about."""
    continued_in: str = ""
    """The key of the columns that hold the rest of a value too long for a spreadsheet's cell."""
    in_template: bool = True

    @property
    def takes_one_value(self) -> bool:
        """Whether it makes sense to give one number for every row. Levels and measurements never do."""
        return (type(self.parser) is Number or isinstance(self.parser, Percent | Height)) and not self.many


@dataclass(frozen=True)
class Place:
    """Each row is somewhere: as geodata, a WKT column or columns of coordinates."""

    shape: Literal["point", "line", "outline", "any"]
    unless: str = ""
    """The key of a column that can stand in for the place, such as a typed distance."""
    holds: str = ""
    """What the shapes are, as `mixed_layers` names it, so that other kinds in the same file are left out."""
    combine: Callable[[Row, Row], None] | None = None
    """Settles two rows with one shape into the first. Without it, rows that disagree are both kept."""


@dataclass(frozen=True)
class Doubt:
    """Asks about an unrecognised heading that matches `pattern`, unless a column in `settled_by` is there."""

    pattern: str
    question: str
    settled_by: Sequence[str] = ()
    unless: str = ""


@dataclass(frozen=True, eq=False)
class Reader:
    title: str
    columns: Sequence[Column]
    place: Place | None = None
    finish_row: Callable[[Row, Reading], None] | None = None
    finish: Callable[[Reading], None] | None = None
    needs_one_of: Sequence[Sequence[str]] = ()
    """Groups of column keys; the file must have a column from each group."""
    doubts: Sequence[Doubt] = ()
    names_a_group: Callable[[str], bool] | None = None
    """Whether words on a row of their own are a heading over the rows below, such as "Night shift"."""
    bare_list: Callable[[Sequence[Cell]], str] | None = None
    """The title of the column that these cells are, in a file of one column with no heading, or ""."""
    titles: Mapping[str, str] = field(default_factory=dict)
    """Headings on the preview for keys that `finish_row` adds; "" hides a key."""
    heights: "Heights | None" = None
    placed_row: Callable[[Row, Reading], None] | None = None
    """Sees each row once it has its place, before its height is checked."""
    max_rows: int = limits.ROWS
    max_bytes: int = limits.FILE_BYTES

    def read(
        self, data: bytes, name: str = "", choices: Choices | None = None, ground: Ground | None = None
    ) -> Reading:
        """Read a file. Whatever is wrong with it is in the result's `problems`."""
        from assessments.parsing.engine import read_file

        return read_file(self, data, name, choices or Choices(), ground)

    @property
    def is_log(self) -> bool:
        return self.max_rows > limits.ROWS

    def more_headers(self, rows: Sequence[Sequence[Cell]]) -> Iterable["Header"]:
        """Ways to read the headings that only this kind of file has."""
        return ()

    def find_unlabelled(self, layout: "Layout", chosen: set[int]) -> None:
        """Add any columns that only their cells show. `chosen` are the positions that the person has answered for."""

    def collect(self, layout: "Layout", reading: Reading) -> None:
        """Fill in the rows, once the columns are known."""
        from assessments.parsing.rows import collect_rows

        collect_rows(self, layout, reading)

    @property
    def all_columns(self) -> Sequence[Column]:
        """The declared columns and those that give the place and its levels."""
        from assessments.parsing.place_columns import place_columns

        levels = self.heights.columns if self.heights else ()
        return (*self.columns, *levels, *(place_columns(self.place.shape) if self.place else ()))
