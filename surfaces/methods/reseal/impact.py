"""How residents respond to a change of surface. Surface guide (2014), section 4.4."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db_array
from surfaces.methods.surface import Family

HIGH_DB, LOW_DB = 70, 60
LARGE_RISE_DB = 3.5
NOTICED_DB = 0.5
"""A PPF counts as affected when its change rounds to a whole decibel or more."""

VERDICTS = {
    "noisier": "Noisier",
    "unknown": "Not assessed",
    "similar": "Little change",
    "same": "Same surface",
    "quieter": "Quieter",
}


def rise_in_acutely_affected_pct(existing_db: ArrayLike, increase_db: ArrayLike) -> NDArray[np.int64]:
    """The guide gives figures above 70 dB and below 60 dB. Between them this is the higher figure, as an upper bound.

    >>> rise_in_acutely_affected_pct([72, 72, 72, 55, 55], [1, 3.5, 3.6, 3.5, 3.6]).tolist()
    [5, 10, 15, 0, 5]
    """
    increase = np.asarray(increase_db, dtype=float).round(1)
    steps = 1 * (increase >= NOTICED_DB) + (increase > 1) + (increase > LARGE_RISE_DB)
    return 5 * np.where(whole_db_array(existing_db) < LOW_DB, steps == 3, steps)


def size_of(increase_db: float) -> str:
    """The guide's three steps.

    >>> [size_of(increase_db) for increase_db in (1, 3.5, 3.6)]
    ['slight', 'clear', 'large']
    """
    return "large" if round(increase_db, 1) > LARGE_RISE_DB else "clear" if round(increase_db, 1) > 1 else "slight"


def unmodelled_reading(increase_db: float) -> str:
    """The guide's reading of a rise, where the levels at homes are not known."""
    high_pct, low_pct = rise_in_acutely_affected_pct([HIGH_DB + 1, LOW_DB - 1], [increase_db, increase_db]).tolist()
    said = f"A {size_of(increase_db)} rise: {high_pct}% more people acutely affected where it is over {HIGH_DB} dB now"
    return f"{said}, and {low_pct}% even under {LOW_DB} dB." if low_pct else f"{said}."


def verdict(before: str, after: str, change_db: float) -> str:
    if before == after:
        return "same"
    return "noisier" if change_db >= NOTICED_DB else "quieter" if change_db <= -NOTICED_DB else "similar"


def same_surface_reading(family: Family | None) -> str:
    settling = " New chipseal is about 1 dB louder for up to a year, usually with little impact."
    return "Needs no further consideration." + settling * (family is Family.CHIPSEAL)


def noisier_reading(existing_db: NDArray[np.float64], increase_db: NDArray[np.float64]) -> str:
    """The guide's reading for the PPFs that get louder, in its bands of existing noise."""
    level, rise = whole_db_array(existing_db), rise_in_acutely_affected_pct(existing_db, increase_db)
    high, low = level > HIGH_DB, level < LOW_DB
    middle, said = ~high & ~low, []
    if high.any():
        said.append(f"{_ppfs(high)} already over {HIGH_DB} dB: a {rise[high].max()}% rise in people acutely affected.")
    if middle.any():
        bound = f"the guide gives no figure, but at most a {rise[middle].max()}% rise in people acutely affected"
        said.append(f"{_ppfs(middle)} at {LOW_DB} to {HIGH_DB} dB: {bound}.")
    if low.any():
        response = "a 5% rise in people acutely affected" if rise[low].any() else "a strong response is less likely"
        said.append(f"{_ppfs(low)} under {LOW_DB} dB: {response}.")
    return " ".join(said)


def _ppfs(marked: NDArray[np.bool_]) -> str:
    return counted(int(marked.sum()), "PPF")
