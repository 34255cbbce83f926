"""A machine's level term by term, for a person to check."""

from assessments.calculator_kit.spec import Step
from construction.methods import noise
from construction.methods.noise import Plant

GUIDE = "Construction guide (2019)"
BEYOND_RANGE = (
    "The method's range is 200 m. Beyond that it over-predicts, because it leaves out absorption by ground and air."
)


def _step(term: str, equation: str, value_db: object, number: str) -> Step:
    value = float(value_db)  # type: ignore[arg-type]
    return Step(term=term, equation=equation, value=value, unit="dB", source=f"{GUIDE}, {number}")


def laeq_steps(plant: Plant, distance_m: float) -> list[Step]:
    """The terms that add up to a machine's unscreened LAeq(15 min).

    >>> [round(step.value) for step in laeq_steps(Plant("Bulldozer", 81, quantity=4), 50)]
    [81, -14, 3, 6]
    """
    level = Step(term="Level at 10 m", value=plant.lp10_db, unit="dB", source=plant.source)
    terms = _haul_steps if plant.motion == "fast" else _point_steps
    return [level, *terms(plant, distance_m)]


def _haul_steps(plant: Plant, distance_m: float) -> list[Step]:
    flow, speed, ten_lg = plant.vehicles_per_hour, plant.speed_kmh, noise.share_correction
    return [
        _step("Vehicles an hour", f"10 lg({flow:g})", ten_lg(flow), "equation 6"),
        _step("Speed", f"−10 lg({speed:g} km/h)", -ten_lg(speed), "equation 6"),
        _step("Distance", f"−10 lg({distance_m:.1f} m)", -ten_lg(distance_m), "equation 6"),
        _step("Constant, with the façade reflection", "", -2, "equation 6"),
    ]


def _point_steps(plant: Plant, distance_m: float) -> list[Step]:
    ten_lg = noise.share_correction
    steps = [
        _step("Distance", f"−20 lg({distance_m:.1f} m / 10 m)", noise.distance_correction(distance_m), "equation 2"),
        _step("Façade reflection", "", noise.FACADE_DB, "equation 2"),
    ]
    if plant.quantity != 1:
        steps.append(_step("Number of machines", f"10 lg({plant.quantity:g})", ten_lg(plant.quantity), "equation 3"))
    if plant.on_time_pct != 100:
        equation = f"10 lg({plant.on_time_pct:g} / 100)"
        steps.append(_step("On-time", equation, ten_lg(plant.on_time_pct / 100), "equation 5"))
    if plant.motion == "slow":
        equation = f"10 lg(min(1, 0.07 + 0.6^({plant.traverse_m:g} m / {distance_m:.1f} m)))"
        factor = noise.traverse_factor(plant.traverse_m, distance_m)
        steps.append(_step("Moving to and fro", equation, ten_lg(factor), "equations 7 and 8"))
    return steps
