"""The working behind one machine's level at one receiver: its path band by band, and the steps that follow."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from assessments.calculator_kit.spec import Step
from assessments.methods.wording import listed
from construction.methods.iso9613.bands import A_WEIGHTING_DB, OCTAVES_HZ, a_weighted_db
from construction.methods.iso9613.working import Ray
from construction.methods.noise import FACADE_DB, Plant, facade_laeq
from construction.methods.noise_working import laeq_steps
from construction.methods.prediction.detailed import gains, walls
from construction.methods.prediction.detailed.levels import Hearing, in_decibels
from construction.methods.prediction.detailed.section import Section, section_through
from construction.methods.prediction.detailed.surroundings import surroundings_of

STANDARD, OWN_RULE = "ISO 9613-2:1996", "Roadnoise's own rule"
POWER_OVER_LEVEL_DB = 28
_NOTICEABLE_DB = 0.02
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


@dataclass(frozen=True)
class BandWorking:
    """The level is the sound power less the four attenuations."""

    hz: int
    power_db: float
    divergence_db: float
    air_db: float
    ground_db: float
    screening_db: float
    level_db: float
    weighted_db: float


@dataclass(frozen=True)
class PathWorking:
    """For one machine running all the time, in the free field. Points are x, y and height."""

    source: list[float]
    listener: list[float]
    bands: list[BandWorking]
    level_db: float
    ray: Ray
    section: Section


def _position_of(heard: Hearing, row: int) -> int:
    """Where a row of plant, or the first of its machines, is when the receiver hears most."""
    (listener,) = heard.loudest
    if row in heard.order:
        return int(heard.lines[heard.by_line[listener].argmax(), heard.order.index(row)])
    if heard.work.plant[row].motion == "fast":
        return int(heard.spreads[row][1][listener].argmax())
    return int(heard.by_position[row][listener].argmax())


def path_working(heard: Hearing, row: int) -> PathWorking:
    """`heard` is of one receiver."""
    plant, position, at = heard.work.plant[row], _position_of(heard, row), heard.listeners.at[heard.loudest]
    scene = surroundings_of(heard.site, heard.work, heard.place(plant)).scene
    source = np.append(gains.positions_for(heard.tracks(heard.place(plant)), at)[0, position], plant.height_m)
    power_db = np.add(plant.spectrum_db, plant.lp10_db + POWER_OVER_LEVEL_DB)

    def worked(ray: Ray) -> tuple[Ray, list[BandWorking]]:
        lost = np.array([[ray.divergence_db] * 8, ray.air_db, ray.ground_db, ray.screening_db])
        level_db = power_db - lost.sum(axis=0)
        columns = np.array([power_db, *lost, level_db, level_db + A_WEIGHTING_DB]).T.tolist()
        return ray, [BandWorking(hz, *terms) for hz, terms in zip(OCTAVES_HZ, columns, strict=True)]

    def total_db(bands: list[BandWorking]) -> float:
        return float(a_weighted_db([band.level_db for band in bands]))

    # A path that is not among the loudest had its ways round only sketched.
    kept = heard.gains(plant)
    gain = kept.bands[heard.loudest[0], position] @ gains.band_shares(plant.spectrum_db)
    kept_db = plant.lp10_db + 20 + in_decibels(gain / kept.distance_m[heard.loudest[0], position] ** 2)
    ways = (worked(scene.explain(source, at[0], in_full)[0]) for in_full in (True, False))
    ray, bands = min(ways, key=lambda way: max(abs(total_db(way[1]) - kept_db), _NOTICEABLE_DB))
    section = section_through(scene, source, at[0])
    return PathWorking(source.tolist(), at[0].tolist(), bands, total_db(bands), ray, section)


def steps_of(heard: Hearing, row: int, path: PathWorking) -> list[Step]:
    """Terms that add up to the row's level."""
    plant, (listener,), position = heard.work.plant[row], heard.loudest, _position_of(heard, row)
    power_db = plant.lp10_db + POWER_OVER_LEVEL_DB
    distance_m, spread = (float(each[listener, position]) for each in heard.spreads[row])
    one = replace(plant, motion="stationary", quantity=1, on_time_pct=100)
    steps = [
        _step("Sound power", f"{plant.lp10_db:g} dB at 10 m + 28", power_db, plant.source),
        _step("Along the path", f"{path.ray.distance_m:.1f} m, band by band", path.level_db - power_db, STANDARD),
        _step("Façade reflection", "", FACADE_DB, OWN_RULE),
    ]

    def reach(level_db: float, term: str, equation: str) -> None:
        if abs(change_db := level_db - sum(float(step.value or 0) for step in steps)) > _NOTICEABLE_DB:
            steps.append(_step(term, equation, change_db, OWN_RULE))

    mapped = heard.site_gain(plant)[listener, position] / heard.gains(plant).distance_m[listener, position] ** 2
    reach(facade_laeq(one, 1.0) + in_decibels(mapped), "Temporary barrier", "Credited with 15 dB at most")
    reach(facade_laeq(one, 1.0) + 10 * np.log10(max(spread, 1e-20)), "As stated for this machine", _stated(plant))
    level_db = float(heard.laeq_db()[row, 0])
    if plant.motion == "fast":
        passes = f"{plant.vehicles_per_hour:g} an hour at {plant.speed_kmh:g} km/h, averaged over the route"
        reach(level_db, "Passing", passes)
    else:
        steps += laeq_steps(plant, distance_m)[3:]
        reach(level_db, "Layout", "The others of its kind stand elsewhere in the line")
    return steps


def _step(term: str, equation: str, value_db: float, source: str) -> Step:
    return Step(term=term, equation=equation, value=value_db, unit="dB", source=source)


def _stated(plant: Plant) -> str:
    said = {
        f"{plant.screening_db:g} dB of screening, in place of the map's": plant.screening_db,
        f"kept {plant.setback_m:g} m back": plant.setback_m,
    }
    return listed([words for words, value in said.items() if value] or ["Rounding"])


def wall_of(heard: Hearing) -> str:
    """The way that the loudest wall of one receiver faces, or "" if it has no building."""
    site, (x, y, _) = heard.site, heard.listeners.at[heard.loudest[0]]
    if not site.at_walls or (own := site.own_buildings[heard.chosen[0]]) < 0:
        return ""
    edge = site.screens.shapes[own].exterior
    on_wall = edge.interpolate(edge.project(shapely.Point(x, y)))
    return _COMPASS[round(np.arctan2(x - on_wall.x, y - on_wall.y) / (np.pi / 4)) % 8]


def floor_levels_db(heard: Hearing) -> list[float]:
    """One receiver's loudest wall on each floor."""
    every = Hearing(
        heard.site, heard.work, heard.chosen, walls.listeners_at(walls.every_wall(heard.site, heard.chosen)), heard.most
    )
    totals_db = in_decibels(every.by_machine.sum(axis=0))
    return [float(totals_db[every.floors == floor].max()) for floor in range(every.floors.max() + 1)]
