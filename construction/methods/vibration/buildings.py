"""From vibration on open ground to vibration at a building's foundation and on its floors. Tables 9 to 11."""

import numpy as np
from numpy.typing import ArrayLike

from construction.methods.vibration.equations import Floats, floats

# Low and high factors on the free-field ppv. An unknown building ("") is given no reduction.
FOUNDATION_FACTORS = {
    "": (1.0, 1.0),
    "slab": (1.0, 1.0),
    "single-family": (0.56, 1.0),
    "low-rise": (0.35, 0.79),
    "masonry-footings": (0.22, 0.56),
    "masonry-piles": (0.2, 0.56),
}
FOUNDATION_NAMES = {
    "": "Not known",
    "slab": "Slab on the ground",
    "single-family": "Single family house",
    "low-rise": "One or two storey residential",
    "masonry-footings": "Two to four storey masonry on spread footings",
    "masonry-piles": "Large masonry building on piles",
}
STOREY_FACTORS = (0.79, 0.89)
RESONANCE_FACTOR = 2.0
STOREY_RULES = {
    "compound": "Each storey reduces vibration (table 10)",
    "guide-example": "Multiply by the number of storeys (the example in table 11)",
}


def storey_factor(per_storey: float, storeys: ArrayLike, rule: str = "compound") -> Floats:
    """Vibration on a floor relative to the foundation, which is storey 0.

    The guide's example multiplies by the storeys, which amplifies, though its table 10 and its text attenuate.

    >>> round(float(storey_factor(0.89, 2)), 4), round(float(storey_factor(0.89, 2, "guide-example")), 2)
    (0.7921, 1.78)
    """
    count = floats(storeys)
    if rule == "guide-example":
        return np.where(count > 0, per_storey * count, 1.0)
    return per_storey**count


def worst_floor_factor(floors: ArrayLike, resonant: ArrayLike, rule: str = "compound") -> Floats:
    """The highest factor on any floor of a building, at the top of the range.

    That is the lowest floor, with a factor of 1, unless the rule amplifies. The guide's example counts the top
    floor of a two storey building as storey 2.

    >>> worst_floor_factor([1, 3], [True, False]).tolist(), worst_floor_factor([2], [True], "guide-example").tolist()
    ([2.0, 1.0], [3.56])
    """
    top = storey_factor(STOREY_FACTORS[1], floors, rule)
    return np.maximum(top, 1.0) * np.where(np.asarray(resonant, dtype=bool), RESONANCE_FACTOR, 1.0)
