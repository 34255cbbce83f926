"""Pass-by surveys of maximum level, with a row for each vehicle or for each site's mean."""

from dataclasses import replace

from assessments.parsing.parsers import Choice, Level
from assessments.parsing.spec import Column, Reader, listed
from surfaces.readers._surveys import SITE, SPEED, SURFACE, name_surface

_VEHICLES = Choice(
    {"car": listed("cars, light, pc, lcv, ute, van, suv"), "truck": listed("trucks, heavy, hcv, mcv, bus")}
)

COLUMNS = (
    SITE,
    SURFACE,
    Column(
        "vehicle",
        "Vehicle",
        _VEHICLES,
        listed("vehicle class, vehicle type, class, type"),
        required=True,
        example="Car",
    ),
    Column(
        "level_db",
        "Maximum level (dB)",
        Level(30, 130),
        listed("lamax, lafmax, lmax, max level, noise level, level"),
        required=True,
        example=74.5,
    ),
    replace(SPEED, required=True, example=55),
)

READER = Reader("Maximum-level survey", COLUMNS, finish_row=name_surface)
