"""What a reader should know of a result by the detailed method."""

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db_array
from construction.methods.iso9613 import scene
from construction.methods.noise import RANGE_M
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.verdicts import Verdicts

_INSIDE_BY_M = 0.5


def only_by_model(work: Work, outcome: Verdicts) -> NDArray[np.bool_]:
    """The receivers within the guide's range that meet their limits, but would not by the guide's method."""
    over_by_guide = whole_db_array(outcome.at["unscreened_db"]) > outcome.limit_db
    return work.is_detailed & (outcome.at["distance_m"] <= RANGE_M) & over_by_guide & ~outcome.over


def needs_a_specialist(receivers: int) -> str:
    comply = counted(receivers, "receiver within 200 m complies", "receivers within 200 m comply")
    return f"{comply} only by the detailed model, which the guide says needs an acoustics specialist."


def warnings_of(site: Site, work: Work, outcome: Verdicts) -> list[str]:
    def are(chosen: NDArray[np.bool_]) -> str:
        return counted(int(chosen.sum()), "receiver is", "receivers are")

    receivers, judged = site.receivers, ~np.isnan(outcome.excess_db)
    mapped = judged & receivers.located
    near = mapped & (outcome.at["distance_m"] <= scene.RANGE_M)
    far, typed, modelled_only = mapped & ~near & outcome.over, judged & ~mapped, only_by_model(work, outcome)
    places = list({work.place, *(plant.place for plant in work.plant)} - {None})
    touched = site.screens.buildings[shapely.intersects(site.screens.buildings, shapely.GeometryCollection(places))]
    built_on = shapely.intersects(shapely.buffer(touched, -_INSIDE_BY_M), shapely.GeometryCollection(places))
    gaps = np.zeros(len(receivers), dtype=bool)
    work_off_terrain = False
    if site.terrain is not None:
        gaps[near] = np.isnan(site.ground_m(receivers.xy[near]))
        work_off_terrain = bool(np.isnan(site.ground_m(shapely.get_coordinates(places))).any())
    nearest_known = "beyond the terrain or in a gap in it, where the ground takes the nearest known height."
    applies = {
        needs_a_specialist(int(modelled_only.sum())): modelled_only.any(),
        f"{are(far)} over a limit more than 1,000 m away, beyond ISO 9613-2's stated range.": far.any(),
        f"{are(typed)} not on the map, and so predicted by the guide's method.": typed.any(),
        f"The work is drawn through {counted(int(built_on.sum()), 'building')}. A machine inside one is taken as in "
        "the open.": built_on.any(),
        f"{are(gaps)} {nearest_known}": gaps.any(),
        f"Some of the work is {nearest_known}": work_off_terrain,
    }
    return [warning for warning, it_does in applies.items() if it_does]
