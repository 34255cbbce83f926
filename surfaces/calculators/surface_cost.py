"""The cost and life of a surface."""

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from surfaces.methods import costs
from surfaces.methods.names import LONGEST_NAME, parse_surface
from surfaces.methods.surface import Family, Surface

GUIDE = "Guide to state highway road surface noise (2014)"


class CostInput(Input):
    surface: str = Field(title="Surface", description="Such as Grade 3/5, SMA-10 or PA-10.", max_length=LONGEST_NAME)
    setting: costs.Setting = Field(title="Setting", description="Whether the road is urban or rural.")
    aadt: float = Field(
        title="Traffic (vehicles a day)", description="Annual average daily traffic (AADT).", ge=0, le=1_000_000
    )
    base_rate_per_m2: float = Field(
        title="Chipseal rate ($/m²)",
        description="What you pay for grade 4 chipseal (urban) or grade 2 chipseal (rural).",
        gt=0,
        le=10_000,
    )
    polymer_modified: bool = Field(
        False, title="Polymer modified bitumen", description="Often used where traffic brakes or turns hard."
    )
    strengthening: bool = Field(
        False, title="Pavement strengthening", description="A 100 mm structural layer of asphalt under the surface."
    )


class CostOutput(Output):
    surface: str = Field(title="Surface")
    cost_per_m2: float | None = Field(title="Cost ($/m²)")
    relative_cost: float | None = Field(title="Times the chipseal rate")
    life_years: int = Field(title="Expected life (years)")


def calculate(given: CostInput) -> CostOutput:
    surface = parse_surface(given.surface)
    life_years = costs.life_years(surface, given.aadt)
    relative = costs.relative_cost(
        surface, given.setting, polymer=given.polymer_modified, strengthening=given.strengthening
    )
    # Slurry is in the table of lives alone. For any other gap, the user can name a surface that has a cost.
    if life_years is None or (relative is None and surface.family is not Family.SLURRY):
        raise _no_cost(given)
    cost = None if relative is None else relative * given.base_rate_per_m2
    return CostOutput(
        surface=surface.name,
        cost_per_m2=cost,
        relative_cost=relative,
        life_years=life_years,
        warnings=_warnings(surface, relative),
        working=[*_cost_steps(given, surface, cost), _life_step(surface, given.aadt, life_years)],
    )


def _no_cost(given: CostInput) -> InputError:
    priced = [name for name in costs.RELATIVE_COSTS if costs.table_cost(parse_surface(name), given.setting)]
    said = f"The guide gives no cost for the surface “{given.surface}” in the {given.setting} setting."
    return InputError({"surface": f"{said} It has costs for {', '.join(priced)}."})


def _warnings(surface: Surface, relative: float | None) -> list[str]:
    cautions = {
        "The guide gives a life for slurry seal, but no cost.": relative is None,
        "The guide's costs do not vary with thickness; a thick layer will cost more.": surface.thickness_mm is not None,
        "The guide gives a life for AC-10 only, and that is used.": surface.family is Family.DENSE
        and surface.size_mm != 10,
        f"Epoxy is taken as {costs.EPOXY_FACTOR} times the cost, from one trial, with no longer life.": surface.epoxy
        and surface.family is Family.POROUS,
    }
    return [caution for caution, applies in cautions.items() if applies]


def _cost_steps(given: CostInput, surface: Surface, cost: float | None) -> list[Step]:
    if cost is None:
        return []
    term = f"{costs.cost_row(surface)} relative to {costs.BASE_SURFACE[given.setting]} chipseal"
    steps = [Step(term=term, value=costs.table_cost(surface, given.setting), source=f"{GUIDE}, table 3.3")]
    if surface.epoxy and surface.family is Family.POROUS:
        steps.append(Step(term="Epoxy binder", equation="×", value=costs.EPOXY_FACTOR, source=f"{GUIDE}, 2.10"))
    if given.polymer_modified or surface.polymer:
        steps.append(Step(term="Polymer", equation="+", value=costs.POLYMER_EXTRA, source=f"{GUIDE}, 3.11"))
    if given.strengthening:
        steps.append(Step(term="Strengthening", equation="+", value=costs.STRENGTHENING_EXTRA, source=f"{GUIDE}, 3.11"))
    return [*steps, Step(term="Cost", equation="relative cost × chipseal rate", value=cost, unit="$/m²")]


def _life_step(surface: Surface, aadt: float, life_years: int) -> Step:
    term = f"Life of {costs.life_row(surface)} at {costs.TRAFFIC_BANDS[costs.traffic_band(aadt)]} vehicles a day"
    return Step(term=term, value=life_years, unit="years", source=f"{GUIDE}, table 3.4")


def answer(result: CostOutput) -> str:
    cost = "" if result.cost_per_m2 is None else f"costs about ${result.cost_per_m2:,.2f} a square metre and "
    return f"{result.surface} {cost}should last about {result.life_years} year{'' if result.life_years == 1 else 's'}."


CALCULATOR = Calculator(
    title="Surface cost and life",
    summary="What a road surface costs for each square metre, and how many years it should last under your traffic.",
    input=CostInput,
    output=CostOutput,
    calculate=calculate,
    answer=answer,
    example={"surface": "PA-10", "setting": "urban", "aadt": 15000, "base_rate_per_m2": 4},
)
