"""Ground heights from a GeoTIFF, on a square NZTM grid."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessments.errors import InputError
from assessments.parsing import limits
from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.archives import Archive
from assessments.parsing.formats.sandbox import run_limited

_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_MOST_TILES = 200


@dataclass(frozen=True, eq=False)
class Terrain:
    heights: NDArray[np.float32]
    """Row 0 is northmost, and NaN is a gap in the data."""
    west: float
    north: float
    cell_m: float
    notes: list[str]


def read_terrain(data: bytes) -> Terrain:
    """Read one GeoTIFF, or a zip of tiles. Raises `InputError`."""
    try:
        damaged = "The GeoTIFF is damaged, incomplete or too large to open. Download or export it again."
        return Terrain(**run_limited("assessments.parsing.formats.terrain_worker", _tiles(data), damaged))
    except Unreadable as refusal:
        raise InputError({"": str(refusal)}) from None


def _tiles(data: bytes) -> dict[str, bytes]:
    if len(data) > limits.LOG_BYTES:
        raise Unreadable(f"The file is larger than {limits.LOG_BYTES // limits.MEGABYTE} MB. Crop it to the project.")
    tiles = [data]
    if data.startswith(b"PK\x03\x04"):
        archive = Archive(data)
        names = archive.ending(".tif", ".tiff")
        if len(names) > _MOST_TILES:
            raise Unreadable(f"The zip file holds more than {_MOST_TILES} tiles. Crop it to the project.")
        tiles = list(map(archive.read, names))
    if not tiles or not all(tile.startswith(_TIFF) for tile in tiles):
        raise Unreadable("This is not a GeoTIFF. Upload a digital elevation model as .tif, or a zip of its tiles.")
    return {f"{index}.tif": tile for index, tile in enumerate(tiles)}
