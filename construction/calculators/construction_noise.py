"""The façade level from a list of machines, each at its own distance."""

from typing import Self

from pydantic import BaseModel, Field, model_validator

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from assessments.methods.decibels import energy_sum
from construction.methods import noise
from construction.methods.noise import Motion, Plant
from construction.methods.noise_working import BEYOND_RANGE, GUIDE, laeq_steps

_NEEDED = {"stationary": (), "slow": ("traverse_m",), "fast": ("vehicles_per_hour", "speed_kmh")}


class NoiseItem(Input):
    name: str = Field("", max_length=200, title="Machine")
    source: str = Field("", max_length=300, title="Source of the level")
    lp10_db: float | None = Field(None, ge=0, le=160, title="Level at 10 m (dB LAeq)")
    lw_db: float | None = Field(
        None, ge=0, le=188, title="Sound power (dB LWA)", description="Instead of the level at 10 m."
    )
    lafmax10_db: float | None = Field(None, ge=0, le=180, title="Maximum level at 10 m (dB LAFmax)")
    distance_m: float = Field(gt=0, le=100_000, title="Distance (m)", description="From its nearest point.")
    motion: Motion = Field(
        "stationary",
        title="Movement",
        json_schema_extra={"labels": {"slow": "Slow: to and fro", "fast": "Fast: passing by"}},
    )
    quantity: int = Field(1, ge=1, le=10_000, title="Quantity")
    on_time_pct: float = Field(100, gt=0, le=100, title="On-time (%)", description="Of the loudest 15 minutes.")
    traverse_m: float | None = Field(
        None, ge=0, le=100_000, title="Traverse (m)", description="Its range in 15 minutes."
    )
    vehicles_per_hour: float | None = Field(
        None, gt=0, le=100_000, title="Vehicles an hour", description="At the busiest time."
    )
    speed_kmh: float | None = Field(None, gt=0, le=200, title="Speed (km/h)")
    screening_db: float = Field(0, ge=0, le=60, title="Screening (dB)", description="5 if a barrier just hides it.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        errors = {
            field: f"This is needed for {self.motion}-moving plant."
            for field in _NEEDED[self.motion]
            if getattr(self, field) is None
        }
        if self.lp10_db is None and self.lw_db is None:
            errors["lp10_db"] = "Give the level at 10 m, or the sound power (lw_db)."
        elif self.lp10_db is not None and self.lw_db is not None:
            errors["lw_db"] = "Give this or the level at 10 m (lp10_db), not both."
        if errors:
            raise InputError(errors)
        return self

    def as_plant(self) -> Plant:
        by_power = self.lp10_db is None
        return Plant(
            name=self.name,
            lp10_db=noise.level_at_10_m(self.lw_db or 0) if self.lp10_db is None else self.lp10_db,
            source=f"Sound power of {self.lw_db:g} dB − 28: {GUIDE}, equation 1" if by_power else self.source,
            traverse_m=self.traverse_m or 0,
            vehicles_per_hour=self.vehicles_per_hour or 0,
            speed_kmh=self.speed_kmh or 0,
            **self.model_dump(include={"motion", "quantity", "on_time_pct", "lafmax10_db", "screening_db"}),
        )


class ConstructionNoiseInput(Input):
    items: list[NoiseItem] = Field(min_length=1, max_length=1000, title="Machines")


class NoiseItemResult(BaseModel):
    name: str
    laeq_db: float
    lafmax_db: float | None
    share_pct: float = Field(description="Its share of the sound energy.")
    working: list[Step]


class ConstructionNoiseOutput(Output):
    laeq_db: float = Field(title="Façade level, LAeq(15 min) (dB)")
    lafmax_db: float | None = Field(
        title="Maximum level, LAFmax (dB)", description="Null, for not assessed, unless every machine has a maximum."
    )
    items: list[NoiseItemResult]


def _result(item: NoiseItem, name: str) -> NoiseItemResult:
    plant = item.as_plant()
    working = laeq_steps(plant, item.distance_m)
    if item.screening_db:
        working.append(Step(term="Screening", value=-item.screening_db, unit="dB", source="As stated"))
    maximum = item.lafmax10_db
    return NoiseItemResult(
        name=name,
        laeq_db=noise.facade_laeq(plant, item.distance_m) - item.screening_db,
        lafmax_db=None if maximum is None else noise.facade_lafmax(maximum, item.distance_m) - item.screening_db,
        share_pct=0,
        working=working,
    )


def _warnings(item: NoiseItem) -> list[str]:
    fast = item.motion == "fast"
    applies = {
        BEYOND_RANGE: item.distance_m > noise.RANGE_M,
        "Screening of more than 15 dB is seldom achieved on site.": item.screening_db > noise.MOST_SCREENING_DB,
        "Quantity and on-time are not used for fast-moving plant: its vehicles an hour count both.": (
            fast and (item.quantity != 1 or item.on_time_pct != 100)
        ),
        "The traverse is used only for slow-moving plant.": item.motion != "slow" and bool(item.traverse_m),
        "Flow and speed are used only for fast-moving plant.": (
            not fast and bool(item.vehicles_per_hour or item.speed_kmh)
        ),
    }
    return [warning for warning, it_does in applies.items() if it_does]


def calculate(given: ConstructionNoiseInput) -> ConstructionNoiseOutput:
    results = [_result(item, item.name or f"Item {number}") for number, item in enumerate(given.items, 1)]
    total_db = float(energy_sum([result.laeq_db for result in results]))
    if not -1000 < total_db < 1000:
        raise InputError({"items": "A distance_m, speed_kmh or on_time_pct is too small to calculate with."})
    working = []
    for result in results:
        result.share_pct = 100 * 10 ** ((result.laeq_db - total_db) / 10)
        terms = " ".join(f"{step.value:+.1f}" for step in result.working).removeprefix("+").replace("-", "−")
        working.append(Step(term=result.name, equation=terms, value=result.laeq_db, unit="dB", source=GUIDE))
    total = Step(term="Total", equation="10 lg Σ 10^(L/10)", value=total_db, unit="dB", source=f"{GUIDE}, equation 4")
    maxima = [result.lafmax_db for result in results if result.lafmax_db is not None]
    return ConstructionNoiseOutput(
        laeq_db=total_db,
        lafmax_db=max(maxima) if len(maxima) == len(results) else None,
        items=results,
        working=[*working, total],
        warnings=[
            f"{result.name}: {warning}"
            for item, result in zip(given.items, results, strict=True)
            for warning in _warnings(item)
        ],
    )


CALCULATOR = Calculator(
    title="Construction noise",
    summary="How loud a set of machines will be outside a building, and whether that meets the limits.",
    input=ConstructionNoiseInput,
    output=ConstructionNoiseOutput,
    calculate=calculate,
    example={
        "items": [
            {"name": "Excavator", "lp10_db": 82, "distance_m": 50, "motion": "slow", "traverse_m": 20},
            {"name": "Generator", "lp10_db": 73, "distance_m": 80},
            {"name": "Truck", "lp10_db": 70, "distance_m": 50, "motion": "fast"}
            | {"vehicles_per_hour": 40, "speed_kmh": 30},
        ]
    },
    page="predictions:calculator",
)
