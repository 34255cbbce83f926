"""A stored prediction: its noise, its vibration, and whether it is out of date. Nothing here calculates or saves."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from construction.activities.models import Activity
from construction.methods.snapshot import Snapshot
from construction.noise.results import NoiseResult, NoiseResults
from construction.predictions.snapshots import Fingerprinted, fingerprints_then, snapshot_of
from construction.vibration.results import VibrationResult, VibrationResults


@dataclass(frozen=True, eq=False)
class Results(NoiseResults):
    """A project's."""

    def of(self, activity: Activity) -> "Result | None":
        return Result(self, activity, self.entries[activity.pk]) if activity.pk in self.entries else None

    def all(self) -> list["Result"]:
        """Those of the project's current activities that the run covers, variants included."""
        return [result for activity in self.activities.values() if (result := self.of(activity))]

    @cached_property
    def vibration(self) -> VibrationResults:
        held_in = {pk: entry["vibration_run"] if entry["vibration"] else None for pk, entry in self.entries.items()}
        return VibrationResults(self.project.pk, held_in)

    @cached_property
    def now(self) -> Snapshot:
        return snapshot_of(self.project, self.activities.values(), with_grids=False)

    @cached_property
    def then(self) -> Fingerprinted:
        return fingerprints_then(self.run)

    @cached_property
    def stale_reason(self) -> str:
        """Why the programme's figures are out of date, or "". Variants have no bearing on them."""
        if self.now.programme_fingerprint != self.then.programme:
            return "The activities or their plant have changed since this was calculated."
        reasons = (result.stale_reason for result in self.all() if not result.activity.variant_of_id)
        return next((reason.replace("This activity", "An activity") for reason in reasons if reason), "")


@dataclass(frozen=True, eq=False)
class Result(NoiseResult):
    """One activity's."""

    results: Results

    @cached_property
    def shaking(self) -> VibrationResult | None:
        """None if nothing in it shakes the ground."""
        return next(iter(self.results.vibration.of([self.activity])), None)

    @property
    def vibration(self) -> Mapping[str, Any] | None:
        """The findings of `shaking`, as they are stored."""
        return self.shaking.stored if self.shaking else None

    @cached_property
    def stale_reason(self) -> str:
        if not self._own_stale_reason and self.results.now.programme_fingerprint != self.results.then.programme:
            return "Other activities have changed since this was calculated, which can alter its limits."
        return self._own_stale_reason

    @cached_property
    def _own_stale_reason(self) -> str:
        then, now = self.results.then.activities[self.activity.pk], self.results.now.fingerprints.get(self.activity.pk)
        if now is None:
            return "This activity has been archived."
        if then.own != now.own:
            return "This activity or its plant has changed since this was calculated."
        if then.inputs != now.inputs:
            return "The receivers, the site or the limits have changed since this was calculated."
        return ""

    @property
    def standing_fingerprint(self) -> str:
        """For a document to record and compare: "" once its inputs have changed.

        Whether a change to another activity alters its limits is known only at the next calculation.
        """
        return "" if self._own_stale_reason else self.fingerprint
