import pytest

from assessments.errors import InputError
from assessments.receivers.models import Receiver
from assessments.receivers.services import receivers_from_buildings
from assessments.site.models import Alignment, Building
from tests.places import EAST, NORTH, at, box, line


@pytest.fixture
def street(project):
    """A road along y = 0, with a bungalow, a two-storey school, a shed and a far house."""
    Alignment.objects.create(project=project, name="Highway", geometry=line((-500, 0), (500, 0)))
    for fields in [
        {"name": "Bungalow", "geometry": box(0, 20, 10, 28), "height_assumed": True},
        {"name": "School", "geometry": box(40, -38, 50, -30), "height_m": 7, "use": "school"},
        {"name": "Shed", "geometry": box(20, 20, 26, 26)},
        {"name": "Far", "geometry": box(0, 300, 10, 308)},
    ]:
        Building.objects.create(project=project, **fields)
    return project


def placed():
    return {r.label: (r.x - EAST, r.y - NORTH, r.floors, r.use) for r in Receiver.objects.active()}


def test_each_building_but_the_shed_gets_a_receiver_facing_the_road(api, contractor, street):
    done = api(contractor).post("/api/v1/receivers/from-buildings/", {"project": street.pk, "within_m": 200}).json()
    assert done == {"added": 2, "matched": 0, "sheds": 1, "too_far": 1, "facing_work": True}
    assert placed() == {"Bungalow": (5, 19, 1, "dwelling"), "School": (45, -29, 2, "school")}
    assert Receiver.objects.first().history.get().history_user == contractor


def test_doing_it_again_with_new_sizes_changes_only_what_they_affect(staff, street):
    receivers_from_buildings(street, staff)
    Receiver.objects.get(label="Far").archive()
    assert receivers_from_buildings(street, staff, shed_area_m2=30, default_height_m=7).added == 1
    assert {label: floors for label, (_, _, floors, _) in placed().items()} == {"Bungalow": 2, "School": 2, "Shed": 1}


def test_an_address_point_in_a_building_moves_to_its_facade_and_keeps_its_details(staff, street):
    Receiver.objects.create(project=street, label="14 Kōwhai Street", use="marae", **at(4, 25))
    assert receivers_from_buildings(street, staff).matched == 1
    assert placed()["14 Kōwhai Street"] == (5, 19, 1, "marae")
    assert "Bungalow" not in placed()


def test_a_distance_needs_something_to_measure_from(staff, street):
    Alignment.objects.get().archive()
    with pytest.raises(InputError, match="within_m"):
        receivers_from_buildings(street, staff, within_m=100)
    assert "draw the work areas" in str(receivers_from_buildings(street, staff))
