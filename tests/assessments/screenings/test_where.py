"""Saying where the work is, against the open-data stand-ins."""

import pytest
from django.urls import reverse

from assessments.site.models import Alignment, WorkArea
from tests.open_data import town
from tests.places import EAST, NORTH, line


@pytest.fixture
def say(web, staff, project, open_data, django_capture_on_commit_callbacks):
    client = web(staff)

    def post(**fields):
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(reverse("screening:start", args=[project.pk]), fields)
        return client.get(response.url) if response.status_code == 302 else response

    return post


def test_an_address_becomes_work_on_the_highway_outside_it(say):
    page = say(place=town.ADDRESS, length_m=300)
    # 5 Main Road's address is at x = 66, and the line runs on past the end of a carriageway at x = 200.
    route = Alignment.objects.get()
    assert route.shape.bounds == pytest.approx((EAST - 84, NORTH, EAST + 216, NORTH))
    assert (route.name, route.preferred) == ("Outside 5 Main Road, Tauira", True)
    assert page.context["place"].facts.nearest_ppf_m == 20
    assert page.context["form"]["aadt"].value() == "12000"


def test_an_intersection_becomes_work_on_the_highway_either_side_of_it(say):
    say(place="SH2 / Kowhai St")
    route = Alignment.objects.get()
    assert route.shape.bounds == pytest.approx((EAST - 80, NORTH, EAST + 20, NORTH))
    assert route.name.startswith("SH2 / Kōwhai Street, near ")


def test_a_second_place_of_the_same_name_is_kept_apart(say, project):
    project.kind = "maintenance"
    project.save()
    for _ in range(2):
        say(place=town.STRETCH, name="Reseal")
    assert [(area.name, round(area.length_m)) for area in WorkArea.objects.all()] == [
        ("Reseal", 300),
        ("Reseal (2)", 300),
    ]


@pytest.mark.parametrize("place", ["", "Ōtaki", "99 Nowhere Street"])
def test_a_place_that_does_not_pin_the_work_down_is_refused(say, place):
    assert list(say(place=place).context["form"].errors) == ["place"]
    assert not (Alignment.objects.exists() or WorkArea.objects.exists())


def test_open_country_is_confirmed_rather_than_counted(say):
    page = say(place="002-0100/02.80")
    assert page.context["form"].initial["ppfs"] == 0


def test_work_beyond_what_was_fetched_is_flagged(say, web, staff, project):
    assert "only part of this work" not in say(place=town.ADDRESS).text
    longer = Alignment.objects.create(project=project, name="Longer", geometry=line((0, 0), (900, 0)))
    page = web(staff).get(reverse("screening:questions", args=[project.pk]), {"alignment": longer.pk})
    assert "only part of this work" in page.text
