"""Vibration worked out on the spot, with nothing stored."""

from collections.abc import Iterable

from construction.activities.models import Activity
from construction.activities.selectors import scope_of
from construction.methods.vibration.site import Site
from construction.plant.models import PlantItem
from construction.vibration.inputs import job_of
from construction.vibration.results import VibrationResult, assess


def try_out(site: Site, activity: Activity, items: Iterable[PlantItem] | None = None) -> VibrationResult | None:
    """What a run would give for an activity or plant that has been altered and not saved."""
    job = job_of(activity, scope_of(activity), items)
    return VibrationResult(activity, assess(site, job)) if job else None
