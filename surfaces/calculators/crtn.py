"""Road-traffic noise at one cross-section."""

from typing import Self

from pydantic import Field, model_validator

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from assessments.methods.decibels import whole_db
from surfaces.calculators._traffic import TrafficInput
from surfaces.methods.crtn import equations
from surfaces.methods.crtn.section import Prediction, Section, Wall, predict
from surfaces.methods.crtn.segments import TERMS, Terms
from surfaces.methods.crtn.traffic import Traffic

SOURCE = "CRTN (1988)"
UNCHECKED_TERMS = {"barrier_db", "low_flow_db"}


class BarrierInput(Input):
    from_source_m: float = Field(
        title="Distance from the source line (m)",
        description="The source line is 3.5 m in from the kerb, so add 3.5 m to the distance from the kerb.",
        gt=0,
        le=100_000,
    )
    height_m: float = Field(
        title="Height (m)", description="The top of the wall or bund above the ground.", ge=0, le=500
    )


class CrtnInput(TrafficInput):
    flow_18h: float | None = Field(
        None,
        title="Daily traffic (vehicles a day)",
        description="The annual average daily traffic (AADT) in both directions.",
        ge=1,
        le=1_000_000,
    )
    flow_1h: float | None = Field(
        None,
        title="Hourly traffic (vehicles an hour)",
        description="In place of daily traffic, for the level in one hour.",
        ge=1,
        le=100_000,
    )
    distance_m: float = Field(
        title="Distance from the kerb (m)",
        description="From the nearest edge of the traffic lanes to the receiver, the place where the noise is heard.",
        ge=0,
        le=100_000,
    )
    gradient_pct: float = Field(0, title="Gradient (%)", description="5 means a rise of 5 m in 100 m.", ge=0, le=50)
    receiver_height_m: float = Field(
        1.5, title="Receiver height (m)", description="1.5 m for a ground floor, 4.5 m for the one above.", ge=0, le=500
    )
    soft_ground_pct: float = Field(
        0,
        title="Soft ground (%)",
        description="How much of the ground between road and receiver is grass, fields or gardens.",
        ge=0,
        le=100,
    )
    angle_deg: float = Field(
        180,
        title="Angle of view (degrees)",
        description="How much of the road the receiver faces: 180 for a long straight road.",
        gt=0,
        le=180,
    )
    facade: bool = Field(
        False,
        title="The receiver is 1 m in front of a wall",
        description="Adds 2.5 dB to L10. LAeq(24h) stays free field, as NZS 6806 requires.",
    )
    opposite_facades_deg: float = Field(
        0,
        title="View filled by buildings across the road (degrees)",
        description="Their fronts reflect noise back. No more than the angle of view.",
        ge=0,
        le=180,
    )
    road_height_m: float = Field(
        0, title="Road height (m)", description="Above the ground, on an embankment or a bridge.", ge=-100, le=200
    )
    median_m: float = Field(
        0, title="Median width (m)", description="Over 5 m, each carriageway is a source of its own.", ge=0, le=500
    )
    carriageway_width_m: float = Field(
        7, title="Near carriageway width (m)", description="Used only for a divided road.", gt=0, le=100
    )
    level_difference_m: float = Field(
        0,
        title="Far carriageway's height above the near one (m)",
        description="Over 1 m either way, each carriageway is a source of its own.",
        ge=-100,
        le=100,
    )
    barriers: list[BarrierInput] = Field(
        default_factory=list,
        title="Barriers",
        description="Long walls or bunds with no gaps, between the road and the receiver.",
        max_length=50,
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.flow_18h is None) == (self.flow_1h is None):
            raise InputError({"flow_18h": "Give either daily traffic (flow_18h) or hourly traffic (flow_1h)."})
        if self.opposite_facades_deg > self.angle_deg:
            raise InputError({"opposite_facades_deg": "This cannot be more than the angle of view."})
        return self

    def traffic(self) -> Traffic:
        return Traffic(
            flow=self.flow_18h or self.flow_1h or 0,
            hourly=self.flow_1h is not None,
            **self.model_dump(include={*TrafficInput.model_fields, "gradient_pct"}),
        )

    def section(self) -> Section:
        return Section(
            barriers=[Wall(barrier.from_source_m, barrier.height_m) for barrier in self.barriers],
            **self.model_dump(include=set(Section.__dataclass_fields__) - {"barriers"}),
        )


