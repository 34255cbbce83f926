"""The noise that prediction runs have stored."""

from collections.abc import Mapping, Sequence
from typing import NotRequired, TypedDict

import numpy as np
from django.db.models import Max
from pydantic import TypeAdapter

from assessments.runs.encoding import unpack_json
from assessments.runs.models import Block, Run, blocks_named, join_arrays
from construction.methods.prediction.detailed.kept import KeptPaths
from construction.methods.prediction.inputs import Work
from construction.methods.prediction.levels import LEVELS, Levels
from construction.methods.prediction.summary import Summary

WORK = TypeAdapter(Work)


class VibrationHeadline(TypedDict):
    summary: str
    over: int
    over_b: int


class Entry(TypedDict):
    """An activity's part of a run. What had not changed stays in the earlier run that is named."""

    id: int
    keys: dict[str, str]
    fingerprint: str
    summary: Summary
    only_together: int
    beyond_exemption: NotRequired[int]
    levels_run: int | None
    vibration: VibrationHeadline | None
    vibration_run: int | None


def entries(run: Run | None) -> dict[int, Entry]:
    """By activity, in a complete run."""
    if run is None:
        return {}
    return {
        entry["id"]: entry | {name: entry[name] or run.pk for name in ("levels_run", "vibration_run")}
        for entry in run.document("activities")
    }


def level_arrays(pk: int, levels: Levels) -> dict[str, np.ndarray]:
    # As bytes, because reading the header of an array of records takes longer than reading its data.
    arrays: dict[str, np.ndarray] = {f"levels-{pk}": levels.at.view(np.uint8)}
    if levels.stretches_db.size:
        arrays[f"stretches-{pk}"] = levels.stretches_db
    if levels.turns is not None:
        arrays[f"turns-{pk}"] = levels.turns.view(np.uint8)
    return arrays


def _held(wanted: Mapping[int, Entry], *prefixes: str) -> set[tuple[int | None, str]]:
    return {(entry["levels_run"], f"{prefix}-{pk}") for pk, entry in wanted.items() for prefix in prefixes}


def levels(project_id: int, wanted: Mapping[int, Entry]) -> dict[int, Levels]:
    """By activity. Any that the project's runs do not hold are left out."""
    arrays = join_arrays(blocks_named(project_id, _held(wanted, "levels", "stretches", "turns")))
    return {pk: _levels(arrays, pk) for pk in wanted if f"levels-{pk}" in arrays}


def _levels(arrays: Mapping[str, np.ndarray], pk: int) -> Levels:
    at = arrays[f"levels-{pk}"].view(LEVELS)
    stretches_db = arrays.get(f"stretches-{pk}", np.empty((len(at), 0), dtype=np.float32))
    return Levels(at, stretches_db, arrays[f"turns-{pk}"].view(LEVELS) if f"turns-{pk}" in arrays else None)


def works(project_id: int, wanted: Mapping[int, Entry]) -> dict[int, Work]:
    """The activities as they were when their levels were worked out."""
    found = map(unpack_json, blocks_named(project_id, _held(wanted, "work")).values_list("data", flat=True))
    return {work["id"]: WORK.validate_python(work) for work in found}


def paths(project_id: int) -> KeptPaths:
    """The detailed method's paths, from the newest of the project's runs that holds each table."""

    def stored(names: Sequence[str]) -> dict[str, np.ndarray]:
        held = Block.objects.filter(run__project=project_id, part=0, holds=Block.Holds.ARRAY, name__in=names)
        newest = held.values("name").annotate(newest=Max("run")).values_list("newest", "name") if names else ()
        found = set(newest)
        return join_arrays(blocks_named(project_id, found)) if found else {}

    return KeptPaths(stored)
