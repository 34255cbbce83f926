"""The project's prediction as a run. It works out only what has changed, and points to earlier runs for the rest."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.runs import services as runs
from assessments.runs.encoding import digest
from assessments.runs.kinds import Inputs, Progress, Result, RunKind, ignore_progress, register
from construction.methods.prediction import METHOD_VERSION
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.detailed.levels import unworked
from construction.methods.prediction.levels import concerned, predict_levels, turn_levels
from construction.methods.prediction.programme import expose
from construction.methods.prediction.summary import summarise, summarise_programme
from construction.methods.prediction.verdicts import durations_days, in_place_of_its_original, judge, limits_of
from construction.methods.snapshot import Snapshot
from construction.methods.vibration.site import Site as VibrationSite
from construction.noise import stored
from construction.noise.inputs import activities_with_plant
from construction.noise.stored import Entry, VibrationHeadline
from construction.predictions.snapshots import fingerprints_then, snapshot_of
from construction.vibration import results as vibration

PART_RECEIVERS = 1000
MOST_PARTS = 8
"""About, since a part has one activity. Each reads the whole site, so many small parts would be slow."""


class Earlier(TypedDict):
    """An activity's entry in the last run, and which parts of it still hold."""

    entry: Entry
    inputs: bool
    levels: bool
    vibration: bool


def earlier_entries(project: Project, now: Snapshot) -> dict[int, Earlier]:
    if not (run := runs.latest_complete(NOISE, project)):
        return {}
    then, same_rules = fingerprints_then(run).activities, run.method_version == METHOD_VERSION
    return {
        pk: Earlier(
            entry=entry,
            inputs=then[pk].inputs == now.fingerprints[pk].inputs,
            levels=same_rules and then[pk].levels == now.fingerprints[pk].levels,
            vibration=same_rules and then[pk].vibration == now.fingerprints[pk].vibration,
        )
        for pk, entry in stored.entries(run).items()
        if pk in now.planned
    }


def snapshot(project: Project) -> Inputs:
    now = snapshot_of(project, activities_with_plant(project).values())
    if not now.receivers.ids:
        raise InputError({"": "Add at least one receiver before calculating."})
    if not now.activities:
        raise InputError({"": "Add an activity and its plant before calculating."})
    return now.dump() | {"project": project.pk, "earlier": list(earlier_entries(project, now).values())}


class _Calculation:
    def __init__(self, inputs: Inputs) -> None:
        self.snapshot = Snapshot.load(inputs, stored.paths(inputs["project"]))
        self.earlier: dict[int, Earlier] = {each["entry"]["id"]: each for each in inputs.get("earlier", ())}
        self.arrays: dict[str, np.ndarray] = {}
        self.documents: dict[str, object] = {"site": {name: inputs[name] for name in ("receivers", "criteria")}}
        # A complete run never changes, so reading its levels here is as repeatable as having them in the snapshot.
        kept = {pk: each["entry"] for pk, each in self.earlier.items() if each["levels"]}
        self.levels = stored.levels(inputs["project"], kept)
        self.levels_runs = {pk: kept[pk]["levels_run"] for pk in self.levels}
        self.shaking: dict[int, tuple[VibrationHeadline | None, int | None]] = {}

    def predict(self, pk: int) -> None:
        if pk not in self.levels:
            work = self.snapshot.planned[pk].work
            self.levels[pk] = predict_levels(self.snapshot.site_for(pk), work)
            self.arrays |= stored.level_arrays(pk, self.levels[pk])
            self.documents[f"work-{pk}"] = stored.WORK.dump_python(work)

    @cached_property
    def _ground(self) -> VibrationSite:
        assert self.snapshot.vibration
        return self.snapshot.vibration.site()

    def shake(self, pk: int) -> None:
        if (earlier := self.earlier.get(pk)) and earlier["vibration"]:
            self.shaking[pk] = earlier["entry"]["vibration"], earlier["entry"]["vibration_run"]
        elif job := self.snapshot.planned[pk].vibration:
            found = self.documents[f"vibration-{pk}"] = vibration.assess(self._ground, job)
            self.shaking[pk] = {"summary": found["summary"], "over": found["over"], "over_b": found["over_b"]}, None

    def judge_all(self) -> dict[str, object]:
        """Judge each activity and the programme, and give the programme's summary."""
        site, works = self.snapshot.site, {pk: each.work for pk, each in self.snapshot.planned.items()}
        programme = [(work, self.levels[pk]) for pk, work in works.items() if not work.variant_of]
        durations = self.arrays["durations"] = durations_days(programme, len(site.receivers))
        limits, entries = limits_of(site, durations), {}
        for pk, work in works.items():
            if work.variant_of:
                trial = in_place_of_its_original(work, self.levels[pk], programme)
                own = self.arrays[f"durations-{pk}"] = durations_days(trial, len(durations))
                entries[pk] = self._entry(pk, own, None)
            else:
                entries[pk] = self._entry(pk, durations, limits)
        exposure = expose(site, programme, limits)
        for position, (work, _) in enumerate(programme):
            entries[work.id or 0]["only_together"] = exposure.only_together[position]
            entries[work.id or 0]["beyond_exemption"] = exposure.beyond_exemption[position]
        self.arrays["exposure"] = exposure.at
        self.documents |= {"calendar": exposure.calendar, "activities": list(entries.values())}
        return summarise_programme(site.receivers, exposure)

    def _entry(self, pk: int, durations: NDArray[np.int32], limits: NDArray[np.float32] | None) -> Entry:
        site, work, levels = self.snapshot.site, self.snapshot.planned[pk].work, self.levels[pk]
        earlier, now = self.earlier.get(pk), self.snapshot.fingerprints[pk]
        # Documents record `fingerprint`. While the inputs stay the same, it must too, whichever version took it.
        inputs = earlier["entry"]["keys"]["inputs"] if earlier and earlier["inputs"] else now.inputs
        fingerprint = digest([inputs, site.criteria.columns(durations)[concerned(levels)]])
        if earlier and earlier["levels"] and earlier["entry"]["fingerprint"] == fingerprint:
            summary = earlier["entry"]["summary"]
        else:
            summary = summarise(
                self.snapshot.site_for(pk) if work.is_detailed else site,
                work,
                judge(site, work, levels, durations, limits),
            )
        shaking, vibration_run = self.shaking.get(pk, (None, None))
        return Entry(
            id=pk,
            keys={"inputs": inputs, "levels": now.levels},
            fingerprint=fingerprint,
            summary=summary,
            only_together=0,
            levels_run=self.levels_runs.get(pk),
            vibration=shaking,
            vibration_run=vibration_run,
        )


