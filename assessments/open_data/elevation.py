"""Terrain and building heights, from windows of LINZ's national LiDAR sheets."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

import numpy as np
import rasterio
import shapely
from rasterio.enums import Resampling
from rasterio.errors import RasterioError

from assessments.methods.squares import sheets_over, squares_over
from assessments.methods.terrain import Bounds, Grid
from assessments.open_data.catalogue import Service
from assessments.open_data.ranges import RemoteFile
from assessments.open_data.web import Client, ServiceError
from assessments.runs.kinds import Progress

_FINEST_CELL_M = 2
_MOST_CELLS = 8_000_000
_CELLS_AT_A_TIME = 256
_ROOFS_AT_A_TIME_M = 500
_LOWEST_M, _HIGHEST_M = -200, 4000
_EAVES_M = 0.75
# Anything lower was probably built after the survey.
_LOWEST_BUILDING_M, _TALLEST_BUILDING_M = 2, 300


class Mosaic:
    """One of the national models, over an area."""

    def __init__(self, service: Service) -> None:
        self.service = service
        self.sheets: list[tuple[RemoteFile, rasterio.DatasetReader]] = []

    def window(self, bounds: Bounds, cell_m: int) -> Grid:
        """The whole cells that cover `bounds`."""
        grid = _blank(bounds, cell_m)
        for file, sheet in self.sheets:
            with _reading(file):
                _paint(sheet, grid)
        return grid


@contextmanager
def mosaic(client: Client, service: Service, area: shapely.Geometry) -> Iterator[Mosaic]:
    found = Mosaic(service)
    with ExitStack() as stack:
        # Only the GeoTIFF driver, and no looking for companion files, which could name other files.
        stack.enter_context(rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_CACHEMAX=128 * 1024 * 1024))
        for name in sheets_over(area):
            if (file := RemoteFile(client, service, f"{name}.tiff")).size:
                with _reading(file):
                    sheet = stack.enter_context(rasterio.open(file.name, driver="GTiff", opener=file.open))
                found.sheets.append((file, sheet))
        if not found.sheets:
            raise ServiceError(service, f"has no file for map sheet {' or '.join(sheets_over(area))}")
        yield found


def terrain(ground: Mosaic, area: shapely.Geometry, progress: Progress) -> Grid:
    cell_m = max(_FINEST_CELL_M, math.ceil(math.sqrt(area.envelope.area / _MOST_CELLS)))
    whole = _blank(area.bounds, cell_m)
    squares = shapely.intersection(squares_over(area, cell_m * _CELLS_AT_A_TIME), area.envelope)
    for done, square in enumerate(squares):
        progress(done / len(squares))
        part = ground.window(square.bounds, cell_m)
        top, left = round((whole.north - part.north) / cell_m), round((part.west - whole.west) / cell_m)
        rows, columns = part.heights.shape
        whole.heights[top : top + rows, left : left + columns] = part.heights.round(2)
    if np.isnan(whole.heights).all():
        raise ServiceError(ground.service, "has nothing for this area")
    return whole


def building_heights(
    ground: Mosaic, surface: Mosaic, outlines: Sequence[shapely.Polygon], progress: Progress
) -> list[float | None]:
    """The median of the surface above the ground, inside each outline's eaves."""
    roofs = shapely.buffer(outlines, -_EAVES_M, quad_segs=1)
    roofs = np.where(shapely.is_empty(roofs), outlines, roofs)
    corners = shapely.bounds(roofs)
    neighbours = defaultdict(list)
    for index, square in enumerate((corners[:, :2] // _ROOFS_AT_A_TIME_M).tolist()):
        neighbours[tuple(square)].append(index)
    heights: list[float | None] = [None] * len(roofs)
    for done, (_, indexes) in enumerate(sorted(neighbours.items())):
        progress(done / len(neighbours))
        bounds = tuple(shapely.total_bounds(roofs[indexes]))
        above = surface.window(bounds, 1)
        above.heights[:] -= ground.window(bounds, 1).heights
        for index in indexes:
            heights[index] = _median_within(above, roofs[index], tuple(corners[index]))
    return heights


def _median_within(above: Grid, roof: shapely.Geometry, bounds: Bounds) -> float | None:
    if (under := above.cropped(bounds)) is None:
        return None
    rows, columns = np.indices(under.heights.shape)
    inside = under.heights[shapely.contains_xy(roof, under.west + columns + 0.5, under.north - rows - 0.5)]
    known = inside[np.isfinite(inside)]
    if 2 * len(known) <= len(inside):
        return None
    median = round(float(np.median(known)), 1)
    return median if _LOWEST_BUILDING_M <= median <= _TALLEST_BUILDING_M else None


def _blank(bounds: Bounds, cell_m: int) -> Grid:
    west, south = (math.floor(edge / cell_m) for edge in bounds[:2])
    east, north = (math.ceil(edge / cell_m) for edge in bounds[2:])
    return Grid(west * cell_m, north * cell_m, cell_m, np.full((north - south, east - west), np.nan, np.float32))


def _paint(sheet: rasterio.DatasetReader, grid: Grid) -> None:
    """Fill the cells whose centres are on the sheet."""
    own, cell_m, (rows, columns) = sheet.bounds, grid.cell_m, grid.heights.shape
    left, right = (min(columns, max(0, math.ceil((x - grid.west) / cell_m - 0.5))) for x in (own.left, own.right))
    top, bottom = (min(rows, max(0, math.ceil((grid.north - y) / cell_m - 0.5))) for y in (own.top, own.bottom))
    if left >= right or top >= bottom:
        return
    window = sheet.window(
        max(own.left, grid.west + left * cell_m),
        max(own.bottom, grid.north - bottom * cell_m),
        min(own.right, grid.west + right * cell_m),
        min(own.top, grid.north - top * cell_m),
    )
    heights = sheet.read(
        1, window=window, out_shape=(bottom - top, right - left), out_dtype="float32", resampling=Resampling.average
    )
    is_height = (heights > _LOWEST_M) & (heights < _HIGHEST_M) & (heights != sheet.nodata)
    grid.heights[top:bottom, left:right] = np.where(is_height, heights, np.nan)


@contextmanager
def _reading(file: RemoteFile) -> Iterator[None]:
    try:
        yield
    except RasterioError:
        raise file.failure or ServiceError(file.service, f"sent a {file.name} that could not be read") from None
    if file.failure:
        raise file.failure
