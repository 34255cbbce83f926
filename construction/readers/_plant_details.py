"""The further columns of an exported plant list, so that uploading it again loses nothing.

Each key is a plant item's field with a prefix, so that no heading in a contractor's own list is mistaken for one.
"""

from assessments.parsing.parsers import Number, Text
from assessments.parsing.spec import Column

PREFIX = "item_"

_WORDS = {
    "library_key": "Library entry",
    "measured_plant": "Measured on this project as",
    "octaves_db": "Its own octave bands",
    "level_source": "Source of the level",
    "haul_route": "Own route or area",
    "kind": "Treated as",
    "vibration_source": "Vibration method",
    "phase": "Vibration phase",
    "character": "Kind of vibration",
    "vibration_reference": "Source of the vibration data",
}
_NUMBERS = {
    "setback_m": "Kept back (m)",
    "x": "Fixed easting (NZTM)",
    "y": "Fixed northing (NZTM)",
    "drums": "Vibrating drums",
    "amplitude_mm": "Drum amplitude (mm)",
    "drum_width_m": "Vibrating drum width (m)",
    "energy_j": "Energy of one blow (J)",
    "toe_depth_m": "Pile toe depth (m)",
    "kp": "Ground factor kp",
    "tunnel_depth_m": "Tunnel depth (m)",
    "charge_kg": "Charge in one delay (kg)",
    "site_constant": "Airblast site constant",
}
HEADINGS = _WORDS | _NUMBERS

DETAIL_COLUMNS = tuple(
    Column(PREFIX + field, heading, Text(300) if field in _WORDS else Number(low=0), in_template=False)
    for field, heading in HEADINGS.items()
)
