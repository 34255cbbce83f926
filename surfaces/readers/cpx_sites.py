"""Sites that have both a CPX level and a wayside sound exposure level."""

from assessments.parsing.parsers import Level, Number
from assessments.parsing.spec import Column, Reader, listed
from surfaces.methods.surveys.cpx import Site
from surfaces.readers._surveys import LEAVE_OUT, SITE, SURFACE, name_surface
from surfaces.readers.cpx import CPX


def _uncertainty(of: str) -> Column:
    key = f"{of.lower()}_uncertainty_db"
    usual = Site._field_defaults[key]
    return Column(
        key,
        f"{of} uncertainty (dB)",
        Number("dB", 0.01, 20),
        pattern=rf"^(?=.*\b{of.lower()}\b).*\buncert",
        default=usual,
        example=usual,
        help=f"At 95%. If it is left out, {usual:g} dB.",
    )


COLUMNS = (
    SITE,
    SURFACE,
    CPX,
    Column(
        "sel_db",
        "SEL (dB)",
        Level(30, 130),
        listed("lae, spb level, pass by sel, site sel"),
        required=True,
        example=80.6,
    ),
    _uncertainty("SEL"),
    _uncertainty("CPX"),
    LEAVE_OUT,
)

READER = Reader("CPX and wayside sites", COLUMNS, finish_row=name_surface)
