import numpy as np
import pytest
from pyproj import Transformer
from rasterio.io import MemoryFile
from rasterio.transform import Affine

from assessments.errors import InputError
from assessments.parsing import limits
from assessments.parsing.formats import terrain_worker
from assessments.parsing.terrain import read_terrain
from tests.files import zipped


def geotiff(heights, west=1_600_000, north=5_400_000, cell=2, crs="EPSG:2193", **options):
    bands = heights.reshape(-1, *heights.shape[-2:])
    count, height, width = bands.shape
    with MemoryFile() as memory:
        place = {"crs": crs, "transform": Affine(cell, 0, west, 0, -cell, north)}
        with memory.open(
            driver="GTiff", width=width, height=height, count=count, dtype=bands.dtype, **place, **options
        ) as file:
            file.write(bands)
        return memory.read()


def test_tiles_join_unchanged_and_missing_cells_are_not_heights():
    left = np.array([[1, 2], [3, -9999]], "f")
    right = np.array([[5, 6], [-32767, 8]], "f")
    terrain = read_terrain(zipped({"a.tif": geotiff(left, nodata=-9999), "b.TIF": geotiff(right, west=1_600_004)}))
    assert (terrain.west, terrain.north, terrain.cell_m) == (1_600_000, 5_400_000, 2)
    np.testing.assert_array_equal(terrain.heights, [[1, 2, 5, 6], [3, np.nan, np.nan, 8]])


def test_degrees_are_converted():
    slope = np.tile(np.arange(100, dtype="f"), (100, 1))
    terrain = read_terrain(geotiff(slope, 175, -40, 0.0001, "EPSG:4326"))
    x, y = Transformer.from_crs(4326, 2193, always_xy=True).transform(175 + 30.5 * 0.0001, -40.005)
    height = terrain.heights[int((terrain.north - y) / terrain.cell_m), int((x - terrain.west) / terrain.cell_m)]
    assert height == pytest.approx(30, abs=0.7)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b'<VRTDataset rasterXSize="1" rasterYSize="1"/>', "not a GeoTIFF"),
        (lambda: b"II*\0broken", "damaged"),
        (lambda: geotiff(np.ones((3, 4, 4), "uint8")), "photograph"),
        (lambda: geotiff(np.ones((4, 4), "f"), 151, -33, 0.001, "EPSG:4326"), "outside New Zealand"),
    ],
)
def test_refusals(content, cause):
    with pytest.raises(InputError, match=cause):
        read_terrain(content())


def test_a_grid_too_fine_to_work_with_is_averaged(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TERRAIN_CELLS", 4)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "0.tif").write_bytes(geotiff(np.arange(16, dtype="f").reshape(4, 4)))
    grid = terrain_worker.work("0.tif")
    assert (grid["cell_m"], grid["heights"].tolist()) == (4, [[2.5, 4.5], [10.5, 12.5]])
