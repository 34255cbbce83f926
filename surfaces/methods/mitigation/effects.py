"""The levels with one option's works built, and what they come to against do-minimum."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

import shapely

from surfaces.methods import nzs6806
from surfaces.methods.assessment import exposure, levels_2014_db, prepared_scene
from surfaces.methods.levels import Level
from surfaces.methods.mitigation.works import Works, line_of_work, roads_after
from surfaces.methods.snapshot import ReceiverRow, Snapshot

HEARD_WITHIN_M = 1_000
"""A PPF further than this from all of the works keeps its do-minimum level."""


class Heard(NamedTuple):
    receiver: int
    level_db: float | None
    level_2014_db: float | None


def predict(minimum: Snapshot, ppfs: Sequence[ReceiverRow], works: Works) -> list[Heard]:
    """A full prediction of do-minimum with these works and no others."""
    lines = [line_of_work(work, minimum["roads"]) for work in works["roads"]]
    built = shapely.MultiLineString([*lines, *(wall["line"] for wall in works["barriers"])])
    if not (near := [ppf for ppf in ppfs if built.dwithin(shapely.Point(ppf["x"], ppf["y"]), HEARD_WITHIN_M)]):
        return []
    scene = minimum | {
        "roads": roads_after(minimum["roads"], works),
        "barriers": [*minimum["barriers"], *works["barriers"]],
    }
    prepared = prepared_scene(scene)
    found = exposure(scene, near, prepared, threads=1)
    levels_db = found.worst(found.level_db)
    older_db = levels_2014_db(scene, prepared, found.worst(found.points), levels_db)
    return [
        Heard(ppf["id"], *(level if math.isfinite(level) else None for level in both))
        for ppf, *both in zip(near, levels_db.tolist(), older_db.tolist(), strict=True)
    ]


@dataclass(frozen=True)
class Effect:
    counts: dict[str, int]
    """The area's PPFs in each category."""
    average_db: float | None
    """The reduction at those of them that do-minimum leaves over Category A."""
    needed_db: int
    most_db: float
    summed_db: float
    """Reductions less increases at every PPF, in the area or not: a surface serves both sides, and a wall reflects."""
    worst_rise_db: float

    @property
    def is_enough(self) -> bool:
        return self.average_db is not None and nzs6806.change_db(0, self.average_db) >= self.needed_db

    @property
    def is_marginal(self) -> bool:
        return self.average_db is not None and nzs6806.is_marginal(self.average_db, self.needed_db)


def effect(area: Sequence[Level], everyone: Sequence[Level], heard: Sequence[Heard], with_2014: bool = False) -> Effect:
    """`area` and `everyone` have their do-minimum levels. The draft set decides who counts towards the average."""
    after = {each.receiver: each.level_2014_db if with_2014 else each.level_db for each in heard}

    def reduction_db(ppf: Level) -> float:
        old_db, new_db = ppf.heard_db(with_2014), after.get(ppf.id)
        return 0 if old_db is None or new_db is None else old_db - new_db

    levels = ((ppf, after.get(ppf.id, ppf.heard_db(with_2014))) for ppf in area)
    counts = Counter(nzs6806.category(level_db, ppf.criteria) for ppf, level_db in levels if level_db is not None)
    over = [reduction_db(ppf) for ppf in area if ppf.category() in ("B", "C")]
    everywhere = [nzs6806.change_db(0, reduction_db(ppf)) for ppf in everyone]
    return Effect(
        counts={category: counts[category] for category in "ABC"},
        average_db=fmean(over) if over else None,
        needed_db=nzs6806.needed_reduction_db(len(over)),
        most_db=max(map(reduction_db, area), default=0),
        summed_db=sum(everywhere),
        worst_rise_db=max(0, -min(everywhere, default=0)),
    )
