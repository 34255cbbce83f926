"""Tier 2: whether a road needs a full noise assessment, from an unscreened cross-section at the nearest PPF."""

from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from assessments.calculator_kit.spec import Calculator, Input, Output, Step
from assessments.errors import InputError
from assessments.methods.decibels import whole_db
from surfaces.calculators import crtn
from surfaces.methods import nzs6806, road_screening, spread
from surfaces.methods.correction_sets import BUILT_IN
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.road_screening import Ground
from surfaces.methods.wording import signed

OWN_RULE = "Roadnoise's own rule"
DRAFT_SET = "nz-2022-draft"
SECTION = ("aadt", "speed_kmh", "heavy_pct", "surface", "distance_m")
BEFORE = tuple(f"before_{name}" for name in SECTION)


class ScreenInput(Input):
    road_type: Literal["new", "altered"] = Field(
        "new", title="Kind of road", description="New where there was no road before, which has the stricter criteria."
    )
    aadt: int = Field(
        title="Daily traffic (vehicles a day)",
        description="The annual average daily traffic (AADT) in the design year, in both directions.",
        ge=1,
        le=1_000_000,
    )
    speed_kmh: float = Field(title="Speed (km/h)", description="The mean speed, or else the speed limit.", ge=1, le=300)
    heavy_pct: float = Field(title="Heavy vehicles (%)", description="Trucks and buses, of all traffic.", ge=0, le=100)
    surface: str = Field(title="Road surface", description="Such as Grade 3/5, SMA-10 or EPA-7 40 mm.", max_length=100)
    distance_m: float = Field(
        title="Distance to the nearest PPF (m)",
        description="From the edge of the traffic lanes to the nearest home, school, marae or hospital.",
        ge=0,
        le=100_000,
    )
    gradient_pct: float = Field(0, title="Gradient (%)", description="5 means a rise of 5 m in 100 m.", ge=0, le=50)
    setting: Literal["urban", "rural"] = Field(
        "rural", title="Setting", description="PPFs are assessed within 100 m in town, and 200 m in the country."
    )
    before_aadt: int | None = Field(
        None,
        title="Without the project: daily traffic",
        description="For an existing road, in the design year. Of these five, fill in only what the project changes.",
        ge=1,
        le=1_000_000,
    )
    before_speed_kmh: float | None = Field(None, title="Without the project: speed (km/h)", ge=1, le=300)
    before_heavy_pct: float | None = Field(None, title="Without the project: heavy vehicles (%)", ge=0, le=100)
    before_surface: str = Field("", title="Without the project: road surface", max_length=100)
    before_distance_m: float | None = Field(
        None, title="Without the project: distance to that PPF (m)", ge=0, le=100_000
    )

    @model_validator(mode="after")
    def _only_an_existing_road_has_a_before(self) -> Self:
        if self.road_type == "new" and self.before():
            raise InputError({"road_type": "A new road has nothing before it. Choose altered, or leave those blank."})
        return self

    def before(self) -> Self | None:
        """The road without the project, if any of it is given."""
        given = {name: value for name in SECTION if (value := getattr(self, f"before_{name}")) not in (None, "")}
        return self.model_copy(update=given) if given else None


class ScreenOutput(Output):
    tier3_advised: bool = Field(title="A Tier 3 assessment is advised")
    laeq_24h_db: float = Field(title="LAeq(24h) at the nearest PPF (dB)")
    category_a_db: int = Field(title="Category A criterion (dB)")
    correction_set: dict[str, str]
    ground: Ground | None = Field(None, description="What the advice rests on.")
    reach_m: int | None = Field(None, description="How far from the road PPFs are assessed.")
    change_db: float | None = Field(None, title="Change that the project makes (dB)")
    laeq_24h_2014_db: float | None = Field(None, title="LAeq(24h) with the withdrawn 2014 corrections (dB)")
    lowest_db: float | None = Field(
        default=None, description="Where the surface is assumed, LAeq(24h) on the quietest that it may be."
    )


class _Predicted(NamedTuple):
    level_db: float
    level_2014_db: float | None
    warnings: list[str]
    working: list[Step]


def _predict(road: ScreenInput, corrections: CorrectionSet) -> _Predicted:
    correction = corrections.correct(road.surface, road.heavy_pct, road.speed_kmh)
    section = road.model_dump(include={"speed_kmh", "heavy_pct", "distance_m", "gradient_pct"})
    result = crtn.CALCULATOR.run(section | {"flow_18h": road.aadt, "surface_correction_db": correction.correction_db})
    assert result.laeq_24h_db is not None
    older_db = spread.correction_2014_db(corrections, road.surface, road.heavy_pct, road.speed_kmh)
    level_2014_db = None if older_db is None else result.laeq_24h_db - correction.correction_db + older_db
    return _Predicted(result.laeq_24h_db, level_2014_db, [*correction.notes, *result.warnings], result.working)


