"""Reference noise and vibration levels for construction plant, read from `library.toml`."""

import tomllib
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any, NamedTuple

KINDS = {
    "excavator": "Excavator",
    "dozer": "Bulldozer",
    "grader": "Grader",
    "loader": "Loader",
    "stabiliser": "Stabiliser",
    "roller": "Roller or compactor",
    "truck": "Truck",
    "sweeper": "Sweeper",
    "milling": "Milling machine",
    "paver": "Paver",
    "crane": "Crane",
    "access": "Access platform",
    "piling": "Piling",
    "ground-improvement": "Ground improvement",
    "tunnelling": "Tunnelling",
    "blasting": "Blasting",
    "breaker": "Breaker",
    "drill": "Drill",
    "saw": "Saw",
    "concrete": "Concrete plant",
    "generator": "Generator or power pack",
    "other": "Other",
}
# These shake the ground by design, so one with no vibration data is flagged and never passed.
VIBRATING_KINDS = frozenset({"roller", "piling", "ground-improvement", "tunnelling", "blasting", "breaker"})
# These are judged by airblast and ground-borne noise, and need no level at 10 m.
KINDS_WITHOUT_AIRBORNE_LEVEL = frozenset({"blasting", "tunnelling"})

NOISE_FIELDS = ("lp10_db", "lafmax10_db", "level_source")
VIBRATION_FIELDS = ("vibration_source", "ppv_10m_mm_s", "frequency_hz", "vibration_reference")


class Size(NamedTuple):
    over: float
    up_to: float
    unit: str


@dataclass(frozen=True)
class Entry:
    key: str
    name: str
    kind: str
    lp10_db: float | None = None
    """The top of the published range."""
    low_db: float | None = None
    lafmax10_db: float | None = None
    level_source: str = ""
    vibration_source: str = ""
    """A key of `construction.methods.vibration.sources.SOURCES`, or "" with no data."""
    ppv_10m_mm_s: float | None = None
    frequency_hz: float | None = None
    vibration_reference: str = ""
    names: tuple[str, ...] = ()
    size: Size | None = None
    job: str = ""
    note: str = ""
    specific: bool = False
    """One particular machine rather than a type, so a name that holds it beats any general match."""

    @property
    def has_noise_data(self) -> bool:
        return self.lp10_db is not None or self.kind in KINDS_WITHOUT_AIRBORNE_LEVEL

    def vibration_fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in VIBRATION_FIELDS}

    def item_fields(self) -> dict[str, Any]:
        """The values that a plant item takes from this entry."""
        noise = {name: getattr(self, name) for name in ("kind", *NOISE_FIELDS)}
        return {"library_key": self.key if self.key in LIBRARY else "", **noise, **self.vibration_fields()}


def _measurement(model: str, data: dict[str, Any]) -> dict[str, Any]:
    found = data["measurements"][model]
    return {
        "vibration_source": "measured",
        "ppv_10m_mm_s": float(found["ppv"]),
        "frequency_hz": float(found["hz"]),
        "vibration_reference": f"{model} ({found['tonnes']:g} t) on {found['soil']}; construction guide (2019)",
    }


def _entry(key: str, row: dict[str, Any], data: dict[str, Any]) -> Entry:
    noise = row.get("noise")
    low, high = noise if isinstance(noise, list) else (None, noise)
    entry = Entry(
        key=key,
        name=row["name"],
        kind=row["kind"],
        lp10_db=high,
        low_db=low,
        lafmax10_db=row.get("lafmax"),
        level_source=data["sources"][row["source"]] if high else "",
        names=tuple(row.get("names", ())),
        size=Size(*row["size"]) if "size" in row else None,
        job=row.get("job", ""),
        note=row.get("note", ""),
    )
    if "method" in row:
        return replace(entry, vibration_source=row["method"], vibration_reference="Construction guide (2019), table 13")
    return replace(entry, **_measurement(row["vibration"], data)) if "vibration" in row else entry


def _measured_machine(model: str, like: Entry, data: dict[str, Any]) -> Entry:
    """A machine whose vibration was measured. Its noise was not, so that is its type's."""
    return replace(
        like,
        key=model.lower().replace(" ", "-"),
        name=f"{model} {like.kind}, {data['measurements'][model]['tonnes']:g} t",
        names=(model,),
        size=None,
        job="",
        note="",
        specific=True,
        **_measurement(model, data),
    )


def _load() -> dict[str, Entry]:
    data = tomllib.loads(files(__package__).joinpath("library.toml").read_text(encoding="utf-8"))
    types = {key: _entry(key, row, data) for key, row in data["entries"].items()}
    machines = [_measured_machine(model, types[row["like"]], data) for model, row in data["measurements"].items()]
    return types | {machine.key: machine for machine in machines}


LIBRARY = _load()


def alternatives(key_or_kind: str) -> list[Entry]:
    """Other types of machine that can do the same job. Whether one suits the work is the contractor's call.

    >>> [entry.name for entry in alternatives("chainsaw")]
    ['Electric chainsaw']
    """
    entry = LIBRARY.get(key_or_kind)
    if entry and entry.job:
        jobs = {entry.job}
    else:
        kind = entry.kind if entry else key_or_kind
        jobs = {each.job for each in LIBRARY.values() if each.kind == kind and each.job}
    if len(jobs) != 1:
        return []
    return [each for each in LIBRARY.values() if each.job in jobs and each is not entry and each.lp10_db is not None]
