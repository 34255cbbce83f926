"""A project's snapshot as it now stands, and as a run froze it."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from assessments.memory import memory
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.runs.models import Run
from assessments.site.models import Terrain
from construction.activities.models import Activity
from construction.methods.snapshot import Fingerprints, Snapshot
from construction.noise.inputs import noise_snapshot
from construction.vibration.inputs import frozen_site, fwd_readings, job_of
from construction.vibration.models import GroundConditions

_KEPT_S = 24 * 3600


def snapshot_of(
    project: Project, activities: Collection[Activity], with_grids: bool = True, for_trials: bool = False
) -> Snapshot:
    """Without its terrains' grids, it is good only for fingerprints."""
    receivers = Receiver.objects.active_in(project)
    noise = noise_snapshot(project, activities, receivers, with_grids, for_trials)
    planned = tuple(
        replace(each, vibration=job_of(activity, each.work.scope))
        for activity, each in zip(activities, noise.activities, strict=True)
    )
    shakes = for_trials or any(each.vibration for each in planned)
    return replace(noise, activities=planned, vibration=frozen_site(project, receivers) if shakes else None)


class Fingerprinted(NamedTuple):
    activities: dict[int, Fingerprints]
    programme: str


def fingerprints_then(run: Run) -> Fingerprinted:
    """Taken afresh from the run's own snapshot, so that no upgrade or other machine can make them differ."""
    key = f"fingerprints-{run.pk}-{run.fingerprint}"
    if (found := memory.get(key)) is None:
        then = Snapshot.load(run.inputs())
        if run.method_version == "1":
            then = _completed_from_history(then, run)
        found = Fingerprinted(then.fingerprints, then.programme_fingerprint)
        memory.set(key, found, _KEPT_S)
    return found


def _completed_from_history(then: Snapshot, run: Run) -> Snapshot:
    """Format 1 stored a terrain's grid and an FWD test's fit, but not the records that they came from."""
    terrains = Terrain.objects.filter(project=run.project_id, created_at__lte=run.created_at)
    terrain_id = terrains.exclude(archived_at__lte=run.created_at).values_list("pk", flat=True).first()
    then = replace(then, activities=tuple(replace(each, terrain_id=terrain_id) for each in then.activities))
    versions = GroundConditions.history.filter(project=run.project_id, history_date__lte=run.created_at)
    if then.vibration and (ground := versions.first()):
        then = replace(then, vibration=replace(then.vibration, fwd_readings=fwd_readings(ground.instance)))
    return then
