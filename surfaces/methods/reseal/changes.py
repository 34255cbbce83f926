"""Lays surface records over one another in date order, to find where one surface replaces another."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar


class Layer(NamedTuple):
    row: int
    """In its file; 0 for a surface that comes from the scenario."""
    road: str
    lane: str
    """Empty for the whole width."""
    start_m: float
    end_m: float
    surface: str
    date: str = ""
    heavy_pct: float | None = None
    speed_kmh: float | None = None


@dataclass(frozen=True)
class Change:
    start_m: float
    end_m: float
    before: Layer | None
    after: Layer
    lanes: tuple[str, ...]


Paint = TypeVar("Paint")


class Painted(Generic[Paint]):
    """What is on top, along one lane."""

    def __init__(self) -> None:
        self.spans: list[tuple[float, float, Paint]] = []

    def under(self, start: float, end: float) -> list[tuple[float, float, Paint | None]]:
        """What lies between two places, with None where nothing does."""
        found: list[tuple[float, float, Paint | None]] = []
        reached = start
        for low, high, value in self.spans[self._overlapping(start, end)]:
            if low > reached:
                found.append((reached, low, None))
            reached = min(high, end)
            found.append((max(low, start), reached, value))
        return [*found, (reached, end, None)] if reached < end else found

    def paint(self, start: float, end: float, value: Paint) -> None:
        overlapping = self._overlapping(start, end)
        old = self.spans[overlapping]
        left = [(old[0][0], start, old[0][2])] if old and old[0][0] < start else []
        right = [(end, old[-1][1], old[-1][2])] if old and old[-1][1] > end else []
        self.spans[overlapping] = [*left, (start, end, value), *right]

    def _overlapping(self, start: float, end: float) -> slice:
        first = bisect_right(self.spans, start, key=lambda span: span[1])
        return slice(first, bisect_left(self.spans, end, first, key=lambda span: span[0]))


def find_changes(modelled: Sequence[Layer], laid: Sequence[Layer], planned: Sequence[Layer]) -> list[Change]:
    """With a programme, what each of its rows would cover. Without one, what each top layer covered.

    `modelled` surfaces are the lowest layer, for where the records do not say what was there.
    """
    by_road: dict[str, tuple[list[Layer], ...]] = defaultdict(lambda: ([], [], []))
    for kind, layers in enumerate((modelled, laid, planned)):
        for layer in sorted(layers, key=lambda layer: when(layer.date)):
            if layer.end_m > layer.start_m:
                by_road[layer.road][kind].append(layer)
    changes: list[Change] = []
    for beneath, records, works in by_road.values():
        if planned and not works:
            continue
        lanes_of: dict[tuple[float, float, Layer | None, Layer], list[str]] = defaultdict(list)
        lanes = sorted({layer.lane for layer in (*records, *works)} - {""}) or [""]
        for lane in lanes:
            own = [[layer for layer in layers if layer.lane in ("", lane)] for layers in (beneath + records, works)]
            for found in _planned(*own) if planned else _latest(own[0]):
                lanes_of[found].append(lane)
        changes += _merged(Change(*found, tuple(filter(None, lanes))) for found, lanes in lanes_of.items())
    return changes


def top_layers(laid: Sequence[Layer]) -> list[tuple[float, float, Layer]]:
    """The newest surface at each place along one road."""
    painted = Painted[Layer]()
    for layer in sorted(laid, key=lambda layer: when(layer.date)):
        if layer.end_m > layer.start_m:
            painted.paint(layer.start_m, layer.end_m, layer)
    return painted.spans


def _planned(laid: list[Layer], works: list[Layer]) -> Iterator[tuple[float, float, Layer | None, Layer]]:
    painted = Painted[Layer]()
    for layer in laid:
        painted.paint(layer.start_m, layer.end_m, layer)
    for work in works:
        yield from ((start, end, before, work) for start, end, before in painted.under(work.start_m, work.end_m))
        painted.paint(work.start_m, work.end_m, work)


def _latest(laid: list[Layer]) -> Iterator[tuple[float, float, Layer | None, Layer]]:
    painted = Painted[tuple[Layer | None, Layer]]()
    for layer in laid:
        for start, end, beneath in painted.under(layer.start_m, layer.end_m):
            painted.paint(start, end, (beneath[1] if beneath else None, layer))
    for start, end, (before, after) in painted.spans:
        # Agreeing with the scenario is not a reseal.
        if after.row and before and (before.row or before.surface != after.surface):
            yield start, end, before, after


def _merged(changes: Iterable[Change]) -> list[Change]:
    """Joins neighbours that make the same change at the same time, so that a reseal in short rows is judged whole."""
    merged: list[Change] = []
    for change in sorted(changes, key=lambda change: (_sameness(change), change.start_m)):
        if merged and merged[-1].end_m == change.start_m and _sameness(merged[-1]) == _sameness(change):
            merged[-1] = replace(merged[-1], end_m=change.end_m)
        else:
            merged.append(change)
    return merged


def _sameness(change: Change) -> tuple[tuple[str, ...], str, str, str]:
    return change.lanes, change.before.surface if change.before else "", change.after.surface, change.after.date


_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


@lru_cache(maxsize=65536)
def when(date: str) -> str:
    """Text that sorts in date order, for an ISO date, a month or a programme year. No date sorts first.

    >>> [when(date) for date in ("2019-02-14", "2027/28", "FY 27/28", "Mar 21", "3/2019", "")]
    ['2019-02-14', '2027', '2027', '2021-03', '2019-03', '']
    """
    if re.fullmatch(r"\d{4}-\d\d-\d\d", date):
        return date
    if month := re.fullmatch(r"(\d\d?)/(\d{4})", date):
        return f"{month[2]}-{int(month[1]):02d}"
    year = re.search(r"\d{4}|\d\d", date)
    if year is None:
        return ""
    full = year[0] if len(year[0]) == 4 else ("19" if year[0] >= "70" else "20") + year[0]
    name = date[:3].lower()
    return f"{full}-{_MONTHS.index(name) + 1:02d}" if name in _MONTHS else full
