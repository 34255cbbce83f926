"""The fields of a scene."""

import math
from typing import Annotated, NotRequired, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator, with_config
from typing_extensions import TypedDict

from assessments.calculator_kit.spec import Input
from assessments.errors import InputError
from surfaces.calculators._traffic import TrafficInput
from surfaces.methods.crtn.scene import Barrier, Building, Ground, Road, Scene, Terrain

Metres = Annotated[float, Field(ge=-2e7, le=2e7)]
Point = tuple[Metres, Metres]
Height = Annotated[float, Field(title="Height above the ground (m)", ge=0, le=500)]

# The country is about this long. Longer lines are mistakes, and would take all the memory there is.
MOST_LINE_M = 2_000_000
MOST_EXPLAINED = 100


class RoadInput(TrafficInput):
    line: list[Point] = Field(title="Centre line (NZTM metres)", min_length=2)
    width_m: float = Field(title="Width (m)", description="Kerb to kerb, including any median.", gt=0, le=500)
    aadt: float | None = Field(None, title="Daily traffic (vehicles a day)", ge=0, le=1_000_000)
    flow_1h: float | None = Field(
        None,
        title="Hourly traffic (vehicles an hour)",
        description="In place of aadt, on every road.",
        ge=0,
        le=100_000,
    )
    gradient_pct: float | None = Field(
        None, title="Gradient (%)", description="By default from the terrain, or zero without one.", ge=0, le=50
    )
    height_m: float = Field(0, title="Height above the ground (m)", ge=-100, le=200)
    carriageways: int = Field(1, title="Carriageways", ge=1, le=2)
    median_m: float = Field(0, title="Median width (m)", ge=0)
    level_difference_m: float = Field(
        0, title="Right-hand carriageway's height above the left-hand one (m)", ge=-100, le=100
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.aadt is None) == (self.flow_1h is None):
            raise InputError({"aadt": "Give either daily traffic (aadt) or hourly traffic (flow_1h)."})
        if all(165 < x < 180 and -48 < y < -33 for x, y in self.line):
            raise InputError({"line": "This looks like longitude and latitude. Give NZTM metres."})
        if self.median_m >= self.width_m:
            raise InputError({"median_m": "The median must be narrower than the road, whose width includes it."})
        if self.carriageways == 1 and (self.median_m or self.level_difference_m):
            raise InputError({"carriageways": "A road with a median or a difference in level has 2 carriageways."})
        return self

    def road(self) -> Road:
        fields = {name: value for name, value in self if name not in ("aadt", "flow_1h")}
        return Road(aadt=self.aadt or self.flow_1h or 0, **fields)


class SceneBarrierInput(Input):
    line: list[Point] = Field(title="Line of the wall, or of the bund's crest (NZTM metres)", min_length=2)
    height_m: Height
    absorptive: bool = Field(False, title="Absorptive, or a bund", description="A hard wall reflects across the road.")


class BuildingInput(Input):
    outline: list[Point] = Field(title="Outline (NZTM metres)", min_length=3)
    height_m: Height


class GroundInput(Input):
    outline: list[Point] = Field(title="Outline (NZTM metres)", min_length=3)
    soft_pct: float = Field(title="Soft ground (%)", description="100 for grass; 0 for paving or water.", ge=0, le=100)
    holes: list[list[Point]] = Field(default_factory=list, title="Outlines of holes")


class TerrainInput(Input):
    heights_m: list[list[Annotated[float, Field(ge=-500, le=9000)] | None]] = Field(
        title="Ground heights (m)", description="Rows from north to south, with null for no data.", min_length=1
    )
    west: Metres = Field(title="West edge (NZTM metres)")
    north: Metres = Field(title="North edge (NZTM metres)")
    cell_m: float = Field(title="Cell size (m)", ge=0.1, le=10_000)

    @model_validator(mode="after")
    def _rectangular(self) -> Self:
        if len({len(row) for row in self.heights_m}) > 1:
            raise InputError({"heights_m": "Every row must be the same length."})
        if all(height is None for row in self.heights_m for height in row):
            raise InputError({"heights_m": "There are no heights."})
        return self

    def terrain(self) -> Terrain:
        return Terrain(np.array(self.heights_m, dtype=np.float32), self.west, self.north, self.cell_m)


# A dictionary, because there can be hundreds of thousands and a model takes several times as long to make.
@with_config(ConfigDict(extra="forbid", allow_inf_nan=False))
class ReceiverInput(TypedDict):
    x: Metres
    y: Metres
    height_m: NotRequired[Annotated[Height, Field(description="1.5 unless given.")]]
    facade: NotRequired[Annotated[bool, Field(description="1 m in front of a wall: adds 2.5 dB to L10 only.")]]


class SceneInput(Input):
    roads: list[RoadInput] = Field(title="Road sections", min_length=1)
    receivers: list[ReceiverInput] = Field(title="Receivers")
    barriers: list[SceneBarrierInput] = Field(default_factory=list, title="Barriers and bunds")
    buildings: list[BuildingInput] = Field(default_factory=list, title="Buildings")
    ground: list[GroundInput] = Field(
        default_factory=list, title="Areas of soft or hard ground", description="Later areas cover earlier ones."
    )
    terrain: TerrainInput | None = Field(None, title="Terrain", description="The ground is level without it.")
    soft_ground_pct: float = Field(0, title="Soft ground outside those areas (%)", ge=0, le=100)
    search_radius_m: float | None = Field(
        None, title="Search radius (m)", description="Road further away is left out, which lowers levels.", gt=0, le=1e7
    )
    opposite_facades: bool = Field(True, title="Buildings and hard walls across the road reflect")
    working: bool = Field(
        False, title="Give the working", description=f"Every segment's terms, for up to {MOST_EXPLAINED} receivers."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({road.aadt is None for road in self.roads}) > 1:
            raise InputError({"roads": "Give daily traffic (aadt) on every road, or hourly (flow_1h) on every road."})
        if self.working and len(self.receivers) > MOST_EXPLAINED:
            raise InputError({"working": f"The working is given for up to {MOST_EXPLAINED} receivers at a time."})
        for name in ("roads", "barriers"):
            if sum(sum(map(math.dist, item.line, item.line[1:])) for item in getattr(self, name)) > MOST_LINE_M:
                raise InputError({name: "These are over 2,000 km long in all. Check that they are in NZTM metres."})
        return self

    def scene(self) -> Scene:
        return Scene(
            roads=[road.road() for road in self.roads],
            barriers=[Barrier(barrier.line, barrier.height_m, barrier.absorptive) for barrier in self.barriers],
            buildings=[Building(building.outline, building.height_m) for building in self.buildings],
            ground=[Ground(area.outline, area.soft_pct, area.holes) for area in self.ground],
            terrain=self.terrain.terrain() if self.terrain else None,
            soft_ground_pct=self.soft_ground_pct,
            search_radius_m=self.search_radius_m,
            opposite_facades=self.opposite_facades,
            hourly=self.roads[0].aadt is None,
        )
