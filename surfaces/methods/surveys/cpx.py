"""Close-proximity (CPX) levels and their link to the wayside: Road Surface Noise Corrections, Part 2 (2022)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from surfaces.methods.surface import Family
from surfaces.methods.surveys.pass_by import energy_mean

SEGMENT_M = 20
THICKNESS_DB_PER_MM = -0.1
"""For porous asphalt. Section 4.1.2 assumes it, from studies that found −0.3 to −2.2 dB a centimetre."""
SITE_WEIGHTS_DB = (-13.10, -9.81, -6.23, -2.39, 3.54, 6.21, 3.52, -2.28, -4.39, -6.64, -7.75)
"""Table C-4, in the direction of travel. As energies they sum to 11, so they are used as relative weights."""
FEWEST_SITES = 3


class Line(NamedTuple):
    """SEL against CPX, and the CPX levels that it was fitted over."""

    slope: float
    intercept: float
    lowest_db: float
    highest_db: float
    source: str
    r_squared: float
    sites: int

    def sel_db(self, cpx_db: float) -> float:
        return self.slope * cpx_db + self.intercept

    @property
    def equation(self) -> str:
        return f"{self.slope:.3f} CPX {'−' if self.intercept < 0 else '+'} {abs(self.intercept):.1f}"

    def range_warning(self, cpx_db: float) -> str:
        if self.lowest_db <= cpx_db <= self.highest_db:
            return ""
        fitted = f"{self.lowest_db:.1f} to {self.highest_db:.1f} dB"
        return f"{cpx_db:.1f} dB is outside the {fitted} that {self.source} was fitted over."


PUBLISHED = {
    "porous": Line(1.314, -55.2, 94.69, 99.24, "equation 3.4", 0.81, 9),
    "chipseal": Line(1.256, -45.9, 98.28, 102.05, "equation 3.5", 0.77, 9),
    "dense": Line(1.948, -116.1, 94.69, 102.05, "equation 3.6", 0.92, 18),
}
GROUPS = {
    Family.POROUS: "porous",
    **dict.fromkeys((Family.CHIPSEAL, Family.TEXTURISING, Family.SLURRY, Family.CAPE), "chipseal"),
    **dict.fromkeys((Family.DENSE, Family.SMA), "dense"),
}
"""Which line each kind of surface takes (section 3.4). The report gives none for concrete or macadam."""


class Summary(NamedTuple):
    segments: int
    mean_db: float
    sd_db: float | None
    upper_quartile_db: float


def summarise(levels_db: Sequence[float]) -> Summary:
    """The upper quartile is the level that stands for a surface. Section 4.1.3.

    >>> summarise([96, 97, 98, 99, 100]).upper_quartile_db
    99.0
    """
    spread = float(np.std(levels_db, ddof=1)) if len(levels_db) > 1 else None
    return Summary(len(levels_db), float(np.mean(levels_db)), spread, float(np.quantile(levels_db, 0.75)))


def at_thickness_db(cpx_db: float, laid_mm: float, wanted_mm: float) -> float:
    """
    >>> at_thickness_db(98.6, 30, 50)
    96.6
    """
    return cpx_db + THICKNESS_DB_PER_MM * (wanted_mm - laid_mm)


def site_level_db(
    starts_m: ArrayLike, ends_m: ArrayLike, levels_db: ArrayLike, site_m: float, increasing: bool = True
) -> float | None:
    """The CPX level that a wayside site hears, or None unless all of the 220 m about it was measured.

    Segments are re-cut to centre on the site (C.6.3), with repeated runs averaged, and then weighted (C.6.4).
    """
    starts, ends = np.asarray(starts_m, dtype=float), np.asarray(ends_m, dtype=float)
    recut = []
    for centre in site_m + SEGMENT_M * np.arange(-5, 6) * (1 if increasing else -1):
        metres = centre + np.arange(-SEGMENT_M / 2 + 0.5, SEGMENT_M / 2)
        near = (ends > metres[0]) & (starts <= metres[-1])
        covers = (starts[near] <= metres[:, None]) & (metres[:, None] < ends[near])
        if not covers.any(axis=1).all():
            return None
        recut.append(energy_mean(np.asarray(levels_db)[near], (covers / covers.sum(axis=1, keepdims=True)).sum(axis=0)))
    return energy_mean(recut, 10 ** (np.array(SITE_WEIGHTS_DB) / 10))


class Site(NamedTuple):
    """Uncertainties are expanded (k = 2)."""

    cpx_db: float
    sel_db: float
    porous: bool
    sel_uncertainty_db: float = 1.5
    cpx_uncertainty_db: float = 1.0


def fit(sites: Sequence[Site]) -> Line | None:
    """Least squares of SEL on CPX, weighted by the inverse of the variance of each site's SEL. Section 3.3.2."""
    if len(sites) < FEWEST_SITES or len({site.cpx_db for site in sites}) < 2:
        return None
    cpx, sel, _, sel_uncertainty, _ = np.array(sites, dtype=float).T
    weights = (2 / sel_uncertainty) ** 2
    slope, intercept = np.polyfit(cpx, sel, 1, w=np.sqrt(weights))
    spread = np.sum(weights * (sel - np.average(sel, weights=weights)) ** 2)
    unexplained = np.sum(weights * (sel - slope * cpx - intercept) ** 2) / spread if np.ptp(sel) else 1
    limits = float(cpx.min()), float(cpx.max())
    return Line(float(slope), float(intercept), *limits, "the refitted line", float(1 - unexplained), len(sites))


def refit(sites: Sequence[Site]) -> dict[str, Line]:
    """The three lines, as in `PUBLISHED`: porous sites, the others, and all. One with too few sites is left out."""
    groups = {
        "porous": [site for site in sites if site.porous],
        "chipseal": [site for site in sites if not site.porous],
        "dense": sites,
    }
    return {group: line for group, chosen in groups.items() if (line := fit(chosen))}
