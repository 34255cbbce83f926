"""Where one receiver's level comes from."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import cast

from django.http import Http404

from assessments.methods.decibels import energy_sum
from assessments.runs.models import Run
from surfaces.methods import assessment
from surfaces.methods.crtn import flags
from surfaces.methods.crtn.engine import PreparedScene
from surfaces.methods.crtn.segments import Segment
from surfaces.methods.levels import Level
from surfaces.methods.snapshot import RoadRow, Snapshot
from surfaces.scenarios.results import Calculated


@dataclass(frozen=True)
class Stretch:
    number: int
    section: str
    segment: Segment
    share_pct: float


@dataclass(frozen=True)
class Share:
    road: RoadRow
    level_db: float
    share_pct: float


@dataclass(frozen=True)
class Working:
    receiver: Level
    floor: int
    floors_db: list[float | None]
    point: list[float]
    stretches: list[Stretch]
    """Loudest first."""
    sections: list[Share]

    @property
    def level_db(self) -> float | None:
        return self.floors_db[self.floor - 1]

    @property
    def warnings(self) -> list[str]:
        return [flags.MESSAGES[name] for name in flags.names(self.receiver.flags)]


@lru_cache(2)
def _roads_and_scene(run: Run, finished_at: datetime | None) -> tuple[list[RoadRow], PreparedScene]:
    """Kept, because people open several receivers in turn and a town takes a while to prepare."""
    inputs = cast(Snapshot, run.inputs())
    return inputs["roads"], assessment.prepared_scene(inputs)


def explain(result: Calculated, receiver_id: int, floor: int | None = None) -> Working:
    """Recalculated from the run's frozen inputs, for `floor` (1 is the ground) or else the loudest."""
    receiver = result.judged.levels.get(receiver_id)
    if receiver is None:
        raise Http404
    floors_db, floor = result.floors_at(receiver_id), floor or receiver.floor
    if not 1 <= floor <= len(floors_db):
        raise Http404
    point = result.run.row("points", list(result.judged.levels).index(receiver_id))[floor - 1].tolist()
    sections, scene = _roads_and_scene(result.run, result.run.finished_at)
    segments = scene.explain(point)
    total_db = float(energy_sum([segment.level_db for segment in segments]))

    def share_pct(level_db: float) -> float:
        return 100 * 10 ** ((level_db - total_db) / 10)

    by_road = defaultdict(list)
    for segment in segments:
        by_road[segment.road].append(segment.level_db)
    roads = sorted(((float(energy_sum(levels)), index) for index, levels in by_road.items()), reverse=True)
    return Working(
        receiver=receiver,
        floor=floor,
        floors_db=floors_db,
        point=point,
        stretches=[
            Stretch(number, sections[segment.road]["name"], segment, share_pct(segment.level_db))
            for number, segment in enumerate(segments, start=1)
        ],
        sections=[Share(sections[index], level, share_pct(level)) for level, index in roads],
    )
