"""What a surface costs to lay and how long it lasts. Surface guide (2014), sections 3.11 and 3.12."""

from bisect import bisect_right
from typing import Literal

from surfaces.methods.surface import HIGH_STRENGTH, TWO_COAT, Family, Surface

Setting = Literal["urban", "rural"]

POLYMER_EXTRA = 2.0
STRENGTHENING_EXTRA = 20.0
EPOXY_FACTOR = 2.3  # Section 2.10
BASE_SURFACE = {"urban": "Grade 4", "rural": "Grade 2"}

# Table 3.3, as (urban, rural). None is the table's "n/a".
RELATIVE_COSTS: dict[str, tuple[float | None, float | None]] = {
    "Grade 6": (0.6, 0.5),
    "Grade 5": (1, 0.9),
    "Grade 4": (1, 0.7),
    "Grade 3": (None, 0.9),
    "Grade 2": (None, 1),
    "Grade 4/6": (1.1, 0.8),
    "Grade 3/5": (1.3, 1),
    "Grade 2/4": (1.6, 1.2),
    "AC-10": (4.5, None),
    "AC-14": (5.5, 4),
    "AC-20": (6.5, 5),
    "PA-10": (6, 4.5),
    "PA-10-HS": (6, 4.5),
    "SMA-10": (8, 6),
    "SMA-14": (10, 7.5),
}

# Table 3.4.
TRAFFIC_BANDS = (
    "under 100",
    "100 to 500",
    "500 to 2,000",
    "2,000 to 4,000",
    "4,000 to 10,000",
    "10,000 to 20,000",
    "over 20,000",
)
LIVES_YEARS = {
    "Grade 6": (8, 5, 4, 3, 2, 1, 1),
    "Grade 5": (8, 7, 5, 5, 4, 3, 2),
    "Grade 4": (12, 10, 8, 7, 6, 5, 4),
    "Grade 3": (14, 12, 10, 9, 8, 7, 6),
    "Grade 2": (16, 14, 12, 11, 10, 9, 8),
    "Grade 4/6": (14, 12, 10, 9, 8, 6, 4),
    "Grade 3/5": (16, 14, 12, 11, 10, 8, 6),
    "Grade 2/4": (18, 16, 14, 13, 12, 10, 9),
    "Slurry seal": (8, 7, 6, 5, 4, 3, 2),
    "AC-10": (16, 15, 13, 13, 12, 11, 10),
    "OGPA": (12, 11, 9, 9, 8, 7, 6),
    "SMA": (15, 14, 11, 11, 10, 8, 7),
}
_LIFE_ROWS = {Family.SLURRY: "Slurry seal", Family.DENSE: "AC-10", Family.POROUS: "OGPA", Family.SMA: "SMA"}


def cost_row(surface: Surface) -> str | None:
    """The surface's row in table 3.3, which takes no account of thickness or binder."""
    size_mm = surface.size_mm
    if surface.family is Family.POROUS and surface.variant in ("", HIGH_STRENGTH):
        size_mm = size_mm or 10  # The table's only porous asphalt.
    name = Surface(surface.family, surface.variant, surface.grades, size_mm).name
    return name if name in RELATIVE_COSTS else None


def table_cost(surface: Surface, setting: Setting) -> float | None:
    """Table 3.3: cost relative to grade 4 chipseal in town, or to grade 2 in the country."""
    row = cost_row(surface)
    return RELATIVE_COSTS[row][setting == "rural"] if row else None


def usual_cost(surface: Surface, setting: Setting) -> float | None:
    """Table 3.3, but nothing for a layer of 50 mm or more, whose extra material the table does not price."""
    return None if (surface.thickness_mm or 0) >= 50 else table_cost(surface, setting)


def relative_cost(
    surface: Surface, setting: Setting, *, polymer: bool = False, strengthening: bool = False
) -> float | None:
    """Table 3.3 with the extras of section 3.11, or None where the guide gives no cost.

    >>> relative_cost(Surface(Family.POROUS, size_mm=10), "rural", polymer=True)
    6.5
    """
    cost = table_cost(surface, setting)
    if cost is None:
        return None
    if surface.epoxy and surface.family is Family.POROUS:
        cost *= EPOXY_FACTOR
    return cost + POLYMER_EXTRA * (polymer or surface.polymer) + STRENGTHENING_EXTRA * strengthening


def traffic_band(aadt: float) -> int:
    """The column of table 3.4. A count that two columns share takes the busier one, with the shorter life.

    >>> [TRAFFIC_BANDS[traffic_band(aadt)] for aadt in (4_000, 20_000)]
    ['4,000 to 10,000', '10,000 to 20,000']
    """
    return bisect_right((100, 500, 2_000, 4_000, 10_000), aadt) + (aadt > 20_000)


def life_row(surface: Surface) -> str | None:
    if surface.family is Family.CHIPSEAL and surface.variant in ("", TWO_COAT):
        name = Surface(surface.family, surface.variant, surface.grades).name
        return name if name in LIVES_YEARS else None
    return _LIFE_ROWS.get(surface.family)


def life_years(surface: Surface, aadt: float) -> int | None:
    """Table 3.4, or None where the guide gives no life.

    >>> life_years(Surface(Family.CHIPSEAL, grades=(4,)), 15_000)
    5
    """
    row = life_row(surface)
    return LIVES_YEARS[row][traffic_band(aadt)] if row else None