def _predict_before(given: ScreenInput, corrections: CorrectionSet) -> _Predicted | None:
    if not (road := given.before()):
        return None
    try:
        return _predict(road, corrections)
    except InputError as error:
        raise InputError({"before_surface": error.messages}) from None


def calculate(given: ScreenInput, corrections: CorrectionSet = BUILT_IN[DRAFT_SET]) -> ScreenOutput:
    after, before = _predict(given, corrections), _predict_before(given, corrections)
    limit, reach_m = nzs6806.criteria(given.road_type, given.aadt).a_db, nzs6806.assessment_distance_m(given.setting)

    def judge(level_db: float, before_db: float | None) -> Ground:
        return road_screening.tier2_ground(given.aadt, given.distance_m, reach_m, level_db, limit, before_db)

    ground, label = judge(after.level_db, before.level_db if before else None), corrections.label()
    warnings = [label["notice"], *after.warnings, *(before.warnings if before else ())]
    if after.level_2014_db is not None:
        warnings.append(f"{spread.WHY} The withdrawn 2014 set gives {whole_db(after.level_2014_db)} dB here.")
        if judge(after.level_2014_db, before.level_2014_db if before else None).advises_tier3 != ground.advises_tier3:
            warnings.append("With the 2014 set the advice would be the opposite, so it turns on the corrections.")
    if ground is Ground.LOUD and given.road_type == "altered":
        warnings.append("Give the road as it would be without the project: a small change may need no assessment.")
    change_db = nzs6806.change_db(before.level_db, after.level_db) if before else None
    return ScreenOutput(
        tier3_advised=ground.advises_tier3,
        laeq_24h_db=after.level_db,
        category_a_db=limit,
        correction_set=label,
        ground=ground,
        reach_m=reach_m,
        change_db=change_db,
        laeq_24h_2014_db=after.level_2014_db,
        lowest_db=None,
        warnings=list(dict.fromkeys(warnings)),
        working=[*after.working, *_rules(limit, reach_m, before, change_db)],
    )


def _rules(limit: int, reach_m: int, before: _Predicted | None, change_db: float | None) -> list[Step]:
    standard, threshold = "NZS 6806 (unchecked)", limit - road_screening.TIER3_MARGIN_DB
    open_view = f"Category A ({limit} dB) − 3, with hard ground and no screening"
    steps = [
        Step(term="The standard applies from", value=nzs6806.LOWEST_AADT, unit="vehicles a day", source=standard),
        Step(term="PPFs are assessed within", value=reach_m, unit="m", source=standard),
    ]
    if before:
        test = "Altered from 3 dB at 64 dB, or 1 dB at 68 dB; marginal within 0.5 dB"
        steps += [
            Step(term="Without the project", equation="The same terms", value=before.level_db, unit="dB"),
            Step(term="Change", equation=test, value=change_db, unit="dB", source=standard),
        ]
    return [
        *steps,
        Step(term="Tier 3 is advised from", equation=open_view, value=threshold, unit="dB", source=OWN_RULE),
    ]


def answer(result: ScreenOutput) -> str:
    advice = "A Tier 3 assessment is advised" if result.tier3_advised else "A Tier 3 assessment is not needed"
    level, limit = whole_db(result.laeq_24h_db), result.category_a_db
    if result.lowest_db is not None and (lowest := whole_db(result.lowest_db)) < level:
        would_get = f"between {lowest} and {level} dB"
    else:
        would_get = f"{level} dB"
    change = f"the project changes the nearest PPF's level by {signed(result.change_db)} dB, to {would_get}"
    reasons: dict[Ground | None, str] = {
        Ground.LIGHT_TRAFFIC: "NZS 6806 does not apply to a road with under 2,000 vehicles a day",
        Ground.DISTANT: f"NZS 6806 covers PPFs within {result.reach_m} m of the road, and there is none",
        Ground.SMALL_CHANGE: f"{change}, which is clearly too little to make this an altered road",
        Ground.MARGINAL_CHANGE: f"{change}, which is too close to the altered-road test to call",
        Ground.LARGE_CHANGE: f"{change}, which would make this an altered road",
    }
    by_level = f"the nearest PPF would get {would_get} with nothing in the way, against {limit} dB for Category A"
    return f"{advice}: {reasons.get(result.ground, by_level)}."


CALCULATOR = Calculator(
    title="Road-traffic Tier 2 screen",
    summary="Whether a road needs a full noise assessment, from its traffic and nearest home. Roadnoise's own rule.",
    input=ScreenInput,
    output=ScreenOutput,
    calculate=calculate,
    answer=answer,
    example={"aadt": 12000, "speed_kmh": 80, "heavy_pct": 10, "surface": "Grade 3/5", "distance_m": 40},
)
