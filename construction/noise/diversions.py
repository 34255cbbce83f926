"""A diversion's effect on the receivers beside it. It is quick, so it is worked out afresh each time."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from assessments.receivers.models import Receiver
from construction.methods import diversions
from construction.methods.diversions import NOTICEABLE_DB, REACH_M, REFERENCE_M, Detour
from construction.methods.prediction.paths import distances_m
from construction.noise.inputs import receiver_columns
from construction.noise.models import Diversion


@dataclass(frozen=True)
class Rise:
    """Levels are L10(1h) at the façade."""

    receiver_id: int
    label: str
    x: float
    y: float
    from_kerb_m: float
    before_db: float
    during_db: float

    @property
    def rise_db(self) -> float:
        return self.during_db - self.before_db

    @property
    def noticeable(self) -> bool:
        return whole_db(self.rise_db) >= NOTICEABLE_DB


class Effect:
    def __init__(self, diversion: Diversion) -> None:
        self.diversion = diversion
        self.detour = Detour(**{field.name: getattr(diversion, field.name) for field in fields(Detour)})
        self.before_db, self.during_db = self.detour.levels_db(REFERENCE_M)
        self.rise_db = self.during_db - self.before_db
        self.noticeable = whole_db(self.rise_db) >= NOTICEABLE_DB
        self.warnings = self.detour.warnings()
        self.working_before = diversions.working(self.detour.before)
        self.working_during = diversions.working(self.detour.during)

    @cached_property
    def receivers(self) -> list[Rise]:
        """Homes and other protected buildings within 100 m that are in use at night, nearest first."""
        located = Receiver.objects.active().filter(project=self.diversion.project_id, x__isnull=False)
        found = receiver_columns(located).arrays()
        from_kerb_m = np.maximum(distances_m(found, self.diversion.shape) - self.diversion.width_m / 2, 0)
        patterns, which = found.occupancies
        at_night = np.array([pattern.at_night for pattern in patterns], dtype=bool)[which]
        near = np.flatnonzero((from_kerb_m <= REACH_M) & found.residential & at_night)
        rises = []
        for i in near[from_kerb_m[near].argsort(kind="stable")]:
            (x, y), (before_db, during_db) = found.xy[i], self.detour.levels_db(from_kerb_m[i])
            rises.append(Rise(int(found.ids[i]), found.labels[i], x, y, from_kerb_m[i], before_db, during_db))
        return rises

    @property
    def sentence(self) -> str:
        said = f"Night-time traffic noise rises by {whole_db(self.rise_db)} dB at 10 m from the kerb."
        if not self.receivers:
            return f"{said} No home on the map is within 100 m of the detour."
        noticing = sum(rise.noticeable for rise in self.receivers)
        homes = counted(noticing, "home within 100 m has", "homes within 100 m have") if noticing else "No home has"
        return f"{said} {homes} a rise of {NOTICEABLE_DB} dB or more."
