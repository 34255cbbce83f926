"""Reading back what runs have stored."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from assessments.runs.encoding import unpack_json
from assessments.runs.models import Block, Run, join_arrays
from construction.methods.prediction.frozen import Json
from construction.methods.prediction.levels import LEVELS, Levels


def entries(run: Run | None) -> dict[int, Json]:
    """Each activity's entry in a complete run, naming the runs that hold its levels and its vibration."""
    if run is None:
        return {}
    return {
        entry["id"]: entry | {name: entry[name] or run.pk for name in ("levels_run", "vibration_run")}
        for entry in run.document("activities")
    }


def level_arrays(pk: int, levels: Levels) -> dict[str, Any]:
    stretches = {f"stretches-{pk}": levels.stretches_db} if levels.stretches_db.size else {}
    # As bytes, because reading the header of an array of records takes longer than reading its data.
    return {f"levels-{pk}": levels.at.view(np.uint8)} | stretches


def _blocks(project_id: int, wanted: Mapping[int, Json], *prefixes: str, held_in: str = "levels_run") -> Any:
    """The blocks of those names that some entries point to, in one project's runs."""
    held = {(entry[held_in], f"{prefix}-{pk}") for pk, entry in wanted.items() for prefix in prefixes}
    blocks = Block.objects.filter(run__project=project_id, part=0)
    candidates = blocks.filter(run__in={run for run, _ in held}, name__in={name for _, name in held})
    chosen = [pk for pk, *where in candidates.values_list("pk", "run", "name") if tuple(where) in held]
    return Block.objects.filter(pk__in=chosen)


def levels(project_id: int, wanted: Mapping[int, Json]) -> dict[int, Levels]:
    """By activity. Any that the project's runs do not hold are left out."""
    arrays = join_arrays(_blocks(project_id, wanted, "levels", "stretches"))
    return {
        pk: _levels(arrays[f"levels-{pk}"].view(LEVELS), arrays.get(f"stretches-{pk}"))
        for pk in wanted
        if f"levels-{pk}" in arrays
    }


def _levels(at: Any, stretches_db: Any) -> Levels:
    return Levels(at, np.empty((len(at), 0), dtype=np.float32) if stretches_db is None else stretches_db)


def works(project_id: int, wanted: Mapping[int, Json]) -> dict[int, Json]:
    """The activities as they were when their levels were worked out."""
    found = map(unpack_json, _blocks(project_id, wanted, "work").values_list("data", flat=True))
    return {work["id"]: work for work in found}


def vibration(project_id: int, wanted: Mapping[int, Json]) -> dict[int, Json]:
    """By activity, for those in which something shakes the ground."""
    found = _blocks(project_id, wanted, "vibration", held_in="vibration_run").values_list("name", "data")
    return {int(name.removeprefix("vibration-")): unpack_json(data) for name, data in found}
