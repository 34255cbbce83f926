"""Finds the headings in a sheet, below any titles and across as many rows as they take."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from assessments.parsing.cells import Cell, text_of
from assessments.parsing.headings import Fit, Matcher

_UNIT = re.compile(
    r"[(\[].{0,24}[)\]]|db ?(\(?[a-z]\)?)?( re .*)?|%|-+|k?m|mm|km/hr?|kph|(mm|in|m)/s(ec)?|hz|s|secs?|mins?|hrs?|hours"
    r"|nos?\.?|nr|each|ea|#|°c?|deg(rees)?|metres|vpd|veh/(day|hr?)|y/n|yes/no|units?:?|text|nztm|wgs ?84|kpa|kn|µm"
    r"|(m ?)?(rl|am?sl|agl|nzvd ?\d*)|[dmyhs]{1,4}([-/:. ][dmyhs]{1,4})+"
    r"|(db ?(\(a\)|a)?,? ?)?(l ?(wa?|pa?|aeq|afmax)|swl|spl)?(,? ?db ?(\(a\)|a)?)?(,? ?(@|at) ?[\d.]+ ?m)?",
    re.IGNORECASE,
)
_VALUE = re.compile(r"[-+]?\d[\d.,:/ -]*(%|[ap]m|T[\d:.+Z]+)?")


@dataclass(frozen=True)
class Header:
    first: int
    """The index of its first row."""
    height: int
    headings: list[str]
    is_joined: bool = False

    @property
    def end(self) -> int:
        return self.first + self.height


def is_value(text: str) -> bool:
    return _VALUE.fullmatch(text) is not None


def is_unit(text: str) -> bool:
    return _UNIT.fullmatch(text) is not None


def possible_headers(rows: Sequence[Sequence[Cell]], matcher: Matcher) -> Iterator[Header]:
    texts = [[text_of(cell) for cell in row] for row in rows]
    for index, row in enumerate(texts):
        words = [text for text in row if text and not is_value(text)]
        numbers = sum(map(bool, row)) - len(words)
        # A row of data can hold one word that looks like a heading, but hardly two.
        if not words or (numbers and sum(matcher.match(text) is not None for text in row) < 2):
            continue
        yield with_units(Header(index, 1, row), texts)
        if index + 1 < len(texts) and (joined := _joined(row, texts[index + 1], matcher)):
            yield with_units(Header(index, 2, joined, is_joined=True), texts)


def with_units(header: Header, rows: Sequence[Sequence[Cell]]) -> Header:
    """Take in a row of units under the headings, if there is one."""
    below = [text_of(cell) for cell in rows[header.end]] if header.end < len(rows) else []
    headings = header.headings + [""] * (len(below) - len(header.headings))
    # A cell merged down from the headings repeats its text.
    units = {position: text for position, text in enumerate(below) if text and text != headings[position]}
    if not units or not all(_UNIT.fullmatch(text) for text in units.values()):
        return header
    for position, unit in units.items():
        if unit.strip("-"):
            headings[position] = f"{headings[position]} {unit if unit[0] in '([' else f'({unit})'}".strip()
    return Header(header.first, header.height + 1, headings, header.is_joined)


def _joined(upper: list[str], lower: list[str], matcher: Matcher) -> list[str] | None:
    """Headings from a row of groups over a row of details, such as "Start" over "Date" and "Time"."""
    if not any(lower) or any(map(is_value, lower)) or any(text.endswith(":") for text in upper):
        return None
    first = next(position for position, text in enumerate(lower) if text)
    if not any(upper[first + 1 :]) and not any(upper[:first]):
        return None  # A title.
    width = max(len(upper), len(lower))
    upper, lower = upper + [""] * (width - len(upper)), lower + [""] * (width - len(lower))
    if all(above for above, below in zip(upper, lower, strict=True) if below) and not _continues(upper, lower, matcher):
        return None  # The first row of data.
    headings, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        group = above or group
        alone = matcher.match(below)
        if not below or above == below:
            headings.append(above)
            group = ""
        elif alone and alone.fit <= Fit.WITHOUT_UNITS and lower.count(below) == 1:
            headings.append(below)
        else:
            headings.append(f"{group} {below}".strip())
    return headings


def _continues(upper: list[str], lower: list[str], matcher: Matcher) -> bool:
    """Whether the lower row finishes the upper one's headings, as "at 10 m" finishes "Level"."""
    for above, below in zip(upper, lower, strict=True):
        if below and (above == below or _UNIT.fullmatch(below)):
            return True
        if (
            below
            and not matcher.match(above)
            and (both := matcher.match(f"{above} {below}"))
            and both.fit < Fit.PATTERN
        ):
            return True
    return False
