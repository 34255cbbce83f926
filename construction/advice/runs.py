"""Advice as a run: the frozen inputs, and the search over them."""

from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import Any, cast

import numpy as np
from pydantic import TypeAdapter

from assessments.errors import InputError
from assessments.receivers.models import Receiver
from assessments.runs.kinds import Inputs, Progress, Result, RunKind, register
from construction.activities.models import Activity
from construction.advice.edits import undoing
from construction.advice.models import Commitment, ResponseRules
from construction.advice.selectors import adopted
from construction.methods.advice.changes import Change, Fields, Kind
from construction.methods.advice.report import Advice
from construction.methods.advice.search import Adopted, Choices, advise
from construction.methods.advice.trials import Bench, Neighbours
from construction.methods.equipment.library import alternatives
from construction.methods.prediction.inputs import Work
from construction.methods.prediction.levels import LEVELS, Levels
from construction.methods.prediction.verdicts import Predicted
from construction.methods.responses import HOMES
from construction.methods.snapshot import Snapshot
from construction.methods.vibration.site import Placed
from construction.noise import stored
from construction.noise.inputs import activities_with_plant
from construction.plant.models import MeasuredPlant, PlantItem
from construction.predictions import services as predictions
from construction.vibration.inputs import placed

STORED = TypeAdapter(Advice)

_ALTERABLE = ("lp10_db", "lafmax10_db", "motion", "on_time_pct", "vehicles_per_hour", "type_slug")


@dataclass(frozen=True)
class Circumstances:
    choices: Choices
    neighbours: Neighbours


_CIRCUMSTANCES = TypeAdapter(Circumstances)


def _replacements(item: PlantItem, measured: list[MeasuredPlant]) -> list[Fields]:
    if item.lp10_db is None:
        return []
    own = [(m.entry(), m.pk) for m in measured if m.kind == item.kind != "other" and m.pk != item.measured_plant_id]
    listed = [(entry, None) for entry in alternatives(item.library_key or item.type_slug or item.kind)]
    return [entry.item_fields() | {"name": entry.name, "measured_plant_id": pk} for entry, pk in own + listed]


def _choices(activity: Activity) -> dict[str, object]:
    """What the advice depends on beyond the activity's prediction."""
    measured = list(MeasuredPlant.objects.active().filter(project=activity.project))
    receivers = Receiver.objects.active_in(activity.project).order_by("pk")
    neighbours = Neighbours(
        ResponseRules.of(activity.project).grading,
        homes=tuple(receivers.filter(use__in=HOMES).values_list("pk", flat=True)),
        sensitive=tuple(receivers.exclude(sensitivity="").values_list("pk", flat=True)),
    )
    choices = Choices(
        {item.pk: _replacements(item, measured) for item in activity.current_plant()},
        [_adopted(activity, commitment) for commitment in adopted(activity)],
    )
    return _CIRCUMSTANCES.dump_python(Circumstances(choices, neighbours), mode="json")


def _adopted(activity: Activity, commitment: Commitment) -> Adopted:
    kind, subject = cast(Kind, commitment.kind), commitment.key.partition(":")[2]
    crews, plant = (
        {edit["id"]: edit["after"] for edit in commitment.edits if edit["record"] == record}
        for record in ("crew", "plant")
    )
    change = Change((commitment.wording.removesuffix("."),), plant=plant, crews=crews, kind=kind, subject=subject)
    return Adopted(change, undoing(activity, commitment.edits))


def _as_it_stands(activity: Activity, activities: dict[int, Activity]) -> Activity:
    if activity.pk not in activities:
        raise InputError({"": f"{activity} is archived."})
    return activities[activity.pk]


def fingerprint(activity: Activity) -> list[object]:
    activities = activities_with_plant(activity.project)
    activity = _as_it_stands(activity, activities)
    now = predictions.snapshot_of(activity.project, activities.values(), with_grids=False)
    return [now.fingerprints[activity.pk].inputs, now.programme_fingerprint, _choices(activity)]


def snapshot(activity: Activity) -> Inputs:
    activity = _as_it_stands(activity, activities_with_plant(activity.project))
    now = predictions.snapshot_of(activity.project, [activity], for_trials=True)
    if not (now.receivers.ids and activity.current_plant()):
        raise InputError({"": "Advice needs the project's receivers and the activity's plant."})
    area = activity.work_area.shape if activity.work_area else None
    machines = [
        (placed(item, area), {name: getattr(item, name) for name in _ALTERABLE})
        for item in activity.current_plant()
        if item.is_working
    ]
    return {
        "project": activity.project_id,
        "snapshot": now.dump(),
        "machines": [asdict(replace(machine, fields=machine.fields | more)) for machine, more in machines],
        "others": _other_works(activity),
        "circumstances": _choices(activity),
    }


def _other_works(activity: Activity) -> dict[str, Any] | None:
    """The rest of the programme matters only for how long it affects each receiver, so it is kept as one."""
    replaced = (activity.pk, activity.variant_of_id)
    others = [
        (work, levels) for work, levels in predictions.scene(activity.project).programme if work.id not in replaced
    ]
    if not others:
        return None
    first = np.ma.masked_equal([levels.at["first_day"] for _, levels in others], 0).min(axis=0).filled(0)
    return {
        "start_date": min(work.shifts.start_date for work, _ in others).isoformat(),
        "end_date": max(work.shifts.end_date for work, _ in others).isoformat(),
        "first_day": first,
        "last_day": np.max([levels.at["last_day"] for _, levels in others], axis=0),
    }


def _programme(others: dict[str, Any] | None, like: Work) -> tuple[Predicted, ...]:
    if others is None:
        return ()
    at = np.zeros(len(others["last_day"]), dtype=LEVELS)
    at["first_day"], at["last_day"] = others["first_day"], others["last_day"]
    span: dict[str, Any] = {name: date.fromisoformat(others[name]) for name in ("start_date", "end_date")}
    work = replace(like, id=None, shifts=replace(like.shifts, **span))
    return ((work, Levels(at, np.empty((len(at), 0), dtype=np.float32))),)


def compute(inputs: Inputs, progress: Progress) -> Result:
    now = Snapshot.load(inputs["snapshot"], stored.paths(inputs.get("project", 0)))
    assert now.vibration
    work = now.activities[0].work
    machines = tuple(Placed(**machine) for machine in inputs["machines"])
    given, programme = _CIRCUMSTANCES.validate_python(inputs["circumstances"]), _programme(inputs["others"], work)
    bench = Bench(now.site_for(work.id), now.vibration.site(), work, machines, programme, given.neighbours)
    bench = bench.only(np.flatnonzero(work.scope.covers(bench.site.receivers.ids)))
    advice = advise(bench, given.choices, progress)
    return Result({"sentence": advice.sentence}, documents={"advice": STORED.dump_python(advice, mode="json")})


ADVICE = register(
    RunKind(
        name="construction-advice",
        title="The search for fixes",
        version="3",
        snapshot=snapshot,
        compute=compute,
        fingerprint=fingerprint,
    )
)
