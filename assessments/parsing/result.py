"""What reading a file gives: its rows, and an account of everything that was skipped, converted or assumed."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from assessments.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Ground: TypeAlias = Callable[["NDArray[np.float64]"], "NDArray[np.float64]"]
"""Gives the height above sea level at each NZTM point, or NaN."""
Row: TypeAlias = dict[str, Any]
Severity: TypeAlias = Literal["error", "question", "warning", "assumed", "converted", "skipped"]

BLOCKING = ("error", "question")
_LISTED_OF_EACH_LEVEL = 100
_LISTED_ROWS = 8


@dataclass(frozen=True)
class Choices:
    """A person's answers to a file's questions."""

    sheet: str = ""
    header_row: int | None = None
    """The row that holds the headings; 0 when there are none."""
    columns: dict[str, str] = field(default_factory=dict)
    """A heading in the file, and the key of the column that it is; "" leaves it out."""
    cells: dict[str, str] = field(default_factory=dict)
    """Corrections, by "row:position" with positions from 0."""
    values: dict[str, str] = field(default_factory=dict)
    """By column key, a number for every row that has none: a CAD drawing of walls has no heights."""
    skip_rows: Sequence[int] = ()
    options: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Option:
    """A question about the whole file, with its possible answers by value."""

    key: str
    title: str
    answers: dict[str, str]


@dataclass(frozen=True)
class Problem:
    level: Severity
    message: str
    row: int | None = None
    column: str = ""
    position: int | None = None

    def __str__(self) -> str:
        place = ", ".join(
            filter(None, [f"row {self.row}" if self.row else "", self.column and f"column “{self.column}”"])
        )
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


@dataclass
class Reading:
    choices: Choices = field(default_factory=Choices)
    rows: Sequence[Row] = ()
    problems: list[Problem] = field(default_factory=list)
    summary: dict[str, float | list[float] | None] = field(default_factory=dict)
    arrays: dict[str, "np.ndarray"] = field(default_factory=dict)
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    header_row: int | None = None
    preamble: list[str] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    samples: list[list[str]] = field(default_factory=list)
    """The first few values under each heading."""
    positions: dict[str, list[int]] = field(default_factory=dict)
    """Where each recognised column is among the headings."""
    rival_positions: set[int] = field(default_factory=set)
    """Headings that fit the same column equally well."""
    wanted_values: list[str] = field(default_factory=list)
    """The keys of needed columns that are absent, and that one number could stand in for."""
    options: dict[str, Option] = field(default_factory=dict)
    """The options that made a difference to this file."""
    captions: dict[int, str] = field(default_factory=dict)
    """By row number, the headings within the table that were left out."""
    faulty_cells: dict[int, list[str]] = field(default_factory=dict)
    """The text of each row that has a listed error."""
    ground: Ground | None = None
    _counts: Counter[Severity] = field(default_factory=Counter)
    _said: set[tuple[Severity, str, int | None]] = field(default_factory=set)
    _repeated: dict[tuple[Severity, str], list[int]] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        waiting = any(level in BLOCKING and rows for (level, _), rows in self._repeated.items())
        return not (self._counts["error"] or self._counts["question"] or waiting)

    def heading(self, key: str) -> str:
        """The file's own heading for a column, or "" if it has no such column."""
        return self.headings[self.positions[key][0]] if key in self.positions else ""

    def is_chosen(self, key: str) -> bool:
        """Whether the person said which heading is this column."""
        return self.choices.columns.get(self.heading(key)) == key

    def option(self, option: Option) -> str:
        """The person's answer, or "". Asking puts the option on the preview."""
        self.options[option.key] = option
        answer = self.choices.options.get(option.key, "")
        return answer if answer in option.answers else ""

    def note(
        self, level: Severity, message: str, *, row: int | None = None, key: str = "", position: int | None = None
    ) -> None:
        if position is None and key in self.positions:
            position = self.positions[key][0]
        if row is None:
            if (level, message, position) in self._said:
                return
            self._said.add((level, message, position))
        problem = Problem(level, message, row, "" if position is None else self.headings[position], position)
        self._counts[level] += 1
        if self._counts[level] <= _LISTED_OF_EACH_LEVEL:
            self.problems.append(problem)
        elif self._counts[level] == _LISTED_OF_EACH_LEVEL + 1:
            self.problems.append(Problem(level, f"There are more; only the first {_LISTED_OF_EACH_LEVEL} are listed."))

    def note_rows(self, level: Severity, message: str, rows: Iterable[int]) -> None:
        """Say something once, however many rows it is true of."""
        self._repeated.setdefault((level, message), []).extend(rows)

    def close(self) -> None:
        for (level, message), numbers in self._repeated.items():
            if rows := sorted(set(numbers)):
                listed = ", ".join(map(str, rows[:_LISTED_ROWS]))
                more = f" and {len(rows) - _LISTED_ROWS:,} more" if len(rows) > _LISTED_ROWS else ""
                self.note(level, f"Row{'s' * (len(rows) > 1)} {listed}{more}: {message}")
        self._repeated.clear()
        if not self.ok:
            self.rows, self.arrays, self.summary = (), {}, {}

    def raise_if_blocked(self) -> None:
        if not self.ok:
            raise InputError({"": [str(problem) for problem in self.problems if problem.level in BLOCKING]})
