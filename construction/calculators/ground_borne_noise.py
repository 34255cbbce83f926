"""The rumble heard in a room above tunnel boring."""

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output
from assessments.methods.decibels import whole_db
from construction.methods.vibration.criteria import CATEGORY_NAMES, GROUND_BORNE_LIMITS_DB
from construction.methods.vibration.equations import ground_borne_noise_db
from construction.methods.vibration.sound import ground_borne_warnings, ground_borne_working


class GroundBorneInput(Input):
    distance_m: float = Field(
        title="Distance (m)", description="In a straight line from the tunnel to the building.", ge=1e-3, le=1e5
    )


class GroundBorneOutput(Output):
    level_db: float = Field(title="Level in the room (dB)")
    night_verdict: str = Field(title="In a bedroom at night (Category A is 30 dB, B is 35 dB)")
    day_verdict: str = Field(title="In other rooms by day (Category A is 35 dB, B is 40 dB)")


def calculate(given: GroundBorneInput) -> GroundBorneOutput:
    level = float(ground_borne_noise_db(given.distance_m))
    verdicts = {
        period: CATEGORY_NAMES[sum(whole_db(level) > limit for limit in limits)]
        for period, limits in GROUND_BORNE_LIMITS_DB.items()
    }
    return GroundBorneOutput(
        level_db=level,
        night_verdict=verdicts["night"],
        day_verdict=verdicts["day"],
        warnings=ground_borne_warnings(given.distance_m),
        working=ground_borne_working(given.distance_m),
    )


CALCULATOR = Calculator(
    title="Ground-borne noise from tunnelling",
    summary="The rumble that tunnel boring causes inside a building, against the day and night limits.",
    input=GroundBorneInput,
    output=GroundBorneOutput,
    calculate=calculate,
    answer=lambda result: (
        f"The rumble indoors is about {whole_db(result.level_db)} dB. {result.night_verdict} at night."
    ),
    page="vibration-calculators:ground-borne-noise",
    example={"distance_m": 45},
)
