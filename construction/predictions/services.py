"""Starting predictions and finding their results, for pages, the API and other features."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.runs import services as runs
from assessments.runs.models import Run
from construction.activities.models import Activity
from construction.methods.prediction import frozen, verdicts
from construction.methods.prediction.inputs import Site, Work
from construction.methods.prediction.levels import Levels, predict_levels
from construction.methods.prediction.verdicts import Outcome, Predicted
from construction.predictions import stored
from construction.predictions.results import Result, Results
from construction.predictions.runs import NOISE
from construction.predictions.snapshots import Snapshot


def start(project: Project, user: Any = None) -> Run:
    """Queue a prediction of every activity. Raises `InputError` if there is nothing to predict."""
    return runs.start(project, NOISE, project, user=user)


def run_now(project: Project, user: Any = None) -> Run:
    return runs.run_now(project, NOISE, project, user=user)


def unfinished_run(project: Project) -> Run | None:
    """The newest run, if it is still going or did not succeed."""
    run = runs.latest(NOISE, project)
    return None if run is None or run.is_complete else run


def results_of(project: Project) -> Results | None:
    run = runs.latest_complete(NOISE, project)
    return Results(project, run) if run else None


def latest(activity: Activity) -> Result | None:
    """The stored result, which may be stale."""
    return latest_for([activity]).get(activity.pk)


def latest_for(activities: Iterable[Activity]) -> dict[int, Result]:
    by_project: dict[int, Results | None] = {}
    found = {}
    for activity in activities:
        if activity.project_id not in by_project:
            by_project[activity.project_id] = results_of(activity.project)
        if (results := by_project[activity.project_id]) and (result := results.of(activity)):
            found[activity.pk] = result
    return found


def current(activity: Activity, user: Any = None) -> Result:
    """An up-to-date result, calculated here and now if need be."""
    _check_predictable(activity)
    result = latest(activity)
    if result is None or result.stale:
        result = Results(activity.project, run_now(activity.project, user)).of(activity)
    if result is None:
        raise InputError({"": f"{activity} was archived while it was being predicted."})
    return result


def _check_predictable(activity: Activity) -> None:
    if activity.archived_at:
        raise InputError({"": f"{activity} is archived, so it is not predicted."})


@dataclass(frozen=True)
class Scene:
    """A project ready for trying changes on. Nothing is stored."""

    site: Site
    programme: list[Predicted]

    def assess(self, work: Work, levels: Levels | None = None) -> Outcome:
        """What a run would give for this work, in place of itself or its original."""
        return verdicts.assess(self.site, work, self.programme, levels)

    def only(self, chosen: Any) -> "Scene":
        return Scene(self.site.only(chosen), [(work, levels.take(chosen)) for work, levels in self.programme])


def scene(project: Project) -> Scene:
    """The project as it now stands, using stored levels where they are current."""
    now, before = Snapshot(project), stored.entries(runs.latest_complete(NOISE, project))
    site = frozen.site_from({"receivers": now.receivers, "criteria": now.criteria} | now.surroundings())
    works = {pk: frozen.work_from(work) for pk, work in now.works.items() if not work["variant_of"]}
    kept = {pk: before[pk] for pk in works if pk in before and before[pk]["keys"]["levels"] == now.keys(pk)["levels"]}
    levels = stored.levels(project.pk, kept)
    return Scene(site, [(work, levels.get(pk) or predict_levels(site, work)) for pk, work in works.items()])