def split(inputs: Inputs) -> list[Inputs] | None:
    """Parts that each work out some receivers' paths, where the detailed method has many to do."""
    if not any(each["work"].get("method") == "detailed" for each in inputs["activities"]):
        return None
    now = Snapshot.load(inputs, stored.paths(inputs["project"]))
    unchanged = {each["entry"]["id"] for each in inputs["earlier"] if each["levels"]}
    new = {
        pk: unworked(now.site_for(pk), each.work).tolist()
        for pk, each in now.planned.items()
        if each.work.is_detailed and each.work.plant and pk not in unchanged
    }
    if (count := sum(map(len, new.values()))) <= PART_RECEIVERS:
        return None
    each_part = max(PART_RECEIVERS, -(-count // MOST_PARTS))
    return [
        {"part": {"activity": pk, "receivers": positions[first : first + each_part]}}
        for pk, positions in new.items()
        for first in range(0, len(positions), each_part)
    ]


def _paths_for_some(inputs: Inputs, progress: Progress) -> Result:
    now, pk = Snapshot.load(inputs, stored.paths(inputs["project"])), inputs["part"]["activity"]
    work, site = now.planned[pk].work, now.site_for(pk)
    runs_of_them = np.array_split(inputs["part"]["receivers"], 4)
    for number, chosen in enumerate(runs_of_them):
        progress(number / len(runs_of_them), f"Tracing sound from {work.name}"[:200])
        if len(chosen):
            turn_levels(site.only(chosen), roster_of(work), work.place)
    return Result(arrays=now.paths.unstored())


def compute(inputs: Inputs, progress: Progress, parts: Sequence[Result] = ()) -> Result:
    if "part" in inputs:
        return _paths_for_some(inputs, progress)
    calculation = _Calculation(inputs)
    planned, paths = calculation.snapshot.planned, calculation.snapshot.paths
    paths.add([part.arrays for part in parts])
    for number, (pk, each) in enumerate(planned.items()):
        progress(0.9 * number / len(planned), f"Predicting {each.work.name}"[:200])
        calculation.predict(pk)
        calculation.shake(pk)
    progress(0.9, "Judging every day and night")
    summary = calculation.judge_all() | {"recalculated": len(planned) - len(calculation.levels_runs)}
    return Result(summary, calculation.arrays | paths.unstored(), calculation.documents)


NOISE = register(
    RunKind(
        name="construction-noise",
        title="Construction noise and vibration",
        version=METHOD_VERSION,
        snapshot=snapshot,
        compute=compute,
        split=split,
        combine=lambda inputs, parts: compute(inputs, ignore_progress, parts),
    )
)
