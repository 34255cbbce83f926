from datetime import time

import pytest
from django.urls import reverse

from assessments.imports.services import import_file
from assessments.methods.occupancy import read_occupancy
from assessments.receivers.forms import DETAILS
from assessments.receivers.models import Receiver
from assessments.site.models import Building
from tests.places import EAST, NORTH, at, box

FORM = {
    "label": "14 Kōwhai Street",
    "use": "dwelling",
    "floors": 1,
    "height_m": 1.5,
    "occupied_days": "all",
    "structure": "light",
}


def add(client, project, **fields):
    return client.post(reverse("receivers:add", args=[project.pk]), FORM | fields)


def test_a_distance_is_enough(web, contractor, project):
    add(web(contractor), project, distance_m=35)
    receiver = Receiver.objects.get()
    assert (receiver.located, receiver.distance_m, receiver.is_ppf) == (False, 35, True)
    assert "35 m away" in web(contractor).get(reverse("receivers:list", args=[project.pk])).text


@pytest.mark.parametrize(
    ("fields", "at_fault"),
    [
        ({}, ["distance_m"]),
        ({"place": "1, 2"}, ["place"]),
        ({"distance_m": -3}, ["distance_m"]),
        ({"distance_m": 9, "occupied_from": "08:00"}, ["occupied_to"]),
    ],
)
def test_bad_input_names_its_field_once(web, contractor, project, fields, at_fault):
    errors = add(web(contractor), project, **fields).context["form"].errors
    assert [name for name, messages in errors.items() for _ in messages] == at_fault


def test_a_click_on_the_map_adds_a_receiver(web, contractor, project):
    url = reverse("receivers:clicked", args=[project.pk])
    assert web(contractor).post(url, {"use": "school", "floors": 1, **at(5, 6)}).json() == {
        "errors": ["Address or name: This field is required."]
    }
    assert web(contractor).post(url, {"label": "Kura", "use": "school", "floors": 1, **at(5, 6)}).status_code == 201
    assert Receiver.objects.values_list("x", "y", "is_ppf").get() == (EAST + 5, NORTH + 6, True)


def test_ppf_follows_the_use_until_someone_decides(api, contractor, project):
    shop = Receiver.objects.create(project=project, label="Shop", use="commercial", distance_m=9)

    def is_ppf_after(**changes):
        return api(contractor).patch(f"/api/v1/receivers/{shop.pk}/", changes).json()["is_ppf"]

    assert (shop.is_ppf, shop.criteria_use) == (False, "commercial")
    assert is_ppf_after(use="dwelling") is True
    assert is_ppf_after(use="historic", is_ppf=True) is True
    assert is_ppf_after(floors=2) is True


def test_moving_a_receiver_away_from_its_building_unlinks_it(api, contractor, project):
    house = Building.objects.create(project=project, geometry=box(0, 0, 9, 9))
    receiver = Receiver.objects.create(project=project, label="Home", building=house, **at(5, -1))
    url = f"/api/v1/receivers/{receiver.pk}/"
    assert api(contractor).patch(url, at(10, 5)).json()["building"] == house.pk
    assert api(contractor).patch(url, at(50, 5)).json()["building"] is None


def test_an_export_imports_again_with_every_detail(web, staff, project, other_project):
    details = {
        **{
            "use": "clinic",
            "is_ppf": True,
            "floors": 3,
            "height_m": 1.2,
            "sensitivity": "Scanner",
            "notes": "=Ring first",
        },
        **{"occupied_days": "weekdays-saturday", "occupied_from": time(22), "occupied_to": time(6, 30)},
        **{"foundation": "masonry-piles", "structure": "reinforced", "resonant_floor": False, "historic": True},
        **{"sensitive_instruments": True, "settlement_history": True},
    }
    Receiver.objects.create(project=project, label="Ōtaki clinic", **at(1.25, 2), **details)
    Receiver.objects.create(project=project, label="14 Kōwhai Street", distance_m=35)
    exported = web(staff).get(reverse("receivers:export", args=[project.pk])).content
    import_file(staff, other_project, "receivers", "export.xlsx", exported)
    assert list(other_project.receivers.values("x", "y", *DETAILS)) == list(
        project.receivers.values("x", "y", *DETAILS)
    )


def test_unclear_hours_leave_a_receiver_always_occupied(staff, project):
    listed = "Address,Distance (m),Occupied hours\nSchool Road,40,Mon-Fri 8am-4pm\nShop Street,30,mostly mornings\n"
    import_file(staff, project, "receivers", "list.csv", listed.encode())
    school, shop = Receiver.objects.all()
    assert (school.occupied_days, school.occupied_from, school.occupied_to) == ("weekdays", time(8), time(16))
    assert (shop.occupied_days, shop.occupied_from) == ("all", None)
    assert "mostly mornings" in shop.notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ("all", None, None)),
        ("24/7", ("all", None, None)),
        ("0700-1730", ("all", time(7), time(17, 30))),
        ("22:00 to 06:00", ("all", time(22), time(6))),
        ("12am-12pm weekdays", ("weekdays", time(0), time(12))),
        ("8:30-5:00", None),
        ("1-5pm", None),
        ("25:00-26:00", None),
        ("weekends", None),
    ],
)
def test_occupied_hours_are_read_only_when_they_are_clear(text, expected):
    assert read_occupancy(text) == expected
