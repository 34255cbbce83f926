"""Reads GeoTIFF tiles and joins them on one NZTM grid, inside the sandbox."""

import math
from pathlib import Path

import numpy as np
import rasterio
from rasterio.crs import CRS
from rasterio.io import DatasetReader
from rasterio.transform import Affine
from rasterio.warp import Resampling, calculate_default_transform, reproject, transform_bounds

from assessments.methods.places import NZTM, in_new_zealand
from assessments.parsing import limits
from assessments.parsing.cells import Unreadable

# Below the deepest quarry and above Aoraki: anything else is an undeclared "no data" marker.
_LOWEST_M, _HIGHEST_M = -200, 4000
_FOOT_M = 0.3048


def work(name: str) -> dict[str, object]:
    # Only the GeoTIFF driver, and no looking for companion files, which could name other files.
    with rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_CACHEMAX=128):
        tiles = [rasterio.open(path, driver="GTiff", OVERVIEW_LEVEL="NONE") for path in sorted(Path().glob("*.tif"))]
        notes: list[str] = []
        for tile in tiles:
            _check(tile)
        if sum(tile.width * tile.height for tile in tiles) > limits.TERRAIN_SOURCE_CELLS:
            raise Unreadable(
                f"The terrain has more than {limits.TERRAIN_SOURCE_CELLS:,} cells. Crop it to the project."
            )
        grid, shape, coarsened = _grid(tiles, notes)
        heights = np.full(shape, np.nan, np.float32)
        for tile in tiles:
            _paint(tile, heights, grid, Resampling.average if coarsened else Resampling.bilinear)
    gaps = np.isnan(heights).mean()
    if gaps == 1:
        raise Unreadable("The GeoTIFF holds no ground heights: every cell is empty or impossible.")
    if gaps:
        notes.append(f"{'Under 1%' if gaps < 0.01 else format(gaps, '.0%')} of the area has no height.")
    return {"heights": heights, "west": grid.c, "north": grid.f, "cell_m": grid.a, "notes": notes}


def _check(tile: DatasetReader) -> None:
    if tile.count > 2 or tile.dtypes[0] == "uint8":
        raise Unreadable("This looks like a photograph or shaded map. Upload a digital elevation model (DEM).")
    if tile.transform.is_identity:
        raise Unreadable("The TIFF does not say where it is. Export it as a GeoTIFF.")
    west, south, east, north = _bounds(tile)
    if not in_new_zealand([[(west + east) / 2, (south + north) / 2]]).all():
        raise Unreadable("The terrain is outside New Zealand, or its coordinate system is missing. Export it in NZTM.")


def _crs(tile: DatasetReader) -> CRS | str:
    return tile.crs if tile.crs and (tile.crs.is_projected or tile.crs.is_geographic) else NZTM


def _own_bounds(tile: DatasetReader) -> tuple[float, float, float, float]:
    t = tile.transform
    corners = [(column, row) for column in (0, tile.width) for row in (0, tile.height)]
    xs = [t.c + t.a * column + t.b * row for column, row in corners]
    ys = [t.f + t.d * column + t.e * row for column, row in corners]
    return min(xs), min(ys), max(xs), max(ys)


def _bounds(tile: DatasetReader) -> tuple[float, float, float, float]:
    return transform_bounds(_crs(tile), NZTM, *_own_bounds(tile))


def _grid(tiles: list[DatasetReader], notes: list[str]) -> tuple[Affine, tuple[int, int], bool]:
    bounds = np.array([_bounds(tile) for tile in tiles])
    (west, south), (east, north) = bounds[:, :2].min(axis=0).round(6), bounds[:, 2:].max(axis=0).round(6)
    cell_m = min(
        round(calculate_default_transform(_crs(tile), NZTM, tile.width, tile.height, *_own_bounds(tile))[0].a, 6)
        for tile in tiles
    )
    if not np.allclose(bounds[0], _own_bounds(tiles[0])):
        notes.append("The terrain was converted to NZTM2000.")
    if _crs(tiles[0]) is NZTM:
        notes.append("The file names no coordinate system, and was read as NZTM2000.")
    factor = math.ceil(math.sqrt((east - west) * (north - south) / cell_m**2 / limits.TERRAIN_CELLS))
    if factor > 1:
        notes.append(f"The cells were averaged from {cell_m:g} m to {cell_m * factor:g} m, to keep the grid workable.")
    cell_m *= factor
    rows, columns = (max(1, math.ceil(span / cell_m - 1e-6)) for span in (north - south, east - west))
    return Affine(cell_m, 0, float(west), 0, -cell_m, float(north)), (rows, columns), factor > 1


def _paint(tile: DatasetReader, heights: np.ndarray, grid: Affine, resampling: Resampling) -> None:
    """Read in strips, so that a large tile needs little memory."""
    to_metres = _FOOT_M if (tile.units[0] or "").lower() in ("ft", "foot", "feet") else 1
    rows, t = max(64, 16_000_000 // tile.width), tile.transform
    for start in range(0, tile.height, rows):
        top = max(0, start - 16)
        strip = tile.read(1, window=((top, min(tile.height, start + rows + 16)), (0, tile.width)), masked=True)
        values = (strip.astype(np.float32).filled(np.nan) * tile.scales[0] + tile.offsets[0]) * to_metres
        values[(values < _LOWEST_M) | (values > _HIGHEST_M)] = np.nan
        reproject(
            values,
            heights,
            src_transform=Affine(t.a, t.b, t.c + t.b * top, t.d, t.e, t.f + t.e * top),
            src_crs=_crs(tile),
            src_nodata=np.nan,
            dst_transform=grid,
            dst_crs=NZTM,
            dst_nodata=np.nan,
            init_dest_nodata=False,
            resampling=resampling,
        )
