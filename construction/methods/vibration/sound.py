"""Working and range warnings for the sound that comes with vibration: airblast and ground-borne noise."""

from assessments.calculator_kit.spec import Step
from construction.methods.vibration import equations
from construction.methods.vibration.base import outside
from construction.methods.vibration.equations import GUIDE

SURFACE_SITE_CONSTANT = 516.0


def site_constant_warnings(site_constant: float) -> list[str]:
    if site_constant == SURFACE_SITE_CONSTANT or 10 <= site_constant <= 100:
        return []
    return [
        f"The site constant, {site_constant:g}, is outside the method's range: 10 to 100 confined, or 516 unconfined."
    ]


def airblast_working(distance_m: float, charge_kg: float, site_constant: float) -> list[Step]:
    pressure = float(equations.overpressure_kpa(distance_m, charge_kg, site_constant))
    return [
        Step(
            term="Overpressure",
            equation=f"{site_constant:g} × ({distance_m:.4g} / ∛{charge_kg:g})^−1.45",
            value=pressure,
            unit="kPa",
            source=f"{GUIDE}, equation 9",
        ),
        Step(
            term="Airblast",
            equation=f"20 lg({pressure:.4g} / 0.00000002)",
            value=float(equations.airblast_db(distance_m, charge_kg, site_constant)),
            unit="dB LZpeak",
            source=f"{GUIDE}, equation 10",
        ),
    ]


def ground_borne_warnings(distance_m: float) -> list[str]:
    return outside("The distance", distance_m, 10, 100, "m")


def ground_borne_working(distance_m: float) -> list[Step]:
    return [
        Step(
            term="Ground-borne noise in the room",
            equation=f"127 − 54 lg({distance_m:.4g})",
            value=float(equations.ground_borne_noise_db(distance_m)),
            unit="dB",
            source=f"{GUIDE}, equation 11",
        )
    ]
