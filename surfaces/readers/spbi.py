"""Each site's pass-by levels for three classes of vehicle, at one of the index's reference speeds."""

from assessments.parsing.parsers import Choice, Level
from assessments.parsing.spec import Column, Reader, listed
from surfaces.methods.surveys.spbi import SPEEDS_KMH
from surfaces.readers._surveys import SITE, SURFACE, name_surface

_LEVEL = Level(30, 130)
_NOT_A_LEVEL = r"\b(speed|km|kph|count|number|no|n|pct|mix|share|weight\w*|sd)\b"
_SPEEDS = Choice({name: (f"{car}", f"{car} km/h") for name, (car, _) in SPEEDS_KMH.items()})

COLUMNS = (
    SITE,
    SURFACE,
    Column(
        "speed",
        "Speed",
        _SPEEDS,
        listed("speed category, speed condition, reference speed"),
        required=True,
        example="High",
        help="Low, medium or high.",
    ),
    Column(
        "car_db",
        "Cars (dB)",
        _LEVEL,
        listed("car, car level, l1"),
        pattern=r"\bcars?\b",
        unless=_NOT_A_LEVEL,
        required=True,
        example=80,
    ),
    Column(
        "medium_truck_db",
        "Medium trucks (dB)",
        _LEVEL,
        listed("medium truck, l2a, mcv"),
        pattern=r"\b(medium|dual axle)\b",
        unless=_NOT_A_LEVEL,
        required=True,
        example=83,
    ),
    Column(
        "heavy_truck_db",
        "Heavy trucks (dB)",
        _LEVEL,
        listed("heavy truck, l2b, hcv"),
        pattern=r"\b(heavy trucks?|multi axle)\b",
        unless=_NOT_A_LEVEL,
        required=True,
        example=86,
    ),
)

READER = Reader("Statistical pass-by survey", COLUMNS, finish_row=name_surface)
