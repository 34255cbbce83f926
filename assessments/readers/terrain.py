"""A digital elevation model, as one row that describes it and the array `heights`."""

import numpy as np

from assessments.errors import InputError
from assessments.parsing import limits
from assessments.parsing.result import Choices, Ground, Reading
from assessments.parsing.spec import Reader
from assessments.parsing.terrain import read_terrain


class TerrainReader(Reader):
    def read(
        self, data: bytes, name: str = "", choices: Choices | None = None, ground: Ground | None = None
    ) -> Reading:
        reading = Reading()
        try:
            terrain = read_terrain(data)
        except InputError as error:
            reading.note("error", str(error))
            return reading
        for note in terrain.notes:
            reading.note("converted", note)
        rows, columns = terrain.heights.shape
        place = {
            "west": terrain.west,
            "north": terrain.north,
            "cell_m": terrain.cell_m,
            "rows": rows,
            "columns": columns,
        }
        heights = {"lowest_m": float(np.nanmin(terrain.heights)), "highest_m": float(np.nanmax(terrain.heights))}
        reading.rows, reading.arrays = [{"row": 1, **place, **heights}], {"heights": terrain.heights}
        return reading


READER = TerrainReader("Terrain", (), max_bytes=limits.LOG_BYTES)
