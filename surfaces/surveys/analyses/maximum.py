from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from assessments.parsing.result import Row
from surfaces.methods.correction_sets import BUILT_IN
from surfaces.methods.corrections import mixed_correction_db
from surfaces.methods.names import known_surface
from surfaces.methods.surveys import maximum
from surfaces.surveys.findings import Findings, Listing, unknown_surfaces
from surfaces.surveys.models import Survey

if TYPE_CHECKING:
    from matplotlib.axes import Axes

METHOD = (
    "This follows Road Surface Effects on Traffic Noise, Stage 3 (research report 326, 2007). Levels are adjusted to "
    "50 km/h by 25 lg(v/50) for cars and 20 lg(v/50) for trucks, and averaged arithmetically. A correction to CRTN is "
    "−2 dB plus the difference from AC-10, with cars and trucks mixed as in the 2014 surface guide."
)
_OLD_BASIS = (
    "These corrections put AC-10 at −2 dB, as the withdrawn 2014 set does. The 2022 draft puts it at 0 dB, so beside "
    "that set they read 2 dB low."
)
_VEHICLES = ("car", "truck")

Differences = dict[str, list[float | None]]


def analyse(survey: Survey, rows: list[Row]) -> Findings:
    means = maximum.means((row["surface"], row["vehicle"], row["level_db"], row["speed_kmh"]) for row in rows)
    reference = survey.reference_surface
    differences: Differences = {
        surface: [
            means[surface, vehicle].level_db - means[reference, vehicle].level_db
            if {(surface, vehicle), (reference, vehicle)} <= means.keys()
            else None
            for vehicle in _VEHICLES
        ]
        for surface, _ in means
    }
    corrections = _corrections(survey, differences)
    listing = [
        (surface, f"{vehicle.title()}s", mean.readings, mean.level_db, differences[surface][_VEHICLES.index(vehicle)])
        for (surface, vehicle), mean in sorted(means.items())
    ]
    warnings = unknown_surfaces(rows, "it gets no correction") + ([_OLD_BASIS] if corrections else [])
    if few := [f"{s} ({v}s)" for (s, v), mean in sorted(means.items()) if mean.readings < maximum.USUAL_SAMPLE[v]]:
        warnings.append(f"Report 326 used at least 20 cars and 10 trucks. These have fewer rows: {', '.join(few)}.")
    if survey.heavy_pct and (cars_only := [surface for surface in corrections if differences[surface][1] is None]):
        warnings.append(
            f"With no truck levels to compare, the car value is used for all traffic: {', '.join(cars_only)}."
        )
    compared = {
        surface: found for surface, found in differences.items() if surface != reference and found[0] is not None
    }
    return Findings(
        _answer(compared, reference),
        METHOD,
        [Listing("Means at 50 km/h", ["Surface", "Vehicles", "Rows", "Level (dB)", f"Less {reference} (dB)"], listing)],
        warnings,
        corrections,
        draw=partial(_draw, compared, reference) if compared else None,
        plot_title=f"Each surface's level less that of {reference}",
    )


def _corrections(survey: Survey, differences: Differences) -> dict[str, float]:
    if survey.reference_surface != "AC-10":
        return {}
    traffic = (survey.heavy_pct or 0, survey.speed_kmh or 50)
    return {
        surface: BUILT_IN["nz-2007"].offset_db + mixed_correction_db(car, car if truck is None else truck, *traffic)
        for surface, (car, truck) in differences.items()
        if car is not None and surface != survey.reference_surface and known_surface(surface)
    }


def _answer(compared: Differences, reference: str) -> str:
    if not compared:
        return f"There is nothing to compare: the file needs cars on {reference} and on another surface."
    cars_db = {surface: car_db or 0 for surface, (car_db, _) in compared.items()}
    ranked = sorted(cars_db, key=cars_db.__getitem__)
    said = [f"{surface} is {_beside(cars_db[surface])}" for surface in dict.fromkeys((ranked[0], ranked[-1]))]
    return f"Against {reference}, for cars, {' and '.join(said)}."


def _beside(difference_db: float) -> str:
    size_db = round(abs(difference_db), 1)
    return f"{size_db:.1f} dB {'louder' if difference_db > 0 else 'quieter'}" if size_db else "the same"


def _draw(compared: Differences, reference: str, axes: "Axes") -> None:
    places = np.arange(len(compared))
    for number, (label, hatch) in enumerate((("Cars", ""), ("Trucks", "//"))):
        levels = np.array([found[number] for found in compared.values()], dtype=float)
        axes.bar(places + 0.4 * number - 0.2, levels, 0.38, label=label, hatch=hatch)
    axes.set_xticks(places, list(compared))
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(ylabel=f"Difference from {reference} (dB)")
