"""The working behind one activity's level at one receiver."""

from dataclasses import dataclass, replace

import numpy as np

from assessments.calculator_kit.spec import Step
from assessments.methods.premises import floor_heights_m
from assessments.methods.wording import listed
from construction.methods.noise import Plant, facade_laeq
from construction.methods.noise_working import laeq_steps
from construction.methods.prediction import levels
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.detailed import working
from construction.methods.prediction.detailed.levels import Hearing, hearings
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.paths import Tracer
from construction.methods.prediction.screening import Screens

SCREENING_SOURCE = "After ISO 9613-2 at 500 Hz (unchecked)"


@dataclass(frozen=True)
class MachineWorking:
    name: str
    distance_m: float
    steps: list[Step]
    """The terms that add up to `laeq_db`."""
    unscreened_db: float
    laeq_db: float
    share_pct: float
    lafmax10_db: float | None
    lafmax_is_estimate: bool
    lafmax_db: float | None
    path: working.PathWorking | None = None
    """By the detailed method."""


@dataclass(frozen=True)
class FloorLevel:
    floor: int
    height_m: float
    laeq_db: float


@dataclass(frozen=True)
class Explanation:
    laeq_db: float
    unscreened_db: float
    floor: int
    """The loudest, which the machines' working is for."""
    machines: list[MachineWorking]
    floors: list[FloorLevel]
    """Empty unless screens on the map were traced."""
    crew: str = ""
    wall: str = ""
    """By the detailed method, the way that the loudest wall faces."""


def explain(site: Site, work: Work, position: int, turn: int = 0) -> Explanation | None:
    """The working of one turn for the receiver at a position in the site's list. None if it has no level."""
    if not work.plant:
        return None
    site, taken = site.only([position]), roster_of(work).turns[turn]
    work = taken.work
    found, (floor,) = levels.machine_levels(site, work)
    (total_db,) = levels.total_db(found.laeq_db)
    if np.isnan(total_db):
        return None
    tracers = [] if work.is_detailed else _tracers(site, work, found)
    # The detailed method's own steps replace these, wherever it has a path.
    stepped = levels.open_levels(site, work) if work.is_detailed else found
    machines = [
        MachineWorking(
            name=plant.name,
            distance_m=found.distance_m[row, 0],
            steps=laeq_steps(plant, found.distance_m[row, 0])
            + _in_line(plant, stepped, row)
            + _screening(plant, work, stepped.unscreened_db[row, 0] - stepped.laeq_db[row, 0], tracers[floor:]),
            unscreened_db=found.unscreened_db[row, 0],
            laeq_db=found.laeq_db[row, 0],
            share_pct=100 * 10 ** ((found.laeq_db[row, 0] - total_db) / 10),
            lafmax10_db=plant.maximum_db,
            lafmax_is_estimate=plant.lafmax10_db is None,
            lafmax_db=None if plant.maximum_db is None else found.lafmax_db[row, 0],
        )
        for row, plant in enumerate(work.plant)
    ]
    plain = Explanation(
        total_db,
        levels.total_db(found.unscreened_db)[0],
        int(floor),
        machines,
        _floors(site, work, tracers),
        taken.name,
    )
    heard = next(hearings(site, work), None) if work.is_detailed else None
    whole = _in_detail(plain, heard) if heard else plain
    return replace(whole, machines=sorted(whole.machines, key=lambda machine: -machine.laeq_db))


def _in_detail(plain: Explanation, heard: Hearing) -> Explanation:
    paths = [working.path_working(heard, row) for row in range(len(plain.machines))]
    machines = [
        replace(machine, distance_m=path.ray.plan_m, steps=working.steps_of(heard, row, path), path=path)
        for row, (machine, path) in enumerate(zip(plain.machines, paths, strict=True))
    ]
    levels_db = working.floor_levels_db(heard)
    levels_db[plain.floor] = plain.laeq_db
    heights_m = floor_heights_m(len(levels_db), heard.site.receivers.height_m[0])
    floors = [FloorLevel(floor, heights_m[floor], level_db) for floor, level_db in enumerate(levels_db)]
    return replace(plain, machines=machines, floors=floors, wall=working.wall_of(heard))


def _in_line(plant: Plant, found: levels.MachineLevels, row: int) -> list[Step]:
    nearest_m = found.distance_m[row, 0]
    if row not in found.line or (change_db := found.unscreened_db[row, 0] - facade_laeq(plant, nearest_m)) > -1e-6:
        return []
    distances = listed([f"{each:.1f}" for each in np.sqrt(nearest_m**2 + found.line[row][:, 0])])
    equation = f"In line with its crew, {distances} m away instead of {nearest_m:.1f} m"
    return [Step(term="Layout", equation=equation, value=change_db, unit="dB", source="Roadnoise's own rule")]


def _tracers(site: Site, work: Work, found: levels.MachineLevels) -> list[Tracer]:
    if not (levels.has_screens(site, work) and levels.worth_screening(site, found)[0]):
        return []
    barriers = Screens(work.barriers, site.terrain)
    return [Tracer(site, [0], floor, work.use_site_screening, barriers) for floor in range(site.receivers.floors[0])]


def _floors(site: Site, work: Work, tracers: list[Tracer]) -> list[FloorLevel]:
    in_the_open = levels.open_levels(site, work)
    heights_m = floor_heights_m(len(tracers), site.receivers.height_m[0])
    on_floors = (levels.screened(work, tracer, in_the_open, np.array([0]))[0] for tracer in tracers)
    return [FloorLevel(floor, heights_m[floor], levels.total_db(each)[0]) for floor, each in enumerate(on_floors)]


def _screening(plant: Plant, work: Work, reduction_db: float, tracers: list[Tracer]) -> list[Step]:
    if reduction_db < 1e-6:
        return []
    place = levels.place_of(plant, work)
    if reduction_db < plant.screening_db + 1e-6 or place is None:
        return [Step(term="Screening", value=-reduction_db, unit="dB", source="As stated for this machine")]
    paths = tracers[0].paths(plant, place)
    (governing,) = paths.laeq_db(plant)[1]
    screen, difference_m = paths.screen[governing, 0], paths.path_difference_m[governing, 0]
    equation = "In clear view"
    if screen >= 0:
        equation = (
            f"{tracers[0].screen_name(screen)}: δ = {difference_m:.2f} m over the top; "
            "10 lg(3 + 20δ/0.68) over the top and round each end, added as energies, 15 dB at most"
        )
    if plant.motion == "fast" and len(paths.share) > 1:
        equation += "; averaged over the view of the route"
    elif governing:
        equation += f"; loudest at {paths.distance_m[governing, 0]:.1f} m, which is not its nearest point"
    return [Step(term="Screening", equation=equation, value=-reduction_db, unit="dB", source=SCREENING_SOURCE)]
