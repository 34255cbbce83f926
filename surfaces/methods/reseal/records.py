"""Turns the rows of a RAMM export or a works programme into layers of surface."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import lru_cache

from assessments.errors import InputError
from assessments.methods.route_position import parse_road_section
from surfaces.methods.candidates import Row
from surfaces.methods.names import known_surface
from surfaces.methods.reseal.changes import Layer

_WHOLE_WIDTH = {"", "B", "BOTH", "ALL", "FULL", "FULL WIDTH"}
_NO_WORK = {"", "-", "none", "nil", "n/a", "na", "do nothing", "no treatment"}


@lru_cache(maxsize=16384)
def road_key(name: str) -> tuple[str, str]:
    """The name that a road is matched by, and its carriageway. A ramp has distances of its own, so is its own road.

    >>> road_key("SH2 RS 962"), road_key("002-0962-D"), road_key("002-0962-R1"), road_key("Main  Road")
    (('002-0962', ''), ('002-0962', 'D'), ('002-0962-R1', ''), ('MAIN ROAD', ''))
    """
    name = " ".join(name.upper().split())
    with suppress(InputError):
        section = parse_road_section(name)
        if branch := re.search(r"-([RX]\d+|W)\b", name):
            return f"{section}-{branch[1]}", ""
        carriageway = re.search(r"-([ID])\b", name)
        return section, carriageway[1] if carriageway else ""
    return name, ""


def layers_of(rows: Iterable[Row], *, is_programme: bool, has_both: bool) -> tuple[list[Layer], list[Layer]]:
    """What is laid and what is planned. `has_both` is for a file with a present and a proposed surface in each row."""
    laid: list[Layer] = []
    planned: list[Layer] = []
    for row in rows:
        layer = _layer(row)
        if is_programme and not has_both and layer.surface.lower() in _NO_WORK:
            continue
        planned_date, surface_date = _dates(row, is_programme, has_both)
        if not has_both:
            (planned if is_programme else laid).append(layer._replace(date=planned_date) if is_programme else layer)
            continue
        if layer.surface:
            laid.append(layer._replace(date=surface_date))
        if row["proposed_surface"].lower() not in _NO_WORK:
            planned.append(layer._replace(surface=_name(row["proposed_surface"]), date=planned_date))
    return laid, planned


def _dates(row: Row, is_programme: bool, has_both: bool) -> tuple[str, str]:
    """When the work is planned for, and when the present surface was laid."""
    if row["planned_date"]:
        return row["planned_date"], "" if row["date"] == row["planned_date"] else row["date"]
    # Beside a present surface, a day that has passed is that surface's.
    is_past = has_both and row["surfaced_on"] is not None and row["surfaced_on"] < date.today()
    return (row["date"], "") if is_programme and not is_past else ("", row["date"])


def _layer(row: Row) -> Layer:
    road, carriageway = road_key(row["road"])
    if row["section"] and not road.startswith(row["section"]):
        road = row["section"]
    lane = row["lane"].upper()
    lane = " ".join(filter(None, (carriageway, "" if lane in _WHOLE_WIDTH else lane)))
    place = (row["row"], road, lane, row["start_m"], row["end_m"])
    return Layer(*place, row["surface"], row["date"], row["heavy_pct"], row["speed_kmh"])


@lru_cache(maxsize=4096)
def _name(text: str) -> str:
    return str(known_surface(text) or text)