class CrtnOutput(Output):
    laeq_24h_db: float | None = Field(
        title="LAeq(24h) (dB)", description="The free-field average over a day. There is none for an hourly flow."
    )
    l10_db: float = Field(title="L10 (dB)", description="The level exceeded for a tenth of the time.")


def calculate(given: CrtnInput) -> CrtnOutput:
    result = predict(given.traffic(), given.section())
    return CrtnOutput(
        laeq_24h_db=result.laeq_24h_db, l10_db=result.l10_db, warnings=result.warnings, working=_working(given, result)
    )


def answer(result: CrtnOutput) -> str:
    if result.laeq_24h_db is None:
        return f"The receiver will hear about {whole_db(result.l10_db)} dB L10(1h)."
    return f"The receiver will hear about {whole_db(result.laeq_24h_db)} dB LAeq(24h)."


def _working(given: CrtnInput, result: Prediction) -> list[Step]:
    steps = []
    if (speed := given.traffic().climbing_speed_kmh) != given.speed_kmh:
        equation = "V − [0.73 + (2.3 − 1.15p/100)·p/100]·G"
        steps.append(Step(term="Speed on the gradient", equation=equation, value=speed, unit="km/h", source=SOURCE))
    prefixes = [""] if len(result.source_lines) == 1 else ["Near carriageway: ", "Far carriageway: "]
    for prefix, line in zip(prefixes, result.source_lines, strict=True):
        steps += [step.model_copy(update={"term": prefix + step.term}) for step in _line_steps(line)]
    if given.facade:
        steps.append(Step(term="Façade", equation="+ 2.5", value=equations.FACADE_DB, unit="dB", source=SOURCE))
    total = "the sum of the dB terms" + (", with the carriageways added as energies" if len(prefixes) > 1 else "")
    name = "L10(1h)" if result.laeq_24h_db is None else "L10(18h)"
    steps.append(Step(term=name, equation=total, value=result.l10_db, unit="dB", source=SOURCE))
    if result.laeq_24h_db is not None:
        equation = "L10(18h) − 3" + (", less the façade's 2.5" if given.facade else "")
        source = "New Zealand practice"
        steps.append(Step(term="LAeq(24h)", equation=equation, value=result.laeq_24h_db, unit="dB", source=source))
    return steps


def _line_steps(line: Terms) -> list[Step]:
    slant = equations.slant_distance_m(line.distance_m, line.height_m)
    lengths = {
        "distance_db": ("Slant distance d′", "√((d + 3.5)² + h²)", slant),
        "barrier_db": (
            "Path difference δ",
            "over the best barrier; negative if the road is seen",
            line.path_difference_m,
        ),
    }
    steps = []
    for name, (term, equation) in TERMS.items():
        if name in lengths and lengths[name][2] is not None:
            label, how, length = lengths[name]
            steps.append(Step(term=label, equation=how, value=length, unit="m", source=SOURCE))
        if name != "conversion_db":
            source = (
                "As given"
                if name == "surface_db"
                else SOURCE + (", partly unchecked" if name in UNCHECKED_TERMS else "")
            )
            steps.append(Step(term=term, equation=equation, value=getattr(line, name), unit="dB", source=source))
    return steps


CALCULATOR = Calculator(
    title="Road-traffic noise at a cross-section",
    summary="What a house beside a long straight road will hear, and what a wall or a quieter surface would change.",
    input=CrtnInput,
    output=CrtnOutput,
    calculate=calculate,
    example={"flow_18h": 12000, "speed_kmh": 100, "heavy_pct": 10, "distance_m": 35},
    page="cross-section",
    answer=answer,
)
