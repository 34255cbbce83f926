"""Airblast from one charge at one distance."""

from pydantic import Field

from assessments.calculator_kit.spec import Calculator, Input, Output
from assessments.methods.decibels import whole_db
from construction.methods.vibration import equations
from construction.methods.vibration.criteria import AIRBLAST_LIMITS_DB, CATEGORY_NAMES
from construction.methods.vibration.inverse import airblast_setback_m, largest_charge_for_airblast_kg
from construction.methods.vibration.sound import airblast_working, site_constant_warnings


class AirblastInput(Input):
    charge_kg: float = Field(title="Charge (kg)", description="The explosive fired in one delay.", ge=1e-6, le=1e6)
    distance_m: float = Field(title="Distance (m)", description="From the charge to the building.", ge=1e-3, le=1e5)
    site_constant: float = Field(
        title="Site constant",
        description="516 for a charge on the surface; 10 to 100 for one confined in a borehole.",
        ge=1e-3,
        le=1e5,
    )


class AirblastOutput(Output):
    lzpeak_db: float = Field(title="Airblast (dB LZpeak)")
    verdict: str = Field(title="At an occupied home (Category A is 120 dB, B is 133 dB)")
    setback_m: float = Field(title="Distance at which Category A is met (m)")
    largest_charge_kg: float = Field(title="Indicative largest charge within Category A (kg)")


def calculate(given: AirblastInput) -> AirblastOutput:
    distance, charge, constant = given.distance_m, given.charge_kg, given.site_constant
    level = float(equations.airblast_db(distance, charge, constant))
    return AirblastOutput(
        lzpeak_db=level,
        verdict=CATEGORY_NAMES[sum(whole_db(level) > limit for limit in AIRBLAST_LIMITS_DB)],
        setback_m=airblast_setback_m(charge, AIRBLAST_LIMITS_DB.a, constant),
        largest_charge_kg=float(largest_charge_for_airblast_kg(distance, AIRBLAST_LIMITS_DB.a, constant)),
        warnings=site_constant_warnings(constant),
        working=airblast_working(distance, charge, constant),
    )


CALCULATOR = Calculator(
    title="Airblast",
    summary="The pressure wave from a blast, how far it reaches, and the largest charge that stays within the limit.",
    input=AirblastInput,
    output=AirblastOutput,
    calculate=calculate,
    answer=lambda result: f"Airblast is about {whole_db(result.lzpeak_db)} dB. {result.verdict} at a home.",
    page="vibration-calculators:airblast",
    example={"charge_kg": 8, "distance_m": 250, "site_constant": 100},
)
