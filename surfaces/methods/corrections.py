"""Sets of surface corrections, and how a surface and a traffic mix become the number that is added to CRTN."""

import math
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

from assessments.errors import InputError
from surfaces.methods.matching import Match, Matching, Row, find_row, own_row
from surfaces.methods.surface import Family, Surface

LARGEST_CORRECTION_DB = 20
CRTN_UNCERTAINTY_DB = 4.0
# Light vehicle corrections (2022), 4.3.4. E.4.1 gives 8.5 dB for porous asphalt; this is the wider of the two.
PREDICTION_UNCERTAINTY_DB = {Family.SMA: 5.2, Family.POROUS: 8.7}


class Status(StrEnum):
    CURRENT = "current"
    DRAFT = "draft"
    WITHDRAWN = "withdrawn"
    SUPERSEDED = "superseded"
    COMPARISON = "comparison"
    MEASURED = "measured"

    @property
    def label(self) -> str:
        return "For comparison only" if self is Status.COMPARISON else self.capitalize()


_CAUTIONS = {
    Status.DRAFT: "These are draft values that have not been ratified, and are not the corrections in force.",
    Status.WITHDRAWN: "These values have been withdrawn. Use them only to reproduce old work.",
    Status.SUPERSEDED: "These values have been superseded. Do not use them for a new assessment.",
    Status.COMPARISON: "These values are for comparison only. Do not use them for a New Zealand assessment.",
    Status.MEASURED: "This is the project's own measured value, not a published one.",
}


def mixed_correction_db(car_db: float, truck_db: float, heavy_pct: float, speed_kmh: float) -> float:
    """The correction for a mix of cars and trucks. Surface guide (2014), the equation under table 2.1.

    >>> round(mixed_correction_db(6, 1, 10, 70), 1)
    4.3
    """
    share, excess = heavy_pct / 100, 5 * heavy_pct / speed_kmh
    energy = (1 - share) * 10 ** (car_db / 10) + (share + excess) * 10 ** (truck_db / 10)
    return 10 * math.log10(energy / (1 + excess))


@dataclass(frozen=True)
class Correction:
    """One surface's correction, with everything that a result must say about where it came from."""

    correction_db: float
    surface: str
    row: str
    car_db: float
    truck_db: float | None
    offset_db: float
    set: str
    set_title: str
    status: Status
    source: str
    notes: tuple[str, ...]
    uncertainty_db: float
    """Of a prediction, at 95%: the 2022 report's figure where it gives one, and otherwise CRTN's own minimum."""

    def snapshot(self) -> dict[str, Any]:
        return asdict(self) | {"status": self.status.value, "notes": list(self.notes)}


@dataclass(frozen=True)
class CorrectionSet:
    key: str
    title: str
    status: Status
    source: str
    rows: tuple[Row, ...]
    matching: Matching = Matching.LISTED
    offset_db: float = 0.0
    """Added to every row, where rows are relative to a reference surface rather than to CRTN."""
    speeds_kmh: tuple[float, float | None] = (0, None)
    measured: tuple[Row, ...] = ()
    """A project's own values, direct to CRTN, which take the place of the set's."""

    @classmethod
    def from_json(cls, frozen: dict[str, Any]) -> "CorrectionSet":
        """The inverse of `dataclasses.asdict`, after a trip through JSON."""
        rows = {name: tuple(Row(**row) for row in frozen[name]) for name in ("rows", "measured")}
        typed: dict[str, Any] = {"status": Status(frozen["status"]), "matching": Matching(frozen["matching"]), **rows}
        return cls(**frozen | typed)

    def correct(self, surface: str, heavy_pct: float | None = None, speed_kmh: float | None = None) -> Correction:
        """Raises `InputError` when the surface is unknown, ambiguous, or has no value in this set."""
        if match := own_row(self.measured, surface):
            caution = f"{match.row.label}: {_CAUTIONS[Status.MEASURED]}"
            return self._correction(match, match.row.car_db, 0.0, Status.MEASURED, [caution])
        match = find_row(self.rows, self.matching, surface, self.name)
        row, notes = match.row, list(match.notes)
        if row.truck_db is None:
            value_db = row.car_db
            if heavy_pct != 0 and self.matching is not Matching.FAMILY:
                notes.append("This set has no value for trucks, so the value for cars is used for the whole flow.")
        else:
            value_db = mixed_correction_db(row.car_db, row.truck_db, *self._traffic(heavy_pct, speed_kmh))
        if row.indicative:
            notes.append(f"The value for {row.label} is indicative only: it comes from a small sample.")
        notes += self._speed_notes(speed_kmh)
        return self._correction(match, value_db + match.extra_db, self.offset_db, self.status, notes)

    def label(self) -> dict[str, str]:
        """What a page or document says about this set. Plain JSON, to be frozen with a result."""
        notice = [f"Surface corrections: {self.name}.", self.caution]
        if self.measured:
            names = ", ".join(row.label for row in self.measured)
            notice.append(f"The project's own measured corrections take its place for {names}.")
        return {
            "key": self.key,
            "title": self.title,
            "status": self.status.value,
            "status_label": self.status.label,
            "source": self.source,
            "notice": " ".join(filter(None, notice)),
        }

    @property
    def name(self) -> str:
        return f"{self.title} ({self.status.label.lower()})"

    @property
    def caution(self) -> str:
        return _CAUTIONS.get(self.status, "")

    def _traffic(self, heavy_pct: float | None, speed_kmh: float | None) -> tuple[float, float]:
        if heavy_pct is None or not speed_kmh:
            field = "heavy_pct" if heavy_pct is None else "speed_kmh"
            raise InputError({field: f"This is needed, because {self.title} has separate values for cars and trucks."})
        return heavy_pct, speed_kmh

    def _speed_notes(self, speed_kmh: float | None) -> list[str]:
        low, high = self.speeds_kmh
        if speed_kmh is None or low <= speed_kmh <= (high or math.inf):
            return []
        stated = f"{low:g} km/h and above" if high is None else f"{low:g} to {high:g} km/h"
        return [f"{speed_kmh:g} km/h is outside this set's range of {stated}."]

    def _correction(
        self, match: Match, value_db: float, offset_db: float, status: Status, notes: list[str]
    ) -> Correction:
        return Correction(
            correction_db=offset_db + value_db,
            surface=match.name,
            row=match.row.label,
            car_db=match.row.car_db,
            truck_db=match.row.truck_db,
            offset_db=offset_db,
            set=self.key,
            set_title=self.title,
            status=status,
            source=match.row.source or self.source,
            notes=tuple(notes),
            uncertainty_db=_uncertainty_db(match.surface),
        )


def _uncertainty_db(surface: Surface | None) -> float:
    return PREDICTION_UNCERTAINTY_DB.get(surface.family, CRTN_UNCERTAINTY_DB) if surface else CRTN_UNCERTAINTY_DB
