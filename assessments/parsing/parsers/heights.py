"""Heights above the ground, told apart from levels above the sea."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from assessments.parsing.cells import Cell, text_of
from assessments.parsing.parsers.base import Context
from assessments.parsing.parsers.numbers import Number
from assessments.parsing.parsers.words import words_of

_DATUM = r"m?\.?r\.?l\.?|m?a\.?m?\.?s\.?l\.?|msl|nzvd ?\d*|m?a[oh]d|[almw]vd ?\d*"
ABOVE_SEA = (
    rf"\b({_DATUM}|r l|a m? ?s l|sea|datum|reduced level|elev|elevation|alt|altitude|absolute|abs|ellipsoid\w*"
    r"|orthometric|moturiki|(auckland|wellington|lyttelton|dunedin|nelson|napier|taranaki|bluff) 19\d\d)\b"
    r"|(height|ht|top)m?(rl|asl|amsl)\b|^(height (nzv|ams)|ground ele)$"
)
"""Matches the words of a heading that gives levels above sea level, whole or as a Shapefile cuts it."""
ABOVE_GROUND = r"\b(m?agl|relative|(above|over|from) (the )?(\w+ )?(ground|floor|road|terrain|gl))\b"

_LOWEST_LEVEL_M = -50
_MARK = re.compile(rf"\(?(?<![a-z])(?:{_DATUM}|above (?:mean )?sea level)(?![a-z])\)?", re.IGNORECASE)


class AboveSea(float):
    """A level that was found where a height belongs."""


def says_above_sea(text: str) -> bool:
    """
    >>> [says_above_sea(text) for text in ("Top (mRL)", "Height_NZVD2016", "Elevation above ground", "Height")]
    [True, True, False, False]
    """
    words = words_of(text)
    return bool(re.search(ABOVE_SEA, words)) and not re.search(ABOVE_GROUND, words)


@dataclass(frozen=True)
class Height(Number):
    """In a file, any level is let through, for `settle_heights` to convert or question."""

    unit: str = "m"

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        if context.position is None:
            return super().for_column(context)
        number = Number("m", min(self.low, _LOWEST_LEVEL_M), 9999).for_column(context)
        all_levels = says_above_sea(context.heading)

        def parse(cell: Cell) -> float:
            bare, marks = _MARK.subn("", text_of(cell)) if isinstance(cell, str) else (cell, 0)
            value = number(bare if marks else cell)
            return AboveSea(value) if marks or all_levels else value

        return parse
