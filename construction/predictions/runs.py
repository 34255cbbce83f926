"""The project's prediction as a run. It works out only what has changed, and points to earlier runs for the rest.

Its `activities` document has an entry for each activity: the keys of its inputs, its summary, and the runs that hold
its levels and its vibration (`None` for this one).
"""

from typing import Any

from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.runs import services as runs
from assessments.runs.encoding import digest
from assessments.runs.kinds import Inputs, Progress, Result, RunKind, register
from construction.methods.prediction import METHOD_VERSION, frozen
from construction.methods.prediction.frozen import Json
from construction.methods.prediction.levels import predict_levels
from construction.methods.prediction.programme import expose
from construction.methods.prediction.summary import concerned, summarise, summarise_programme
from construction.methods.prediction.verdicts import durations_days, in_place_of_its_original, judge, limits_of
from construction.predictions import stored
from construction.predictions.snapshots import Snapshot, is_screened
from construction.vibration import services as vibration

_VIBRATION_HEADLINES = ("summary", "over", "over_b")


def snapshot(project: Project) -> Inputs:
    now = Snapshot(project)
    if not now.receivers["ids"]:
        raise InputError({"": "Add at least one receiver before calculating."})
    if not now.activities:
        raise InputError({"": "Add an activity and its plant before calculating."})
    before = stored.entries(runs.latest_complete(NOISE, project))
    activities = [
        {
            "work": work,
            "keys": now.keys(pk),
            "vibration": now.keyed_works[pk].shaking,
            "before": before.get(pk),
        }
        for pk, work in now.works.items()
    ]
    return {
        "project": project.pk,
        "receivers": now.receivers,
        "criteria": now.criteria,
        **now.surroundings(any(map(is_screened, now.works.values()))),
        "vibration": now.vibration if any(each["vibration"] for each in activities) else None,
        "programme_key": now.programme_key,
        "activities": activities,
    }


def _unchanged(activity: Json, key: str) -> bool:
    return bool(activity["before"]) and activity["before"]["keys"][key] == activity["keys"][key]


class _Calculation:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.site = inputs, frozen.site_from(inputs)
        self.activities = {each["work"]["id"]: each for each in inputs["activities"]}
        self.works = {pk: frozen.work_from(each["work"]) for pk, each in self.activities.items()}
        self.entries = {pk: {"keys": each["keys"]} for pk, each in self.activities.items()}
        self.arrays: dict[str, Any] = {}
        self.documents: Json = {"site": {name: inputs[name] for name in ("receivers", "criteria")}}
        # A complete run never changes, so reading its levels here is as repeatable as having them in the snapshot.
        kept = {pk: each["before"] for pk, each in self.activities.items() if _unchanged(each, "levels")}
        self.levels = stored.levels(inputs["project"], kept)
        self.recalculated = [pk for pk in self.works if pk not in self.levels]
        self._ground: Any = None

    def predict(self, pk: int) -> None:
        if pk in self.levels:
            self.entries[pk]["levels_run"] = self.activities[pk]["before"]["levels_run"]
            return
        self.levels[pk] = predict_levels(self.site, self.works[pk])
        self.entries[pk]["levels_run"] = None
        self.arrays |= stored.level_arrays(pk, self.levels[pk])
        self.documents[f"work-{pk}"] = self.activities[pk]["work"]

    def shake(self, pk: int) -> None:
        activity, entry = self.activities[pk], self.entries[pk]
        entry |= {"vibration": None, "vibration_run": None}
        if _unchanged(activity, "vibration"):
            entry |= {name: activity["before"][name] for name in ("vibration", "vibration_run")}
        elif activity["vibration"]:
            self._ground = self._ground or vibration.prepare(self.inputs["vibration"])
            if found := vibration.assess(self._ground, activity["vibration"]):
                self.documents[f"vibration-{pk}"] = found
                entry["vibration"] = {name: found.get(name) for name in _VIBRATION_HEADLINES}

    def judge_all(self) -> Json:
        """Judge each activity and the programme, and give the programme's summary."""
        programme = [(work, self.levels[pk]) for pk, work in self.works.items() if not work.variant_of]
        durations = self.arrays["durations"] = durations_days(programme, len(self.site.receivers))
        limits, columns = limits_of(self.site, durations), self.site.criteria.columns(durations)
        for pk, work in self.works.items():
            if work.variant_of:
                trial = in_place_of_its_original(work, self.levels[pk], programme)
                own = self.arrays[f"durations-{pk}"] = durations_days(trial, len(durations))
                self._judge(pk, own, self.site.criteria.columns(own), None)
            else:
                self._judge(pk, durations, columns, limits)
        exposure = expose(self.site, programme, limits)
        for position, (work, _) in enumerate(programme):
            self.entries[work.id]["only_together"] = exposure.only_together[position]
        self.arrays["exposure"], self.documents["calendar"] = exposure.at, exposure.calendar
        return summarise_programme(self.site.receivers, exposure)

    def _judge(self, pk: int, durations: Any, columns: Any, limits: Any) -> None:
        work, levels, before = self.works[pk], self.levels[pk], self.activities[pk]["before"]
        fingerprint = digest([self.activities[pk]["keys"]["inputs"], columns[concerned(levels)]])
        if before and before["fingerprint"] == fingerprint:
            summary = before["summary"]
        else:
            summary = summarise(self.site, work, judge(self.site, work, levels, durations, limits))
        self.entries[pk] |= {"fingerprint": fingerprint, "summary": summary, "only_together": 0}


def compute(inputs: Inputs, progress: Progress) -> Result:
    calculation = _Calculation(inputs)
    for number, (pk, work) in enumerate(calculation.works.items()):
        progress(0.9 * number / len(calculation.works), f"Predicting {work.name}"[:200])
        calculation.predict(pk)
        calculation.shake(pk)
    progress(0.9, "Judging every day and night")
    summary = calculation.judge_all()
    entries = [{"id": pk} | entry for pk, entry in calculation.entries.items()]
    return Result(
        summary | {"programme_key": inputs["programme_key"], "recalculated": len(calculation.recalculated)},
        calculation.arrays,
        calculation.documents | {"activities": entries},
    )


NOISE = register(
    RunKind(
        name="construction-noise",
        title="Construction noise and vibration",
        version=METHOD_VERSION,
        snapshot=snapshot,
        compute=compute,
    )
)
