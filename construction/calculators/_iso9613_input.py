"""The fields of a scene for ISO 9613-2."""

import math
from typing import Annotated, Literal, NotRequired, Self

from pydantic import ConfigDict, Field, model_validator, with_config
from typing_extensions import TypedDict

from assessments.calculator_kit.spec import Input
from assessments.errors import InputError
from construction.methods.iso9613.scene import WALL_WITH_WINDOWS, Barrier, Building, Ground, Scene
from surfaces.calculators._scene_input import MOST_LINE_M, Height, Metres, Point, TerrainInput

Elevation = Annotated[float, Field(ge=-500, le=9500)]
Share = Annotated[float, Field(ge=0, le=1)]
Absorption = Annotated[
    list[Share], Field(title="Absorption, 63 Hz to 8 kHz", description="For reflections.", min_length=8, max_length=8)
]

MOST_EXPLAINED = 1000
MOST_PATHS = 200_000_000


class SourceInput(Input):
    x: Metres
    y: Metres
    height_m: Height
    lw_octaves_db: list[Annotated[float, Field(ge=-100, le=200)]] = Field(
        title="Sound power (dB)", description="Unweighted, in octaves from 63 Hz to 8 kHz.", min_length=8, max_length=8
    )


@with_config(ConfigDict(extra="forbid", allow_inf_nan=False))
class ListenerInput(TypedDict):
    x: Metres
    y: Metres
    height_m: NotRequired[Annotated[Height, Field(description="1.5 unless given.")]]


class GroundAreaInput(Input):
    outline: list[Point] = Field(title="Outline (NZTM metres)", min_length=3)
    factor: Share = Field(title="Ground factor", description="0 for paving or water; 1 for grass.")
    holes: list[list[Point]] = Field(default_factory=list, title="Outlines of holes")


class WallInput(Input):
    line: list[Point] = Field(title="Line (NZTM metres)", min_length=2)
    height_m: Height | None = None
    top_elevations_m: list[Elevation] | None = Field(
        None, title="Elevations of the top (m)", description="One for each point of the line, in place of height_m."
    )
    absorption_octaves: Absorption = [0.0] * 8

    @model_validator(mode="after")
    def _has_one_top(self) -> Self:
        if (self.height_m is None) == (self.top_elevations_m is None):
            raise InputError({"height_m": "Give either height_m or top_elevations_m."})
        if self.top_elevations_m is not None and len(self.top_elevations_m) != len(self.line):
            raise InputError({"top_elevations_m": f"Give one for each of the line's {len(self.line)} points."})
        return self


class BlockInput(Input):
    outline: list[Point] = Field(title="Outline (NZTM metres)", min_length=3)
    height_m: Height | None = None
    roof_elevation_m: Elevation | None = Field(None, title="Elevation of the roof (m)")
    absorption_octaves: Absorption = [WALL_WITH_WINDOWS] * 8

    @model_validator(mode="after")
    def _has_one_roof(self) -> Self:
        if (self.height_m is None) == (self.roof_elevation_m is None):
            raise InputError({"height_m": "Give either height_m or roof_elevation_m."})
        return self


class PropagationInput(Input):
    sources: list[SourceInput] = Field(title="Point sources", min_length=1)
    receivers: list[ListenerInput] = Field(title="Receivers")
    ground_factor: Share = Field(0, title="Ground factor", description="Outside the areas: 0 is hard, and 1 porous.")
    ground_areas: list[GroundAreaInput] = Field(
        default_factory=list, title="Areas of other ground", description="Later areas cover earlier ones."
    )
    barriers: list[WallInput] = Field(default_factory=list, title="Barriers")
    buildings: list[BlockInput] = Field(default_factory=list, title="Buildings")
    terrain: TerrainInput | None = Field(None, title="Terrain", description="Without it the ground is level, at 0 m.")
    temperature_c: float = Field(10, title="Temperature (°C)", ge=-50, le=60)
    humidity_pct: float = Field(70, title="Relative humidity (%)", gt=0, le=100)
    ground_method: Literal["general", "alternative"] = Field("general", title="Method for the ground")
    reflections: bool = Field(False, title="Add first-order reflections from walls")
    working: bool = Field(
        False, title="Give the working", description=f"Every ray's terms, for up to {MOST_EXPLAINED:,} paths."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        paths = len(self.sources) * len(self.receivers)
        if self.working and paths > MOST_EXPLAINED:
            raise InputError({"working": f"The working is given for up to {MOST_EXPLAINED:,} paths at a time."})
        if paths > MOST_PATHS:
            raise InputError({"receivers": f"That is over {MOST_PATHS:,} paths. Give fewer receivers at a time."})
        if all(165 < source.x < 180 and -48 < source.y < -33 for source in self.sources):
            raise InputError({"sources": "This looks like longitude and latitude. Give NZTM metres."})
        if sum(sum(map(math.dist, wall.line, wall.line[1:])) for wall in self.barriers) > MOST_LINE_M:
            raise InputError({"barriers": "These are over 2,000 km long in all. Check that they are in NZTM metres."})
        return self

    def scene(self) -> Scene:
        return Scene(
            barriers=[
                Barrier(wall.line, wall.height_m or 0, wall.top_elevations_m, wall.absorption_octaves)
                for wall in self.barriers
            ],
            buildings=[
                Building(block.outline, block.height_m or 0, block.roof_elevation_m, block.absorption_octaves)
                for block in self.buildings
            ],
            ground=[Ground(area.outline, area.factor, area.holes) for area in self.ground_areas],
            terrain=self.terrain.terrain() if self.terrain else None,
            ground_factor=self.ground_factor,
            temperature_c=self.temperature_c,
            humidity_pct=self.humidity_pct,
            ground_method=self.ground_method,
            reflections=self.reflections,
        )
