import numpy as np
import pytest
import rasterio
from django.urls import reverse

from assessments.errors import InputError
from assessments.imports.services import import_file
from assessments.site.models import Alignment, Barrier, Building, GroundArea, Service, Street, Terrain, WorkArea
from assessments.site.terrain import current_grid
from tests.places import EAST, NORTH, box, geojson, line

ROAD = line((0, 0), (100.123, 0))


@pytest.mark.parametrize(
    ("model", "fields"),
    [
        (Alignment, {"geometry": ROAD, "preferred": True, "start_route_position": "01N-0262/11.50"}),
        (WorkArea, {"geometry": box(0, 0, 9, 9), "description": "Night work"}),
        (Barrier, {"geometry": ROAD, "kind": "hoarding", "height_m": 2.4, "status": "existing", "built_early": True}),
        (Building, {"geometry": box(0, 0, 9, 9), "height_m": 7, "height_assumed": True, "floors": 2, "use": "marae"}),
        (GroundArea, {"geometry": box(0, 0, 30, 30) - box(9, 9, 20, 20), "soft_pct": 60}),
        (Service, {"geometry": ROAD, "kind": "gas", "depth_m": 1.2, "owner": "Gas company"}),
        (Street, {"geometry": ROAD, "width_m": 9}),
    ],
)
def test_an_export_imports_again(web, staff, project, other_project, model, fields):
    original = model.objects.create(project=project, name="Kōwhai Street", **fields)
    exported = web(staff).get(reverse(f"{model.route}:export", args=[project.pk])).content
    import_file(staff, other_project, model.route, "export.xlsx", exported)
    copy = model.objects.get(project=other_project)
    assert copy.shape.equals(original.shape)
    assert all(getattr(copy, name) == getattr(original, name) for name in ["name", *fields.keys() - {"geometry"}])


def test_buildings_take_a_height_from_their_floors_or_else_the_default(staff, project):
    rows = [{"height": 9.5, "floors": None}, {"height": None, "floors": 2}, {"height": None, "floors": None}]
    outlines = [(box(20 * n, 0, 20 * n + 9, 9), row | {"use": "Zone 4"}) for n, row in enumerate(rows)]
    import_file(staff, project, "buildings", "outlines.geojson", geojson(*outlines))
    assert list(Building.objects.values_list("height_m", "height_assumed", "use")) == [
        (9.5, False, ""),
        (7, False, ""),
        (4, True, ""),
    ]


def test_a_second_upload_adds_only_new_outlines(staff, project):
    first, second = (box(0, 0, 9.87654, 9), {}), (box(20, 0, 29, 9), {})
    import_file(staff, project, "buildings", "one.geojson", geojson(first))
    import_file(staff, project, "buildings", "two.geojson", geojson(first, second))
    assert Building.objects.count() == 2


def test_a_route_exported_in_pieces_becomes_one_line(staff, project):
    pieces = [line((0, 0), (100, 0)), line((100, 50), (100, 0))]
    import_file(
        staff, project, "alignments", "route.geojson", geojson(*((piece, {"name": "East"}) for piece in pieces))
    )
    import_file(
        staff, project, "alignments", "again.geojson", geojson(*((piece, {"name": "East"}) for piece in pieces))
    )
    assert Alignment.objects.get().length_m == 150


def test_one_unusable_row_saves_nothing_and_is_named(staff, project):
    services = geojson((ROAD, {"name": "Main"}), (box(0, 0, 9, 9), {"name": "Tank"}))
    with pytest.raises(InputError, match="Row 2, place: This must be a line or a point"):
        import_file(staff, project, "underground-services", "services.geojson", services)
    assert not Service.objects.exists()


def slope(rise_m):
    with rasterio.MemoryFile() as file:
        place = rasterio.Affine(10, 0, EAST, 0, -10, NORTH + 40)
        with file.open(
            driver="GTiff", width=4, height=4, count=1, dtype="float32", crs="EPSG:2193", transform=place
        ) as tiff:
            tiff.write(np.tile(np.arange(1, 5, dtype="float32") * rise_m, (4, 1)), 1)
        return file.read()


def test_new_terrain_replaces_the_old(staff, project):
    assert current_grid(project) is None
    for rise_m in (1, 2):
        import_file(staff, project, "terrain", "dem.tif", slope(rise_m))
    assert Terrain.objects.active().count() == 1
    assert current_grid(project).sample([(EAST + 10, NORTH + 20)]).tolist() == [3]
    part = current_grid(project).cropped((EAST + 21, NORTH, EAST + 90, NORTH + 15))
    assert (part.bounds, part.heights.tolist()) == ((EAST + 20, NORTH, EAST + 40, NORTH + 20), [[6, 8], [6, 8]])


def test_a_shape_too_long_for_one_cell_is_exported_whole(web, staff, project, other_project):
    original = Street.objects.create(project=project, name="Long", geometry=line((0, 0), (9000, 700)).segmentize(2.1))
    assert len(original.geometry) > 3 * 32_767
    exported = web(staff).get(reverse("streets:export", args=[project.pk])).content
    import_file(staff, other_project, "streets", "export.xlsx", exported)
    assert Street.objects.get(project=other_project).geometry == original.geometry
