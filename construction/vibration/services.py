"""Vibration's part in a prediction run: `shared_inputs` and `inputs` read the database, and the rest do not."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from construction.activities.models import Activity
from construction.methods.prediction.inputs import Receivers
from construction.methods.vibration.findings import findings
from construction.methods.vibration.site import Site, UndergroundService, assess_job
from construction.plant.models import PlantItem
from construction.vibration.results import Outcome, to_stored
from construction.vibration.snapshots import JOB, PREMISES, RULES, inputs, shared_inputs

__all__ = ["assess", "inputs", "prepare", "shared_inputs", "try_out"]


def prepare(shared: dict[str, Any]) -> Site:
    columns = shared["receivers"]
    xy = np.array([columns["x"], columns["y"]], dtype=float).T
    return Site(
        Receivers.at(xy, ids=columns["id"], labels=columns["label"], distance_m=columns["distance_m"]),
        PREMISES.validate_python(shared["premises"]),
        np.array(columns["index"], dtype=np.int32),
        RULES.validate_python(shared["rules"]),
        tuple(UndergroundService(*service) for service in shared["services"]),
    )


def assess(site: Site, activity_inputs: dict[str, Any] | None) -> dict[str, Any] | None:
    """The result to store, which `Outcome` reads. None when nothing in the activity shakes the ground."""
    if activity_inputs is None:
        return None
    assessed = assess_job(site, JOB.validate_python(activity_inputs))
    return to_stored(assessed, findings(assessed))


def try_out(site: Site, activity: Activity, items: Iterable[PlantItem] | None = None) -> Outcome | None:
    """What a run would give for an activity or plant that has been altered and not saved."""
    return Outcome.of(assess(site, inputs(activity, items)))
