"""Which road's criteria a PPF takes, where a project has both new and altered lengths. Roadnoise's own reading."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from surfaces.methods import nzs6806
from surfaces.methods.assessment import engine_road, kerb_distances_m
from surfaces.methods.crtn.engine import PreparedScene
from surfaces.methods.crtn.scene import Scene
from surfaces.methods.snapshot import Floats, ReceiverRow, RoadRow, Snapshot, project_roads


class RoadKind(NamedTuple):
    road_type: str
    criteria: nzs6806.Criteria


def kind_of(road: RoadRow, usual_type: str) -> RoadKind:
    road_type = road.get("road_type") or usual_type
    return RoadKind(road_type, nzs6806.criteria(road_type, road["aadt"]))


def governing_kinds(snapshot: Snapshot, receivers: Sequence[ReceiverRow]) -> list[RoadKind]:
    """Of the kinds of road within the assessment distance, the one that would be loudest in the open.

    Screens and surfaces are left out of that, so that mitigating one road never hands a PPF to laxer criteria.
    """
    roads: dict[RoadKind, list[RoadRow]] = {}
    for road in project_roads(snapshot):
        roads.setdefault(kind_of(road, snapshot["road_type"]), []).append(road)
    kinds = sorted(roads, key=lambda kind: kind.criteria)  # The strictest wins a tie.
    if len(kinds) == 1 or not receivers:
        return [kinds[0] for _ in receivers]
    distances = np.array([kerb_distances_m(snapshot, receivers, roads[kind]) for kind in kinds])
    in_reach = distances <= np.maximum(snapshot["reach_m"], distances.min(axis=0))
    open_db = np.array([_in_the_open_db(roads[kind], receivers) for kind in kinds])
    return [kinds[index] for index in np.where(in_reach, open_db, -np.inf).argmax(axis=0)]


def category_a_limits_db(snapshot: Snapshot, receivers: Sequence[ReceiverRow]) -> Floats:
    return np.array([kind.criteria.a_db for kind in governing_kinds(snapshot, receivers)], dtype=float)


def _in_the_open_db(roads: Sequence[RoadRow], receivers: Sequence[ReceiverRow]) -> Floats:
    bare = Scene([replace(engine_road(road), surface_correction_db=0) for road in roads])
    return np.nan_to_num(PreparedScene(bare).levels([(each["x"], each["y"], 1.5) for each in receivers]).laeq_24h_db)
