"""RAMM keeps every layer ever laid. These are the ones that traffic does not run on."""

import datetime as dt
import re
from collections import defaultdict

from assessments.parsing.cells import Cell, Unreadable, text_of
from assessments.parsing.parsers import Date, Flag, Lenient, Number, Text
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.result import Option, Reading, Row
from assessments.parsing.spec import Column, SkipRow, listed

PART_WIDTH = Option("part_width", "Count layers that cover only part of the width?", {"keep": "Yes: count them"})

_NARROWEST_LANE_M = 2.5
_MOST_OF_THE_ROAD = 0.6
_GONE = re.compile(r"removed|replaced|milled|superseded|disposed|deleted|retired|historic|inactive|decommissioned")
_BESIDE_THE_LANES = re.compile(r"shoulder|median|parking|cycle|footpath|widening")


class _Removed(Parser[bool]):
    """A date that has passed, or a yes."""

    def parse(self, cell: Cell, context: Context) -> bool:
        try:
            return Date().for_column(Context([cell]))(cell) <= dt.date.today()
        except ValueError:
            return Flag(any_mark=True).parse(cell, context)


class _FullWidth(Parser[bool]):
    def parse(self, cell: Cell, context: Context) -> bool:
        text = text_of(cell).lower()
        return text.startswith("full") or (not text.startswith(("part", "not")) and Flag().parse(cell, context))


LAYER_COLUMNS = (
    Column(
        "full_width",
        "Full width",
        Lenient(_FullWidth()),
        listed("full width flag, is full width, full width surface"),
        in_template=False,
    ),
    Column(
        "width_m",
        "Width (m)",
        Lenient(Number("m", 0, 200)),
        listed("surf width, surface width, seal width, layer width"),
        in_template=False,
    ),
    Column(
        "removed",
        "Removed",
        _Removed(),
        listed("removed date, date removed, removal date, removed on, is removed, removed flag, replaced date"),
        in_template=False,
    ),
    Column("status", "Status", Text(), listed("asset status, surface status, layer status"), in_template=False),
)


def skip_if_removed(row: Row) -> None:
    removed, status = row.pop("removed"), row.pop("status")
    if removed or _GONE.match(status.lower()):
        raise SkipRow("This layer has been removed, so it is not the road's surface.")


def skip_part_widths(reading: Reading) -> None:
    """Without RAMM's flag, a layer is part-width if narrower than a lane, or much narrower than one under it."""
    roads = defaultdict(list)
    for row in reading.rows:
        if row["width_m"]:
            roads[row["road"]].append(row)
    widest = {road: max(row["width_m"] for row in rows) for road, rows in roads.items()}

    def is_part(row: Row) -> bool:
        if row["full_width"] is not None:
            return not row["full_width"]
        if _BESIDE_THE_LANES.search(row["lane"].lower()) or 0 < (row["width_m"] or 0) < _NARROWEST_LANE_M:
            return True
        if row["lane"] or not row["width_m"] or row["width_m"] >= _MOST_OF_THE_ROAD * widest[row["road"]]:
            return False
        return any(
            row["width_m"] < _MOST_OF_THE_ROAD * other["width_m"]
            and min(row["end_m"], other["end_m"]) - max(row["start_m"], other["start_m"])
            > (row["end_m"] - row["start_m"]) / 2
            for other in roads[row["road"]]
        )

    parts = {row["row"] for row in reading.rows if is_part(row)}
    for row in reading.rows:
        del row["full_width"], row["width_m"]
    if parts and not reading.option(PART_WIDTH):
        reading.note_rows("warning", "Covers only part of the road's width, so it was left out.", parts)
        reading.rows = [row for row in reading.rows if row["row"] not in parts]
        if not reading.rows:
            raise Unreadable("Every layer covers only part of the road's width. Say whether to count them.")
