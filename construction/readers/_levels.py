"""A machine's noise level, however it is stated, brought to sound pressure at 10 m."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from assessments.parsing.cells import Cell, quoted, text_of
from assessments.parsing.parsers import Level, Number
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError

POWER_ABOVE_PRESSURE_AT_10_M_DB = 28
POWER_WORDS = r"\b(l ?wa?d?|lwaeq|laeq w|[sp]wl ?a?|slw|(sound|acoustic|noise) ?(power|pwr)|power level)\b"

_KINDS = re.compile(rf"{POWER_WORDS}|\b(l ?pa?|spl|la?eq|laf?max|(sound )?pressure|power)\b|[()]", re.IGNORECASE)
_POWER = re.compile(rf"{POWER_WORDS}|\bpower\b", re.IGNORECASE)
_DISTANCE = re.compile(r"(?:@|at )? ?(?<![\d.,])(\d+(?:[.,]\d+)? ?(?:m|metres?|meters?|ft|feet))\b", re.IGNORECASE)
_AGREEMENT_DB = 1.0
_BELIEVABLE_AT_10_M_DB = (45, 112)


class Stated(NamedTuple):
    db: float
    is_power: bool
    distance_m: float | None

    def at_10_m(self) -> float:
        if self.is_power:
            return self.db - POWER_ABOVE_PRESSURE_AT_10_M_DB
        return self.db + 20 * math.log10((self.distance_m or 10) / 10)

    def __str__(self) -> str:
        return f"{self.db:g} dB " + ("sound power" if self.is_power else f"at {self.distance_m:g} m")


def basis_in(text: str) -> tuple[bool, float | None]:
    """Whether some words say sound power, and any distance that they name."""
    text = text.replace("_", " ")
    distance = _DISTANCE.search(text)
    return bool(_POWER.search(text)), Number("m", 0.1, 1000)(distance[1]) if distance else None


@dataclass(frozen=True)
class StatedLevel(Parser):
    """A level, with its basis from the cell ("75 dB at 7 m", "Lw 105"), or else from the column."""

    is_power: bool = False
    distance_m: float | None = None

    def for_column(self, context: Context) -> Callable[[Cell], Stated]:
        level = Level(20, 170).for_column(context)
        usual = (self.is_power, self.distance_m) if self.is_power or self.distance_m else basis_in(context.heading)

        def parse(cell: Cell) -> Stated:
            text = re.sub(r"(?i)(?<=\d)(?=l|swl)", " ", text_of(cell).lower().replace("db(a)", "db"))
            own = basis_in(text)
            if all(own):
                raise ValueError(f"{quoted(cell)} is both a sound power and a level at a distance. Give one.")
            number = _KINDS.sub("", _DISTANCE.sub("", text)).strip(" =:,")
            try:
                return Stated(level(number), *(own if any(own) else usual))
            except ValueError as error:
                raise ValueError(str(error).replace(quoted(number), quoted(cell))) from None

        return parse


def settle_levels(row: Row, reading: Reading) -> None:
    """Replace the level columns with `lp10_db`, `lafmax10_db` and `level_basis`."""
    kind, distance_m = row.pop("level_kind"), row.pop("level_distance_m")
    direct = [level for level in (row.pop("lp10_db"), row.pop("lw_db")) if level]
    others = [_with_basis(level, kind, distance_m, reading) for level in row.pop("level_db").values()]
    known = [level for level in others if level.is_power or level.distance_m]
    level = (
        _of_both(direct, row, reading) if direct else min(known, key=lambda each: each.distance_m or 0, default=None)
    )
    if others and not level:
        _ask_for_basis("level_db", row, reading)
    row["lp10_db"], row["level_basis"] = (level.at_10_m(), str(level)) if level else (None, "")
    if level:
        _note_conversion(level, row, reading)
    if maximum := row["lafmax10_db"]:
        maximum = _with_basis(maximum, "", distance_m, reading)
        if not (maximum.is_power or maximum.distance_m):
            if reading.heading("lafmax10_db") in reading.choices.columns:
                maximum = maximum._replace(distance_m=10)
            elif level and not level.is_power:
                maximum = maximum._replace(distance_m=level.distance_m)
                reading.note("assumed", "Taken to be at the same distance as the average level.", key="lafmax10_db")
            else:
                _ask_for_basis("lafmax10_db", row, reading)
        row["lafmax10_db"] = maximum.at_10_m()


def _with_basis(level: Stated, kind: str, distance_m: float | None, reading: Reading) -> Stated:
    if level.is_power or level.distance_m:
        return level
    try:
        is_power, named_m = basis_in(kind)
    except ValueError as error:
        raise CellError("level_kind", str(error)) from None
    if distance_m and not (is_power or named_m):
        reading.note("assumed", "Read as the distance at which each level was measured.", key="level_distance_m")
    return Stated(level.db, is_power, None if is_power else named_m or distance_m)


def _ask_for_basis(key: str, row: Row, reading: Reading) -> None:
    either = f"sound power or sound pressure at a distance; at 10 m they differ by {POWER_ABOVE_PRESSURE_AT_10_M_DB} dB"
    if {"level_kind", "level_distance_m"} & reading.positions.keys():
        raise CellError(key, f"This could be {either}. Write it like “105 dB Lw” or “77 dB at 10 m”.")
    reading.note("question", f"These levels could be {either}. Say which this column is.", key=key)


def _of_both(levels: list[Stated], row: Row, reading: Reading) -> Stated:
    if abs(levels[0].at_10_m() - levels[-1].at_10_m()) <= _AGREEMENT_DB:
        return levels[0]
    reading.note_rows("warning", "The sound power and the level at 10 m disagree. The louder was used.", [row["row"]])
    return max(levels, key=Stated.at_10_m)


def _note_conversion(level: Stated, row: Row, reading: Reading) -> None:
    if level.is_power:
        reading.note(
            "converted", f"Sound power became the level at 10 m, by taking off {POWER_ABOVE_PRESSURE_AT_10_M_DB} dB."
        )
    elif level.distance_m != 10:
        reading.note("converted", f"Levels at {level.distance_m:g} m became levels at 10 m, at 6 dB for each doubling.")
    if not _BELIEVABLE_AT_10_M_DB[0] <= level.at_10_m() <= _BELIEVABLE_AT_10_M_DB[1]:
        said = "An unusual level for plant at 10 m. Check that sound power and sound pressure are not mixed up."
        reading.note_rows("warning", said, [row["row"]])
