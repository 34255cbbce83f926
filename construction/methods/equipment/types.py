"""The types of machine, and what is common to each, read from `types.toml`."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Literal, TypeVar

from pydantic import TypeAdapter

KINDS = {
    "excavator": "Excavator",
    "dozer": "Bulldozer",
    "grader": "Grader",
    "loader": "Loader",
    "stabiliser": "Stabiliser",
    "roller": "Roller or compactor",
    "static-roller": "Roller that does not vibrate",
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

Shape = TypeVar("Shape")


def read_data(name: str, shape: type[Shape]) -> Shape:
    """One of this package's TOML files, checked against its shape."""
    text = files(__package__).joinpath(name).read_text(encoding="utf-8")
    return TypeAdapter(shape).validate_python(tomllib.loads(text))


@dataclass(frozen=True)
class MachineType:
    title: str
    kind: str
    height: float
    spectrum: str
    crew: tuple[str, ...] = ()
    motion: Literal["stationary", "slow", "haul", "parked"] = "stationary"
    impact: bool = False


@dataclass(frozen=True)
class Spectrum:
    bands: tuple[float, ...]
    row: str = ""


@dataclass(frozen=True)
class _File:
    types: dict[str, MachineType]
    spectra: dict[str, Spectrum]


_FILE = read_data("types.toml", _File)
TYPES, SPECTRA = _FILE.types, _FILE.spectra
UNKNOWN_TYPE = MachineType("Other", "other", height=2, spectrum="loader")


def type_named(slug: str) -> MachineType:
    return TYPES.get(slug, UNKNOWN_TYPE)
