"""`python -m roadnoise.precompile` compiles the engines now, so that nobody's first calculation waits."""

import numpy as np
from shapely import LineString

from construction.methods.prediction.diffraction import shares
from construction.methods.prediction.screening import Screen, Screens
from roadnoise.catalogues import CALCULATORS

if __name__ == "__main__":
    for name in ("crtn-scene", "iso9613"):
        CALCULATORS[name].run(CALCULATORS[name].example)
    wall = Screens([Screen(LineString([(5, -5), (5, 5)]), 3)])
    shares(np.zeros((1, 4)), np.array([[10.0, 0, 0, 0]]), np.array([-1]), wall.packed)
