"""Decibel arithmetic and the rounding rule."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Keeps 45.49999999999999, which is 45.5 less floating-point error, on the side that protects the neighbour.
_ROUNDING_SLACK = 1e-9


def energy_sum(levels_db: ArrayLike, axis: int | None = None) -> NDArray[np.float64]:
    """Add levels as energies. Construction guide (2019), equation 4.

    >>> round(float(energy_sum([76, 69, 72])))
    78
    """
    with np.errstate(divide="ignore"):
        return 10 * np.log10(np.sum(10 ** (np.asarray(levels_db, dtype=float) / 10), axis=axis))


def whole_db(level_db: float) -> int:
    """A level as it is shown and judged: to the whole decibel, halves up.

    >>> whole_db(45.4), whole_db(45.5), whole_db(44.5)
    (45, 46, 45)
    """
    return math.floor(level_db + 0.5 + _ROUNDING_SLACK)


def whole_db_array(levels_db: ArrayLike) -> NDArray[np.float64]:
    """`whole_db` for arrays. NaN, meaning no result, stays NaN.

    >>> whole_db_array([45.4, 45.5]).tolist()
    [45.0, 46.0]
    """
    return np.floor(np.asarray(levels_db, dtype=float) + 0.5 + _ROUNDING_SLACK)
