"""Features of a road that disturb neighbours or breach a condition. Surface guide (2014), 2.9, 3.1, 3.9, 4.1."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from assessments.methods.counting import counted
from assessments.methods.nearness import Nearby
from surfaces.methods.names import known_surface
from surfaces.methods.surface import ASPHALTS

RUMBLE_STRIP_M = {"rumble-strip": 200, "quiet-rumble-strip": 100}
ROUGH_NAASRA = 150
NEAR_HOUSES_M = 50
"""Our own figure: the guide says only to keep joints as far from houses as is practical."""
SAME_ROAD_M = 15
_TOUCHING_M = 2
_LEAST_OVERLAP_M = 5

TITLES = {
    "designation": "Required surface removed",
    "rumble-strip": "Rumble strip near PPFs",
    "roughness": "Rough road",
    "joint": "Surface joint near PPFs",
    "first-year": "First year on chipseal",
}


@dataclass(frozen=True)
class Paved:
    name: str
    line: shapely.LineString
    surface: str


@dataclass(frozen=True)
class Feature:
    name: str
    kind: str
    """A key of `RUMBLE_STRIP_M`, "joint", "roughness" or "required-surface"."""
    shape: BaseGeometry
    naasra: float | None = None
    surface: str = ""


@dataclass(frozen=True)
class SurfaceWarning:
    kind: str
    where: str
    message: str
    shape: BaseGeometry

    @property
    def title(self) -> str:
        return TITLES[self.kind]


class Homes:
    """PPFs, as outlines or points."""

    def __init__(self, labels: Sequence[str], shapes: Iterable[BaseGeometry]) -> None:
        self._labels, self._nearby = labels, Nearby(shapes)

    def near(self, shape: BaseGeometry, distance_m: float) -> str:
        """A sentence on those within the distance, or "" if there are none."""
        found = self._nearby.within(shape, distance_m)
        if not len(found) or not (closest := self._nearby.nearest(shape)):
            return ""
        nearest = f"{self._labels[closest[0]]}, at {closest[1]:.0f} m"
        verb = "is" if len(found) == 1 else "are"
        return f"{counted(len(found), 'PPF')} {verb} within {distance_m:g} m; the nearest is {nearest}."


def find_warnings(
    planned: Sequence[Paved], existing: Sequence[Paved], features: Sequence[Feature], homes: Homes, reach_m: float
) -> list[SurfaceWarning]:
    """The most serious kinds first. `existing` is the road today, which shows where asphalt would be new."""
    found = [
        *(warning for feature in features for warning in _feature_warnings(feature, planned, homes)),
        *_changes_of_surface(planned, homes),
        *_first_year(planned, existing, homes, reach_m),
    ]
    return sorted(found, key=lambda warning: list(TITLES).index(warning.kind))


def _feature_warnings(feature: Feature, planned: Sequence[Paved], homes: Homes) -> Iterator[SurfaceWarning]:
    if feature.kind in RUMBLE_STRIP_M and (near := homes.near(feature.shape, RUMBLE_STRIP_M[feature.kind])):
        advice = "Rumble strips add about 6 dB and a tone, and should not be laid this close."
        yield SurfaceWarning("rumble-strip", feature.name, f"{near} {advice}", feature.shape)
    elif feature.kind == "joint":
        yield from _joint(feature.name, feature.shape, homes)
    elif feature.kind == "roughness" and (feature.naasra or 0) > ROUGH_NAASRA:
        said = f"{feature.naasra:g} NAASRA counts is over {ROUGH_NAASRA}, so complaints are likely."
        advice = "Repair the bumps: a quieter surface will not stop truck bodies banging."
        message = " ".join(filter(None, (said, homes.near(feature.shape, NEAR_HOUSES_M), advice)))
        yield SurfaceWarning("roughness", feature.name, message, feature.shape)
    elif feature.kind == "required-surface":
        for paved in planned:
            if not meets(paved.surface, feature.surface) and (shared := alongside(paved.line, feature.shape)):
                said = f"{feature.name} requires {feature.surface}, but {shared.length:,.0f} m has {paved.surface}."
                advice = "An equivalent surface may be allowed: get advice before changing it."
                yield SurfaceWarning("designation", paved.name, f"{said} {advice}", shared)


def meets(laid: str, required: str) -> bool:
    """Whether a surface is all that a condition names. What the condition leaves out is free.

    >>> meets("EPA-7 40 mm", "OGPA"), meets("PA-10 30 mm", "PA-10 50 mm"), meets("SMA-10", "OGPA")
    (True, False, False)
    """
    have, want = known_surface(laid), known_surface(required)
    if have is None or want is None:
        return laid == required
    named = (field for field in ("variant", "grades", "size_mm", "epoxy", "polymer") if getattr(want, field))
    return (
        have.family is want.family
        and all(getattr(have, field) == getattr(want, field) for field in named)
        and (have.thickness_mm or 0) >= (want.thickness_mm or 0)
    )


def alongside(line: BaseGeometry, other: BaseGeometry) -> BaseGeometry | None:
    """The part of `line` that runs beside `other`, if there is more than an end touching."""
    shared = line.intersection(other.buffer(SAME_ROAD_M, cap_style="flat" if other.length else "round"))
    return shared if shared.length >= _LEAST_OVERLAP_M else None


def _joint(name: str, shape: BaseGeometry, homes: Homes) -> Iterator[SurfaceWarning]:
    if near := homes.near(shape, NEAR_HOUSES_M):
        advice = "Trucks bang over joints: move it away from houses, or form a ramp."
        yield SurfaceWarning("joint", name, f"{near} {advice}", shape)


def _changes_of_surface(planned: Sequence[Paved], homes: Homes) -> Iterator[SurfaceWarning]:
    ends = [shapely.get_point(paved.line, end) for paved in planned for end in (0, -1)]
    touching = shapely.STRtree(ends).query(ends, predicate="dwithin", distance=_TOUCHING_M).T if ends else ()
    for first, second in touching:
        before, after = planned[first // 2].surface, planned[second // 2].surface
        if first < second and before != after:
            yield from _joint(f"{before} meets {after}", ends[first], homes)


def _first_year(
    planned: Sequence[Paved], existing: Sequence[Paved], homes: Homes, reach_m: float
) -> Iterator[SurfaceWarning]:
    beside_asphalt = [paved.line.buffer(SAME_ROAD_M, cap_style="flat") for paved in existing if _is_asphalt(paved)]
    already = shapely.union_all(beside_asphalt)
    parts = [paved.line.difference(already) for paved in filter(_is_asphalt, planned)]
    new = shapely.union_all([line for line in parts if line.length >= _LEAST_OVERLAP_M])
    if near := homes.near(new, reach_m):
        said = (
            "A new or rebuilt pavement, unless it is structural asphalt, carries chipseal for up to 12 months before "
            "asphalt is laid. Assess that louder year, and allow for it in any condition."
        )
        yield SurfaceWarning("first-year", f"{new.length:,.0f} m of new asphalt", f"{said} {near}", new)


def _is_asphalt(paved: Paved) -> bool:
    surface = known_surface(paved.surface)
    return surface is not None and surface.family in ASPHALTS
