"""A prediction's inputs from the JSON that a run freezes. Geometry is WKT, and dates and times are ISO text."""

from datetime import date, time
from functools import cache
from typing import Any

import numpy as np
import shapely

from assessments.methods.terrain import Grid
from construction.methods.noise import Plant
from construction.methods.noise_criteria import AgreedLimit, Criteria, Respite
from construction.methods.prediction.inputs import Receivers, Site, Work
from construction.methods.prediction.screening import Screen, Screens
from construction.methods.shifts import EVERY_DAY, Occupancy, Shifts

Json = dict[str, Any]

_OCCUPIED_DAYS = {"all": EVERY_DAY, "weekdays": EVERY_DAY[:5], "weekdays-saturday": EVERY_DAY[:6], "never": ()}


@cache
def occupancy_of(days: str, starts: str, ends: str) -> Occupancy:
    return Occupancy(_OCCUPIED_DAYS[days], time.fromisoformat(starts or "00:00"), time.fromisoformat(ends or "00:00"))


def receivers_from(columns: Json) -> Receivers:
    hours = zip(columns["occupied_days"], columns["occupied_from"], columns["occupied_to"], strict=True)
    return Receivers.at(
        np.array([columns["x"], columns["y"]], dtype=float).T,
        occupancy=[occupancy_of(*each) for each in hours],
        **{name: columns[name] for name in ("ids", "labels", "distance_m", "residential", "floors", "height_m")},
    )


def criteria_from(data: Json) -> Criteria:
    agreed = tuple(
        AgreedLimit(**limit | {"periods": tuple(limit["periods"]), "receiver_ids": tuple(limit["receiver_ids"])})
        for limit in data["agreed"]
    )
    return Criteria(data["region"], data["force_long_term"], agreed, data["respite"] and Respite(**data["respite"]))


def site_from(data: Json) -> Site:
    return site_around(receivers_from(data["receivers"]), criteria_from(data["criteria"]), data)


def site_around(receivers: Receivers, criteria: Criteria, data: Json) -> Site:
    """Screens and terrain may be left out, where levels are only to be judged."""
    terrain = Grid(**data["terrain"]) if data.get("terrain") else None
    rows = data.get("screens", ())
    shapes = shapely.from_wkt(np.array([wkt for wkt, _, _ in rows], dtype=object))
    screens = [Screen(shape, height_m, name) for shape, (_, height_m, name) in zip(shapes, rows, strict=True)]
    return Site(receivers, Screens(screens, terrain), criteria, terrain)


def work_from(data: Json) -> Work:
    # Machines in one place share one geometry, and so share their distances and paths.
    places = list({data["place"], *(plant["place"] for plant in data["plant"])})
    shapes = dict(zip(places, shapely.from_wkt(np.array(places, dtype=object)), strict=True))
    shifts = data["shifts"]
    dates = {name: date.fromisoformat(shifts[name]) for name in ("start_date", "end_date")}
    times = {name: time.fromisoformat(shifts[name]) for name in ("starts", "ends")}
    parsed = {
        "shifts": Shifts(**shifts | dates | times),
        "plant": tuple(Plant(**plant | {"place": shapes[plant["place"]]}) for plant in data["plant"]),
        "place": shapes[data["place"]],
        "barriers": tuple(Screen(shapely.LineString(each["line"]), each["height_m"]) for each in data["barriers"]),
    }
    return Work(**data | parsed)
