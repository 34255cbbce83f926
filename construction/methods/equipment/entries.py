"""One machine's reference figures, whether from the library, a measurement or an administrator's spreadsheet."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from construction.methods.equipment.spectra import normalised, spectrum_of
from construction.methods.noise import maximum_margin_db

# These shake the ground by design, so one with no vibration data is flagged and never passed.
VIBRATING_KINDS = frozenset({"roller", "piling", "ground-improvement", "tunnelling", "blasting", "breaker"})
# These are judged by airblast and ground-borne noise, and need no level at 10 m.
KINDS_WITHOUT_AIRBORNE_LEVEL = frozenset({"blasting", "tunnelling"})

NOISE_FIELDS = ("lp10_db", "lafmax10_db", "level_source")
VIBRATION_FIELDS = ("vibration_source", "ppv_10m_mm_s", "frequency_hz", "vibration_reference")

MEASURED, ADDED = "measured-", "added-"
"""How the keys of a project's measured machines, and of an administrator's entries, begin."""

Figure = str | float | None


class Size(NamedTuple):
    over: float
    up_to: float
    unit: str

    def holds(self, value: float, unit: str) -> bool:
        return self.unit == unit and self.over < value <= self.up_to


@dataclass(frozen=True)
class Entry:
    key: str
    name: str
    kind: str
    type: str = ""
    """A key of `TYPES`, or "" for work such as blasting that is not a machine of any of them."""
    lp10_db: float | None = None
    low_db: float | None = None
    high_db: float | None = None
    lafmax10_db: float | None = None
    """Only where one is published."""
    level_source: str = ""
    stand_in: str = ""
    """What it is taken as, such as "a milling machine", if no level is published for it."""
    source_height_m: float = 2
    impact: bool = False
    octaves_db: tuple[float, ...] | None = None
    vibration_source: str = ""
    """A key of `construction.methods.vibration.sources.SOURCES`, or "" with no data."""
    ppv_10m_mm_s: float | None = None
    frequency_hz: float | None = None
    vibration_reference: str = ""
    family: str = ""
    """Shared by the size classes of one machine."""
    size: Size | None = None
    names: tuple[str, ...] = ()
    """For one particular machine: a name that holds one of these beats any general match."""
    job: str = ""
    crew: tuple[str, ...] = ()
    note: str = ""
    offered: bool = True
    """False for one of the guide's own figures that a mean of more sources has taken the place of."""

    @property
    def specific(self) -> bool:
        return bool(self.names)

    @property
    def label(self) -> str:
        """Unlike `name`, no two entries share it."""
        return self.name if self.offered else f"{self.name} (the guide's figure)"

    @property
    def has_noise_data(self) -> bool:
        return self.lp10_db is not None or self.kind in KINDS_WITHOUT_AIRBORNE_LEVEL

    @property
    def vibrates(self) -> bool:
        return bool(self.vibration_source) or self.kind in VIBRATING_KINDS

    @property
    def maximum_db(self) -> float | None:
        """The published maximum at 10 m, or else an estimate."""
        if self.lafmax10_db is not None or self.lp10_db is None:
            return self.lafmax10_db
        return round(self.lp10_db + maximum_margin_db(self.impact), 1)

    @property
    def spectrum_db(self) -> tuple[float, ...]:
        return normalised(self.octaves_db) if self.octaves_db else spectrum_of(self.type)

    @property
    def library_key(self) -> str:
        return "" if self.key.startswith((MEASURED, ADDED)) else self.key

    def in_place_of(self, like: "Entry") -> "Entry":
        """With the height, crews and vibration of a like machine."""
        shared = ("source_height_m", "impact", "crew", "family", *VIBRATION_FIELDS)
        return replace(self, **{name: getattr(like, name) for name in shared})

    def vibration_fields(self) -> dict[str, Figure]:
        return {name: getattr(self, name) for name in VIBRATION_FIELDS}

    def item_fields(self) -> dict[str, Figure]:
        """The values that a plant item takes from this entry."""
        noise = {name: getattr(self, name) for name in ("kind", *NOISE_FIELDS)}
        described = {"library_key": self.library_key, "machine_type": self.type, "stand_in": self.stand_in}
        return {**described, **noise, **self.vibration_fields()}
