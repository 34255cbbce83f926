"""The shapes of `guide.toml` and `typical.toml`, which hold the library's published figures."""

from pydantic import BaseModel, ConfigDict

from construction.methods.equipment.types import read_data

Levels = dict[str, list[float]]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Measurement(Table):
    like: str
    tonnes: float
    soil: str
    hz: float
    ppv: float


class Described(Table):
    name: str
    type: str = ""
    vibration: tuple[str, ...] = ()
    method: str = ""
    job: str = ""
    note: str = ""


class GuideEntry(Described):
    kind: str
    noise: tuple[float, float] | float | None = None
    lafmax: float | None = None
    source: str = ""
    offered: bool = False


class Guide(Table):
    sources: dict[str, str]
    measurements: dict[str, Measurement]
    entries: dict[str, GuideEntry]


class Levelled(Table):
    levels: Levels = {}
    like: str = ""
    taken_as: str = ""


class SizeClass(Levelled):
    up_to: float
    vibration: tuple[str, ...] = ()


class Machine(Described, Levelled):
    kind: str = ""
    height: float | None = None
    impact: bool = False
    maximum: float | None = None
    crew: tuple[str, ...] = ()
    unit: str = "t"
    classes: tuple[SizeClass, ...] = ()


class Typical(Table):
    sources: dict[str, str]
    vibration: dict[str, float]
    machines: dict[str, Machine]


GUIDE = read_data("guide.toml", Guide)
TYPICAL = read_data("typical.toml", Typical)
