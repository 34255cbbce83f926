"""A second opinion on the draft surface corrections, for as long as the set in force is not loaded.

The 2022 report (section 5.1) says that its values are not validated for mixed traffic or at other speeds than its own.
The 2014 set is withdrawn, but it is the only other published for New Zealand, so the gap shows how much is at stake.
"""

from contextlib import suppress
from dataclasses import replace

from assessments.errors import InputError
from surfaces.methods.correction_sets import NZ_2014, NZ_2022_DRAFT
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.matching import class_of
from surfaces.methods.names import parse_surface
from surfaces.methods.surface import Family

WHY = "The draft surface corrections have not been validated for mixed traffic, or for speeds other than 80 km/h."
_NEAREST_ROW = {Family.POROUS: "PA-10", Family.DENSE: "AC-14"}


def is_unsettled(set_key: str) -> bool:
    return set_key == NZ_2022_DRAFT.key


def correction_2014_db(corrections: CorrectionSet, surface: str, heavy_pct: float, speed_kmh: float) -> float | None:
    """What the 2014 set gives in place of the draft, or None where `corrections` is another set.

    A surface that it does not list takes the nearest of its kind. A project's own measured value stands in both.

    >>> [round(correction_2014_db(NZ_2022_DRAFT, name, 0, 80), 1) for name in ("Grade 3/5", "EPA-7 40 mm")]
    [4.0, -2.0]
    """
    if not is_unsettled(corrections.key):
        return None
    older = replace(NZ_2014, measured=corrections.measured)
    with suppress(InputError):
        return older.correct(surface, heavy_pct, speed_kmh).correction_db
    with suppress(InputError):
        parsed = parse_surface(surface)
        nearest = _NEAREST_ROW.get(parsed.family) or class_of(parsed)[0]
        return NZ_2014.correct(nearest, heavy_pct, speed_kmh).correction_db
    return None
