import pytest
from django.urls import reverse

from assessments.site.models import Alignment, Barrier, Building, WorkArea
from tests.places import box, line


def test_typed_coordinates_are_saved_and_offered_again(web, contractor, project):
    typed = "1800000, 5500000\n1800030, 5500040"
    web(contractor).post(reverse("work-areas:add", args=[project.pk]), {"name": "Kerbs", "geometry": typed})
    area = WorkArea.objects.get()
    assert area.length_m == 50
    assert typed in web(contractor).get(reverse("work-areas:edit", args=[project.pk, area.pk])).text


def test_a_bad_shape_is_explained_and_what_was_typed_is_kept(web, contractor, project):
    page = web(contractor).post(
        reverse("alignments:add", args=[project.pk]), {"name": "A", "geometry": "41.2, 174.7\n41.3, 174.7"}
    )
    assert "Point 1 is not in New Zealand" in page.context["form"].errors["geometry"][0]
    assert "41.2, 174.7" in page.text


def test_the_api_converts_longitude_and_latitude_to_nztm(api, contractor, project):
    # A thousandth of a degree of latitude is 111.05 m here, and NZTM's scale on its central meridian is 0.9996.
    north = {"type": "LineString", "coordinates": [[173, -41], [173, -40.999]]}
    made = (
        api(contractor).post("/api/v1/alignments/", {"project": project.pk, "name": "North", "geometry": north}).json()
    )
    assert made["length_m"] == pytest.approx(111.05 * 0.9996, abs=0.02)
    assert made["geometry"]["coordinates"][0][0] == 1_600_000


@pytest.mark.parametrize("geometry", [None, 7, {"type": "Point", "coordinates": [173, -41]}, "somewhere"])
def test_the_api_refuses_what_is_not_a_line(api, contractor, project, geometry):
    wall = {"project": project.pk, "name": "Wall", "height_m": 2, "geometry": geometry}
    assert list(api(contractor).post("/api/v1/barriers/", wall).json()) == ["geometry"]
    assert not Barrier.objects.exists()


def test_only_one_route_is_preferred(project):
    for name in "AB":
        Alignment.objects.create(project=project, name=name, geometry=line((0, 0), (9, 9)), preferred=True)
    assert [route.name for route in Alignment.objects.filter(preferred=True)] == ["B"]


def test_a_height_that_someone_sets_is_no_longer_assumed(api, contractor, project):
    building = Building.objects.create(project=project, geometry=box(0, 0, 9, 9), height_assumed=True)
    assert api(contractor).patch(f"/api/v1/buildings/{building.pk}/", {"name": "Hall"}).json()["height_assumed"]
    assert not api(contractor).patch(f"/api/v1/buildings/{building.pk}/", {"height_m": 9}).json()["height_assumed"]


def test_the_map_holds_only_this_projects_current_features(web, contractor, project, other_project):
    for owner, name in [(project, "Ours"), (other_project, "Theirs"), (project, "Old")]:
        area = WorkArea.objects.create(project=owner, name=name, geometry=box(0, 0, 9, 9))
    area.archive()
    layers = web(contractor).get(reverse("site:map-data", args=[project.pk])).json()["layers"]
    assert [feature["label"] for layer in layers for feature in layer["features"]] == ["Ours"]
