"""Invented surface surveys, one of each kind."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import timedelta
from random import Random

from assessments.imports.services import import_file
from roadnoise.demo import Demo
from surfaces.methods.surveys.pass_by import speed_correction_db
from surfaces.surveys.models import Kind, Survey

ORDER = 90

# Surface: CPX level, wayside SEL, and the maximum levels of a car and a truck at 50 km/h.
_SURFACES = {
    "Grade 3/5": (101.4, 81.4, 79.0, 85.0),
    "AC-10": (98.6, 77.3, 73.5, 84.0),
    "PA-10 30 mm": (97.4, 72.9, 73.0, 82.0),
}


def _add(
    demo: Demo, kind: Kind, name: str, headings: str, rows: Iterable[Sequence[object]], **settings: object
) -> None:
    survey = Survey.objects.create(
        project=demo.project,
        kind=kind,
        name=name,
        surveyed_on=demo.today - timedelta(days=120),
        notes="Invented demo readings.",
        **settings,
    )
    text = io.StringIO()
    csv.writer(text).writerows(
        [headings.split(", "), *([round(v, 1) if isinstance(v, float) else v for v in r] for r in rows)]
    )
    import_file(demo.staff, demo.project, kind, f"{kind}.csv", text.getvalue().encode(), target=survey)


def build(demo: Demo) -> None:
    scatter = Random(1).gauss
    speeds = [scatter(76, 8) for _ in range(32)]
    levels = [scatter(80.4, 1.3) - speed_correction_db(speed) + 8 * (n == 11) for n, speed in enumerate(speeds)]
    site = {"surface": "Grade 3/5", "air_temperature_c": 11, "soft_ground_pct": 30, "outliers": "12"}
    passes = zip(range(1, 33), levels, speeds, strict=True)
    _add(demo, Kind.PASS_BY, "Pass-by, west of the town", "Pass-by, SEL, Speed", passes, **site)

    along = [(start, list(_SURFACES)[(start >= 600) + (start >= 1000)]) for start in range(0, 1500, 20)]
    segments = [(start, scatter(_SURFACES[surface][0], 0.5), surface) for start, surface in along]
    _add(demo, Kind.CPX, "CPX, eastbound", "Start (m), CPX, Surface", segments, site_m=250, design_thickness_mm=50)

    shifts = [
        (surface, cpx, sel, shift) for surface, (cpx, sel, *_) in _SURFACES.items() for shift in (-1.2, -0.3, 0.6)
    ]
    sites = [(f"Site {n}", s, cpx + by, scatter(sel + 1.3 * by, 0.5)) for n, (s, cpx, sel, by) in enumerate(shifts, 1)]
    _add(demo, Kind.REGRESSION, "Regional CPX and pass-by sites", "Site, Surface, CPX, SEL", sites)

    maxima = [
        (surface, vehicle, scatter(level + 1, 1.5), 55)
        for surface, (_, _, car, truck) in _SURFACES.items()
        for vehicle, level in [("Car", car)] * 20 + [("Truck", truck)] * 10
    ]
    traffic = {"heavy_pct": 9, "speed_kmh": 50}
    _add(demo, Kind.MAXIMUM, "Maximum levels in the town", "Surface, Vehicle, LAmax, Speed", maxima, **traffic)

    classes = [
        (surface, speed, car + faster, truck - 4 + faster / 2, truck - 1 + faster / 2)
        for surface, (_, _, car, truck) in _SURFACES.items()
        for speed, faster in (("Low", -3), ("Medium", 2), ("High", 6))
    ]
    _add(demo, Kind.SPBI, "Pass-by index", "Surface, Speed, Cars, Medium trucks, Heavy trucks", classes)
