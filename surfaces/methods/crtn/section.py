"""CRTN for one cross-section through a long straight road."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from surfaces.methods.crtn import equations
from surfaces.methods.crtn.equations import CLOSE_IN_M, SOURCE_HEIGHT_M, SOURCE_INSET_M
from surfaces.methods.crtn.flags import MESSAGES
from surfaces.methods.crtn.segments import Terms
from surfaces.methods.crtn.traffic import Traffic


@dataclass(frozen=True)
class Wall:
    from_source_m: float
    """From the nearer source line, which is 3.5 m in from the kerb."""
    height_m: float


@dataclass(frozen=True)
class Section:
    """Heights are above the ground, which is level between the road and the receiver."""

    distance_m: float
    """From the nearside kerb."""
    receiver_height_m: float = 1.5
    soft_ground_pct: float = 0.0
    angle_deg: float = 180.0
    barriers: Sequence[Wall] = ()
    facade: bool = False
    opposite_facades_deg: float = 0.0
    road_height_m: float = 0.0
    median_m: float = 0.0
    carriageway_width_m: float = 7.0
    level_difference_m: float = 0.0
    """The far carriageway's height above the near one."""

    def source_lines(self) -> list[tuple[float, float]]:
        """Each source line's distance behind the nearer one, and its height above the ground."""
        near = (0.0, self.road_height_m + SOURCE_HEIGHT_M)
        if not equations.has_two_source_lines(self.median_m, self.level_difference_m):
            return [near]
        return [near, (self.carriageway_width_m + self.median_m, near[1] + self.level_difference_m)]

    def screens(self) -> list[Wall]:
        """The barriers that stand between the road and the receiver."""
        reach = self.distance_m + SOURCE_INSET_M
        return [wall for wall in self.barriers if wall.height_m > 0 and wall.from_source_m < reach]


@dataclass(frozen=True)
class Prediction:
    l10_db: float
    laeq_24h_db: float | None
    """Always free field, as NZS 6806 requires. None for an hourly flow."""
    source_lines: list[Terms]
    warnings: list[str]


def predict(traffic: Traffic, section: Section) -> Prediction:
    """The level beside a long straight road.

    >>> round(predict(Traffic(1000, 75, 0, hourly=True), Section(10, receiver_height_m=0.5)).l10_db, 1)
    72.2
    """
    places = section.source_lines()
    lines = [_terms(traffic, section, behind, height, 1 / len(places)) for behind, height in places]
    loudest = max(line.level_db for line in lines)
    level = loudest + 10 * math.log10(sum(equations.energy(line.level_db - loudest) for line in lines))
    return Prediction(
        l10_db=level - lines[0].conversion_db + (equations.FACADE_DB if section.facade else 0),
        laeq_24h_db=None if traffic.hourly else level,
        source_lines=lines,
        warnings=traffic.warnings() + _warnings(section),
    )


def _terms(traffic: Traffic, section: Section, behind_m: float, source_height_m: float, share: float) -> Terms:
    distance = max(section.distance_m + SOURCE_INSET_M + behind_m, CLOSE_IN_M)
    height = section.receiver_height_m - source_height_m
    slant = equations.slant_distance_m(distance, height)
    barrier, difference = 0.0, None
    if walls := section.screens():
        places = [wall.from_source_m + behind_m for wall in walls]
        differences = [
            equations.path_difference_m(place, wall.height_m - source_height_m, distance, height)
            for place, wall in zip(places, walls, strict=True)
        ]
        barrier, difference = equations.screens_db(places, differences, len(walls), distance)
    mean_height = (max(source_height_m, SOURCE_HEIGHT_M) + section.receiver_height_m) / 2
    ground = equations.soft_ground_db(section.soft_ground_pct, mean_height, distance)
    ground, barrier = equations.ground_or_barrier_db(ground, barrier)
    return Terms(
        distance_m=distance,
        height_m=height,
        angle_deg=section.angle_deg,
        soft_ground_pct=section.soft_ground_pct,
        path_difference_m=difference,
        **asdict(traffic.emission(share)),
        distance_db=equations.distance_db(slant),
        ground_db=ground,
        barrier_db=barrier,
        angle_db=equations.angle_of_view_db(section.angle_deg),
        low_flow_db=equations.low_flow_db(traffic.flow_ratio, slant),
        reflection_db=equations.opposite_facades_db(section.opposite_facades_deg / section.angle_deg),
        conversion_db=0.0 if traffic.hourly else equations.L10_TO_LAEQ_DB,
    )


def _warnings(section: Section) -> list[str]:
    found = []
    if section.distance_m + SOURCE_INSET_M < CLOSE_IN_M:
        found.append(MESSAGES["close_to_road"])
    screens = section.screens()
    found += [
        f"Barrier {number} is left out, because it does not stand between the road and the receiver."
        for number, wall in enumerate(section.barriers, 1)
        if wall not in screens
    ]
    if section.road_height_m < 0:
        found.append(
            "The road is in a cutting. Its edge is not counted as a screen, and reflections from retaining walls "
            "are not modelled."
        )
    return found
