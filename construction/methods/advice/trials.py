"""Predicting noise and vibration for a changed activity, with the same code as a run."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from construction.methods.advice.changes import Change, changed_job, changed_work
from construction.methods.loud_shifts import nights_over_by, worst_excess_db
from construction.methods.prediction import verdicts
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.inputs import Site, Work
from construction.methods.responses import Exposed, Grading, grade
from construction.methods.vibration import site as vibration
from construction.methods.vibration.assessment import CHECK_NAMES, Assessment
from construction.methods.vibration.checks import SOUND_CHECKS
from construction.methods.vibration.likely import likely

_SOUND = [CHECK_NAMES.index(name) for name in SOUND_CHECKS]


def over_category_a_db(result: Assessment) -> NDArray[np.float64]:
    """In decibels, so that it ranks beside noise. At least 1 for anyone who is over."""
    with np.errstate(all="ignore"):
        is_sound = np.isin(result.check, _SOUND)
        in_db = np.where(is_sound, result.level - result.limit_a, 20 * np.log10(result.level / result.limit_a))
    return np.where(result.category > 0, np.fmax(in_db, 1), 0)


@dataclass(frozen=True, eq=False)
class Trial:
    change: Change
    work: Work
    noise: verdicts.Verdicts
    shaking: vibration.Assessed | None

    @cached_property
    def vibration_category(self) -> NDArray[np.integer]:
        return self.shaking.result.category if self.shaking else np.zeros(len(self.noise.at), dtype=int)

    @cached_property
    def over(self) -> NDArray[np.bool_]:
        return self.noise.over | (self.vibration_category > 0)

    @cached_property
    def noise_excess_db(self) -> NDArray[np.float64]:
        return np.fmax(np.fmax(self.noise.excess_db, self.noise.lafmax_excess_db), 0)

    @cached_property
    def vibration_excess_db(self) -> NDArray[np.float64]:
        return over_category_a_db(self.shaking.result) if self.shaking else np.zeros(len(self.noise.at))

    @cached_property
    def excess_db(self) -> NDArray[np.float64]:
        return self.noise_excess_db + self.vibration_excess_db

    @cached_property
    def burden(self) -> float:
        """Decibels over a limit, added up over the receivers. Zero when nobody is over."""
        return float(self.excess_db.sum())

    @property
    def unassessed(self) -> tuple[str, ...]:
        """Machines that shake the ground and have no data. With any, the activity has not passed."""
        machines = self.shaking.machines if self.shaking else ()
        return tuple(dict.fromkeys(machine.name for machine in machines if not machine.source))

    @property
    def rank(self) -> tuple[int, float, int]:
        return int(self.over.sum()), self.burden, len(self.unassessed)


@dataclass(frozen=True)
class Neighbours:
    """How the response to each receiver is decided."""

    grading: Grading = field(default_factory=Grading)
    homes: tuple[int, ...] = ()
    sensitive: tuple[int, ...] = ()


def _sources(work: Work) -> tuple[Work, list[frozenset[int]]]:
    """All that its levels depend on."""
    return replace(work, crews=()), [turn.crews for turn in roster_of(work).turns]


@dataclass(frozen=True, eq=False)
class Bench:
    """An activity on its site, ready for changes to be tried. Both sites list the receivers in the same order."""

    site: Site
    ground: vibration.Site
    work: Work
    machines: tuple[vibration.Placed, ...]
    """All of its plant, whether or not it shakes the ground."""
    programme: tuple[verdicts.Predicted, ...] = ()
    neighbours: Neighbours = Neighbours()
    _tried: dict[str, Trial] = field(default_factory=dict, init=False)

    @cached_property
    def crew_of(self) -> dict[int | None, int | None]:
        """By each machine's id."""
        return {plant.id: plant.crew for plant in self.work.plant}

    def trial(self, change: Change) -> Trial:
        if (key := repr(change)) not in self._tried:
            self._tried[key] = self._predict(change)
        return self._tried[key]

    def _predict(self, change: Change) -> Trial:
        work = changed_work(self.work, change)
        job = changed_job(self.machines, work, change)
        # Static rolling, or a crew's early finish, changes how the same levels are judged.
        is_as_loud = change != Change() and _sources(work) == _sources(self.work)
        levels = self.trial(Change()).noise.levels if is_as_loud else None
        noise = verdicts.assess(self.site, work, self.programme, levels)
        return Trial(change, work, noise, vibration.assess_job(self.ground, job) if job.plant else None)

    def felt(self, trial: Trial, crews: Collection[int | None] = ()) -> Assessment | None:
        """The vibration that decides responses: from all of the plant, or only from those crews."""
        if (shaking := trial.shaking) and crews:
            own = tuple(each for each in shaking.job.plant if self.crew_of.get(each.id) in crews)
            shaking = vibration.assess_job(self.ground, replace(shaking.job, plant=own)) if own else None
        if shaking is None:
            return None
        return likely(shaking) if self.neighbours.grading.by_likely_vibration else shaking.result

    def responses(self, trial: Trial) -> NDArray[np.int64]:
        """A `Response` for each receiver."""
        grading, ids = self.neighbours.grading, self.site.receivers.ids
        shaking = self.felt(trial)
        at = Exposed(
            excess_db=worst_excess_db(trial.noise),
            distance_m=trial.noise.at["distance_m"],
            nights_far_over=nights_over_by(trial.noise, len(trial.work.shifts.dates()), grading.relocate_over_db),
            vibration_category=shaking.category if shaking else np.zeros(len(ids), dtype=int),
            floor_mm_s=shaking.floor_mm_s if shaking else np.zeros(len(ids)),
            is_home=np.isin(ids, self.neighbours.homes),
            is_sensitive=np.isin(ids, self.neighbours.sensitive),
        )
        return grade(grading, at)

    def only(self, chosen: NDArray[np.intp]) -> "Bench":
        programme = tuple((work, levels.take(chosen)) for work, levels in self.programme)
        return replace(self, site=self.site.only(chosen), ground=self.ground.only(chosen), programme=programme)
