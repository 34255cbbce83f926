"""One activity's machines, judged at thousands of receivers at once.

Each machine is judged by itself. Their plain sum is reported as an upper bound and is not judged.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessments.methods.decibels import whole_db_array
from construction.methods.vibration.checks import (
    CHECKS,
    SOUND_CHECKS,
    Building,
    Machine,
    Rules,
    checks_for,
    sound_db,
)
from construction.methods.vibration.criteria import NO_RESULT
from construction.methods.vibration.equations import Floats, floats
from construction.methods.vibration.sources import Blasting, Source, Tunnelling

NEAREST_M = 1.0
"""The equations have no value at zero, so anything closer is taken to be this far away."""
CHECK_NAMES = tuple(CHECKS)
Integers = NDArray[np.integer]


@dataclass(frozen=True)
class Buildings:
    """Receivers as a few distinct kinds and each one's index into them, so limits are found once for each kind."""

    kinds: tuple[Building, ...]
    index: Integers

    @classmethod
    def of(cls, buildings: Iterable[Building]) -> "Buildings":
        positions: dict[Building, int] = {}
        index = [positions.setdefault(building, len(positions)) for building in buildings]
        return cls(tuple(positions), np.array(index, dtype=np.int32))

    def spread(self, by_kind: ArrayLike) -> Floats:
        return floats(by_kind)[self.index]


@dataclass(frozen=True)
class Assessment:
    """One value for each receiver. Where its distance is unknown, levels are NaN and indexes are −1."""

    category: Integers
    # The check that comes nearest to failing, or fails worst:
    machine: Integers
    check: Integers
    distance_m: Floats
    level: Floats
    limit_a: Floats
    limit_b: Floats
    # The highest from any one machine:
    free_field_mm_s: Floats
    foundation_mm_s: Floats
    floor_mm_s: Floats
    airblast_db: Floats
    ground_borne_db: Floats

    damage_category: Integers
    """For the building alone. Over Category A, it needs a condition survey."""
    together_mm_s: Floats
    """Free field, with every machine but blasting at its nearest and in step."""
    severity: Floats
    """For ranking: the category, plus a fraction that grows with the level relative to Category A."""

    @property
    def needs_survey(self) -> NDArray[np.bool_]:
        return self.damage_category > 0

    def arrays(self) -> dict[str, np.ndarray]:
        return {each.name: getattr(self, each.name) for each in fields(self)}


def assess(machines: Sequence[Machine], distances_m: ArrayLike, buildings: Buildings, rules: Rules) -> Assessment:
    """`distances_m` has a row for each machine and a column for each receiver.

    >>> from construction.methods.vibration.sources import Measured
    >>> roller = Machine("Roller", source=Measured(ppv_10m_mm_s=4))
    >>> result = assess([roller], [[10, 160]], Buildings.of([Building(by_night=False)] * 2), Rules())
    >>> result.floor_mm_s.tolist(), result.category.tolist()
    ([8.0, 2.0], [2, 1])
    """
    distances = np.maximum(floats(distances_m).reshape(len(machines), len(buildings.index)), NEAREST_M)
    result = _nothing_assessed(len(buildings.index))
    for number, (machine, distance) in enumerate(zip(machines, distances, strict=True)):
        if machine.source and len(distance):
            free_field = machine.source.ppv(distance, rules.ground)
            _add_levels(result, machine.source, machine.quantity, free_field, distance)
            _judge(result, number, machine.source, free_field, distance, buildings, rules)
    result.foundation_mm_s[:] = result.free_field_mm_s * buildings.spread(
        [k.foundation_factor for k in buildings.kinds]
    )
    result.floor_mm_s[:] = result.free_field_mm_s * buildings.spread([k.floor_factor(rules) for k in buildings.kinds])
    return result


def _nothing_assessed(count: int) -> Assessment:
    indexes = ("category", "machine", "check", "damage_category")
    arrays: dict[str, Any] = {each.name: np.full(count, np.nan) for each in fields(Assessment)}
    arrays |= {name: np.full(count, NO_RESULT, dtype=np.int16) for name in indexes}
    return Assessment(**arrays | {"severity": np.full(count, float(NO_RESULT))})


def _add_levels(result: Assessment, source: Source, quantity: int, free_field: Floats, distance: Floats) -> None:
    np.fmax(result.free_field_mm_s, free_field, out=result.free_field_mm_s)
    if isinstance(source, Blasting):
        np.fmax(result.airblast_db, sound_db(source, distance), out=result.airblast_db)
        return
    if isinstance(source, Tunnelling):
        np.fmax(result.ground_borne_db, sound_db(source, distance), out=result.ground_borne_db)
    known = ~np.isnan(free_field)
    result.together_mm_s[known] = np.nan_to_num(result.together_mm_s[known]) + quantity * free_field[known]


def _judge(
    result: Assessment,
    machine: int,
    source: Source,
    free_field: Floats,
    distance: Floats,
    buildings: Buildings,
    rules: Rules,
) -> None:
    for name, (factor, limit_a, limit_b) in _limits(source, buildings, rules):
        if name in SOUND_CHECKS:
            level = sound_db(source, distance)
            judged, ratio = whole_db_array(level), 10 ** ((level - limit_a) / 20)
        else:
            level = judged = free_field * factor
            ratio = level / limit_a
        category = (judged > limit_a).astype(np.int16) + (judged > limit_b)
        severity = category + ratio / (1 + ratio)  # NaN, and so never worse, where the check does not apply.
        worse = severity > result.severity
        governing = {"category": category, "machine": machine, "check": CHECK_NAMES.index(name), "severity": severity}
        governing |= {"distance_m": distance, "level": level, "limit_a": limit_a, "limit_b": limit_b}
        for field, values in governing.items():
            np.copyto(getattr(result, field), values, where=worse)
        if name == "damage":
            np.maximum(result.damage_category, category, out=result.damage_category, where=~np.isnan(level))


def _limits(source: Source, buildings: Buildings, rules: Rules) -> Iterator[tuple[str, Floats]]:
    """Each check that applies anywhere, with rows of factor, Category A and Category B for every receiver."""
    for name, by_kind in _limits_by_kind(source, buildings.kinds, rules).items():
        yield name, by_kind.take(buildings.index, axis=1)


@lru_cache(maxsize=256)
def _limits_by_kind(source: Source, kinds: tuple[Building, ...], rules: Rules) -> dict[str, Floats]:
    tables: dict[str, Floats] = {}
    for column, kind in enumerate(kinds):
        for check in checks_for(source, kind, rules):
            tables.setdefault(check.name, np.full((3, len(kinds)), np.nan))[:, column] = (check.factor, *check.limits)
    return tables
