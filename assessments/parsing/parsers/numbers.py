"""Numbers, counts, percentages and levels, with their units, separators and ranges."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from assessments.parsing.cells import Cell, quoted, text_of
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.parsers.units import scale_of, unit_in_heading
from assessments.parsing.result import Option

DECIMAL_MARK = Option("decimal_mark", "What marks the decimals?", {".": "A point: 1.5", ",": "A comma: 1,5"})

_DIGITS = r"[-+]?(?:[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]+)?|[0-9]+(?:[.,][0-9]+)*\.?|[.,][0-9]+)(?:e[-+]?[0-9]+)?"
_AMOUNT = re.compile(
    rf"(?P<about>~|≈|c\.|ca\.?|approx\.?|approximately|about|up to|max\.?|[<≤]=?|[>≥]=?|x|×)? ?(?P<first>{_DIGITS})"
    rf"(?: ?(?P<first_unit>[^0-9 -]*) ?(?:-|to|or) ?(?P<second>{_DIGITS}))? ?(?P<unit>[^0-9]*?(?:-1)?)"
    r" ?(?:\*+|\(?(?:approx|est|estimated?|assumed|max)\.?\)?)?"
)
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]{1,2}|\.[0-9]{4,})?")
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_MARK = {
    ".": re.compile(r"[-+]?(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]*)(?:\.[0-9]*)?(?:e[-+]?[0-9]+)?"),
    ",": re.compile(r"[-+]?(?:[1-9][0-9]{0,2}(?:\.[0-9]{3})+|[0-9]*)(?:,[0-9]*)?(?:e[-+]?[0-9]+)?"),
}
_NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－％", "0123456789.,-%")
_LONGEST = 80


def decimal_mark_shown(cells: Iterable[Cell]) -> str:
    """The decimal mark that some cells prove, or "" if they prove neither or both.

    >>> decimal_mark_shown(["1,250", "0,8"]), decimal_mark_shown(["1,250"])
    (',', '')
    """
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell) and (match := _match(cell)):
            values = _values(match["first"])
            if len(values) == 1:
                marks.update(values)
    return marks.pop() if len(marks) == 1 else ""


def _match(cell: str) -> re.Match[str] | None:
    text = re.sub("[‐-―−]", "-", text_of(cell).lower().translate(_FULL_WIDTH))
    text = re.sub(r"^'|^=\"?(?=[-0-9])|(?<=[0-9])\"$", "", text)  # What spreadsheets add to keep a number as text.
    text = re.sub(r"(?<=[0-9]{2})(?<!\b10) ?[¹²³⁴⁵⁶⁷⁸⁹]$", "", text)  # A footnote's mark, which is no power of ten.
    return _AMOUNT.fullmatch(text) if len(text) <= _LONGEST else None


def _values(digits: str) -> dict[str, float]:
    """What some digits come to, under each decimal mark that they fit."""
    digits = re.sub("[ '’]", "", digits)
    return {
        mark: float(digits.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, shape in _WITH_MARK.items()
        if shape.fullmatch(digits)
    }


@dataclass(frozen=True)
class Number(Parser[float]):
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False
    of_range: Literal["high", "low"] | None = None
    """The end of a range such as "80-85" to take. Without it, a range is refused."""

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        column = _NumberColumn(self, context)
        return lambda cell: self.checked(column.amount(cell)[0], cell)

    def allows(self, value: float) -> bool:
        return self.low <= value <= self.high and math.isfinite(value) and (not self.whole or value == round(value))

    def checked(self, value: float, cell: Cell) -> float:
        if self.allows(value):
            return round(value) if self.whole else value
        if self.low <= value <= self.high and math.isfinite(value):
            raise ValueError(f"{quoted(cell)} is not a whole number.")
        unit = "" if self.unit in ("", "count") else f" {self.unit}".replace(" %", "%")
        raise ValueError(f"{quoted(cell)} is outside the possible range, {self.low:,.10g} to {self.high:,.10g}{unit}.")


class _NumberColumn:
    """Reads amounts in the light of one column's heading and its other cells."""

    def __init__(self, number: Number, context: Context) -> None:
        self.number, self.context = number, context
        self.own_mark: str | None = None
        written, self.scale = unit_in_heading(context.heading, number.unit)
        if self.scale != 1:
            context.note("converted", f"Converted from {written} to {number.unit}.")

    def amount(self, cell: Cell) -> tuple[float, bool]:
        """The amount in the parser's unit, and whether the cell named a unit."""
        if type(cell) in (float, int) or (isinstance(cell, str) and _PLAIN.fullmatch(cell)):
            return _scaled(float(cell), self.scale), False  # type: ignore[arg-type]
        if self.number.unit == "%" and isinstance(cell, str) and cell[-1:] == "%" and _PLAIN.fullmatch(cell[:-1]):
            return float(cell[:-1]), True
        match = _match(cell) if isinstance(cell, str) else None
        if not match:
            raise ValueError(f"{quoted(cell)} is not a number.")
        units = {scale_of(unit, self.number.unit) for unit in (match["unit"], match["first_unit"]) if unit}
        if None in units or len(units) > 1:
            wanted = "" if self.number.unit in ("", "count") else f" in {self.number.unit}"
            raise ValueError(f"{quoted(cell)} is not a number{wanted}.")
        scale = next(iter(units), None) or self.scale
        values = [
            _scaled(self._value(digits, scale, cell), scale) for digits in match.group("first", "second") if digits
        ]
        return self._one_of(values, match["about"] or "", cell), bool(units)

    def _one_of(self, values: list[float], about: str, cell: Cell) -> float:
        if about[:1] in ("<", "≤", ">", "≥"):
            self.context.note("assumed", f"{quoted(cell)} was read as {values[0]:g}.")
        if len(values) == 1:
            return values[0]
        if not self.number.of_range or values[0] > values[1]:
            raise ValueError(f"{quoted(cell)} is more than one number. Give just one.")
        value = values[self.number.of_range == "high"]
        self.context.note("assumed", f"The range {quoted(cell)} was read as {value:g}, the cautious end.")
        return value

    def _value(self, digits: str, scale: float, cell: Cell) -> float:
        values = _values(digits)
        if not values:
            raise ValueError(f"{quoted(cell)} is not a number.")
        if not _EITHER_WAY.fullmatch(digits):
            mark = next(iter(values))
        else:
            mark = self._mark_for(digits, [mark for mark, value in values.items() if self.number.allows(value * scale)])
            if not mark:
                either = " or ".join(f"{value:g}" for value in sorted(values.values()))
                raise ValueError(f"{quoted(cell)} could be {either}. Say what marks the decimals, or retype it.")
        if mark == ",":
            self.context.reading.note("converted", "Commas in numbers were read as decimal marks.")
        return values[mark]

    def _mark_for(self, digits: str, possible: list[str]) -> str:
        """Settle "1,250": by the person's answer, the column, what is possible, and then the rest of the sheet."""
        if self.own_mark is None:
            self.own_mark = decimal_mark_shown(self.context.cells)
        if settled := self.context.reading.option(DECIMAL_MARK) or self.own_mark:
            return settled
        sheet_mark = self.context.decimal_mark
        if len(possible) == 1 and (self.number.whole or sheet_mark != "."):
            return possible[0]
        if self.number.unit == "vehicles a day" and "." in digits and sheet_mark != ",":
            return ""  # Nobody counts traffic to three decimals, but some programs print it so.
        if sheet_mark == "?":
            return "" if "," in digits else "."
        if not sheet_mark and "," in digits:
            self.context.note("assumed", "Commas in numbers were read as separating thousands.")
        return sheet_mark or "."


