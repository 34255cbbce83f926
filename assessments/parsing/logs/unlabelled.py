"""Finds a log's dates and times by their look, where their heading is missing or unfamiliar."""

import re
from collections.abc import Sequence

from assessments.parsing.cells import text_of
from assessments.parsing.layout import Layout
from assessments.parsing.logs.stamps import DATE, NOT_A_STAMP, STAMP_KEYS
from assessments.parsing.parsers.words import words_of

_TIME = re.compile(r"(?<!\d)\d\d?:\d\d")
# A spreadsheet's day number, or the seconds since 1970.
_DAY_OR_SECOND_COUNT = re.compile(r"^([45]\d{4}[.,]\d+|[12]\d{9}(\d{3}|\.\d+)?)$")


def find_stamps(layout: Layout, chosen: set[int]) -> None:
    """Add to the layout's columns. Nothing is looked for that a recognised column already gives."""
    found = layout.assignment.positions
    for key, positions in list(found.items()):
        # An "Interval" of dates is not a length.
        if key.startswith("duration") and chosen.isdisjoint(positions) and _holds(layout, DATE, positions):
            del found[key]
    for key, look in (("date", DATE), ("time", _TIME), ("date", _DAY_OR_SECOND_COUNT)) if found else ():
        if look is _DAY_OR_SECOND_COUNT and found.keys() & set(STAMP_KEYS):
            return
        if key in found or _holds(layout, look, [at for stamp in STAMP_KEYS for at in found.get(stamp, ())]):
            continue
        unused = set(range(len(layout.header.headings))) - chosen.union(*found.values())
        if likely := [at for at in sorted(unused) if _looks_like(layout, look, at)]:
            found[key] = likely[:1]
            # A "Time" that only counts the seconds gives way to whole stamps.
            counter = [at for at in found.get("time", ()) if at not in chosen and not _holds(layout, _TIME, [at])]
            if counter and _holds(layout, _TIME, likely[:1]):
                del found["time"]


def _texts(layout: Layout, position: int) -> list[str]:
    return [text for row in layout.sample[:10] if position < len(row) and (text := text_of(row[position]))]


def _holds(layout: Layout, look: re.Pattern[str], positions: Sequence[int]) -> bool:
    return any(look.search(text) for at in positions for text in _texts(layout, at))


def _looks_like(layout: Layout, look: re.Pattern[str], position: int) -> bool:
    texts = _texts(layout, position)
    stands_still = look is _TIME and len(texts) > 1 and len(set(texts)) == 1
    if stands_still or re.search(NOT_A_STAMP, words_of(layout.header.headings[position])):
        return False
    return sum(len(text) < 40 and bool(look.search(text)) for text in texts) > len(texts) / 2
