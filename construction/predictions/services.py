"""Starting predictions and finding their results. This is all that other features import from here."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.runs import services as runs
from assessments.runs.models import Run
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.methods.prediction import verdicts
from construction.methods.prediction.inputs import Work
from construction.methods.prediction.levels import Levels, predict_levels
from construction.methods.prediction.verdicts import Predicted, Verdicts
from construction.methods.snapshot import Snapshot
from construction.noise import stored
from construction.noise.inputs import activities_with_plant
from construction.predictions.expected_levels import Expected as Expected
from construction.predictions.expected_levels import ExpectedLevels as ExpectedLevels
from construction.predictions.results import Result as Result
from construction.predictions.results import Results as Results
from construction.predictions.runs import NOISE, earlier_entries
from construction.predictions.snapshots import snapshot_of as snapshot_of
from construction.vibration.selectors import Survey, surveys_for


def start(project: Project, user: User | None = None) -> Run:
    """Queue a prediction of every activity. Raises `InputError` if there is nothing to predict."""
    return runs.start(project, NOISE, project, user=user)


def run_now(project: Project, user: User | None = None) -> Run:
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


def current(activity: Activity, user: User | None = None) -> Result:
    """An up-to-date result, calculated here and now if need be. Never call it to show a page."""
    if activity.archived_at:
        raise InputError({"": f"{activity} is archived, so it is not predicted."})
    result = latest(activity)
    if result is None or result.stale_reason:
        result = Results(activity.project, run_now(activity.project, user)).of(activity)
    if result is None:
        raise InputError({"": f"{activity} was archived while it was being predicted."})
    return result


def refresh(project: Project, user: User | None = None) -> None:
    """Bring the programme's prediction up to date, if there is anything to predict. Never call it to show a page."""
    latest = results_of(project)
    if latest is None or latest.stale_reason:
        with suppress(InputError):
            run_now(project, user)


def condition_surveys(project: Project) -> list[Survey]:
    """Buildings predicted to be over Category A for damage, worst first. Empty until there is a prediction."""
    results = results_of(project)
    return surveys_for(results.vibration.of(programme(project))) if results else []


@dataclass(frozen=True)
class Scene:
    """A project ready for trying changes on. Nothing is stored."""

    snapshot: Snapshot
    programme: list[Predicted]

    def assess(self, work: Work, levels: Levels | None = None) -> Verdicts:
        """What a run would give for this work, in place of itself or its original."""
        return verdicts.assess(self.snapshot.site_for(work.id), work, self.programme, levels)


def scene(project: Project) -> Scene:
    """The project as it now stands, using stored levels where they are current."""
    now = snapshot_of(project, activities_with_plant(project).values(), for_trials=True)
    works = {pk: each.work for pk, each in now.planned.items() if not each.work.variant_of}
    kept = {pk: each["entry"] for pk, each in earlier_entries(project, now).items() if each["levels"] and pk in works}
    levels = stored.levels(project.pk, kept)
    return Scene(now, [(work, levels.get(pk) or predict_levels(now.site_for(pk), work)) for pk, work in works.items()])