def _scaled(value: float, scale: float) -> float:
    return value if scale == 1 else round(value * scale, 9)


@dataclass(frozen=True)
class Quantity(Number):
    """A count: 2, "2 No.", "x2" or "two"."""

    unit: str = "count"
    low: float = 0
    high: float = 1000
    whole: bool = True
    of_range: Literal["high", "low"] | None = "high"

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        number = super().for_column(context)

        def parse(cell: Cell) -> float:
            word = re.sub(r"[- ](storey|story|floor|level)s?$", "", text_of(cell).lower())
            word = {"single": "one", "double": "two"}.get(word, word)
            return number(_NUMBER_WORDS.index(word) + 1 if word in _NUMBER_WORDS else cell)

        return parse


class Level(Number):
    """Decibels. A range takes its top."""

    def __init__(self, low: float = 0, high: float = 200) -> None:
        super().__init__("dB", low, high, of_range="high")


@dataclass(frozen=True)
class Percent(Parser[float]):
    """60, "60%" or a percent cell; also 0.6, where the whole column is plainly fractions."""

    low: float = 0
    high: float = 100
    fractions_up_to: float = 1
    """A column with nothing above this holds fractions. Use 0 where small percentages are usual."""

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        number = Number("%", self.low, self.high, of_range="high")
        column = _NumberColumn(number, context)
        bare = list(self._bare_amounts(column, context.cells))
        fractions = 0 < max(bare, default=0) <= self.fractions_up_to
        # Among larger numbers, 0.6 may be either, unless percentages that small are believable.
        doubtful_below = 1 if self.fractions_up_to >= 1 or 0 < max(bare, default=0) < 1 else 0
        if fractions:
            context.note("converted", "The numbers are fractions, so they were multiplied by 100 to make percentages.")

        def parse(cell: Cell) -> float:
            value, has_sign = column.amount(cell)
            if has_sign or not self.fractions_up_to:
                return number.checked(value, cell)
            if not fractions and 0 < value < doubtful_below:
                raise ValueError(f"{quoted(cell)} could be {value:g}% or {value * 100:g}%. Type it with a % sign.")
            return number.checked(_scaled(value, 100) if fractions else value, cell)

        return parse

    @staticmethod
    def _bare_amounts(column: _NumberColumn, cells: Iterable[Cell]) -> Iterable[float]:
        for cell in cells:
            if isinstance(cell, str) and cell.endswith("%"):
                continue
            try:
                value, has_sign = column.amount(cell)
            except ValueError:
                continue
            if not has_sign:
                yield value
