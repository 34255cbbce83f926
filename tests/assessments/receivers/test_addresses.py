"""The rules that uploaded outlines share with fetched ones."""

import pytest
from django.urls import reverse

from assessments.imports.services import import_file
from assessments.receivers.changes import to_confirm
from assessments.receivers.models import Receiver
from assessments.receivers.services import receivers_from_buildings
from assessments.site.models import Alignment, Building
from tests.places import EAST, NORTH, at, box, geojson, line


@pytest.fixture
def convert(project, staff):
    """Makes receivers beside a road along y = 0, and gives where each one is."""
    Alignment.objects.create(project=project, name="Highway", geometry=line((-500, 0), (500, 0)))

    def convert(outlines=(), addresses=()):
        for number, outline in enumerate(outlines, 1):
            Building.objects.create(project=project, name=f"Building {number}", geometry=outline)
        for label, x, y in addresses:
            Receiver.objects.create(project=project, label=label, **at(x, y))
        receivers_from_buildings(project, staff)
        return {each.label: (each.x - EAST, each.y - NORTH) for each in Receiver.objects.active()}

    return convert


def test_an_address_goes_to_the_outline_that_holds_it_or_else_the_largest_within_25_m(convert):
    cottage, hall = box(0, 20, 8, 28), box(20, 20, 32, 40)
    sleepout, house = box(100, 20, 107, 27), box(100, 34, 112, 44)
    placed = convert([cottage, hall, sleepout, house], [("1 Main Road", 4, 24), ("9 Main Road", 103, 12)])
    assert placed == {"1 Main Road": (4, 19), "Building 2": (26, 19), "9 Main Road": (106, 33)}


def test_a_small_roof_is_an_outbuilding_only_near_an_address(convert, project):
    outlines = [box(0, 20, 12, 30), box(0, 50, 7, 58), box(0, 86, 7, 94), box(200, 20, 230, 50)]
    assert convert(outlines, [("1 Main Road", 5, 25)]).keys() == {"1 Main Road", "Building 3", "Building 4"}
    assert [(each.label, each.doubt, each.is_ppf) for each in to_confirm(project)] == [
        ("Building 4", "large", True),
        ("Building 3", "unaddressed", True),
    ]


def test_addresses_uploaded_later_name_the_homes_and_make_households(convert):
    convert([box(0, 20, 12, 30), box(0, 34, 7, 42)])
    assert convert(addresses=[("1/4 Main Road", 3, 25), ("2/4 Main Road", 9, 25)]) == {"1/4 Main Road": (6, 19)}
    assert Receiver.objects.active().get().letter_addresses == ["1/4 Main Road", "2/4 Main Road"]


@pytest.mark.parametrize("again", [box(0, 20, 12, 32), box(0.2, 20.1, 12.2, 32.1).reverse()])
def test_an_outline_drawn_twice_is_one_home(convert, staff, project, again):
    import_file(staff, project, "buildings", "twice.geojson", geojson((box(0, 20, 12, 32), {}), (again, {})))
    assert Building.objects.count() == 1
    assert list(convert([again]).values()) == [(6, 19)]


def test_a_partly_overlapped_house_is_assessed_on_its_exposed_front(convert):
    # The second stands over the first's front from x = 4, and the point keeps 1 m from both.
    assert convert([box(0, 20, 12, 32), box(4, 18, 16, 30)]) == {"Building 1": (1.5, 19), "Building 2": (10, 17)}


def test_many_are_changed_at_once_and_a_shed_can_join_them(convert, web, contractor, project):
    convert([box(0, 20, 12, 30), box(40, 20, 52, 30), box(80, 20, 92, 30), box(120, 20, 125, 25)])
    first, second, _ = Receiver.objects.all()
    keys = f"receivers-{first.pk},receivers-{second.pk},buildings-{Building.objects.get(name='Building 4').pk}"
    web(contractor).post(
        reverse("receivers:change", args=[project.pk]), {"keys": keys, "action": "save", "use": "commercial"}
    )
    changed = ("commercial", False, "")
    assert list(Receiver.objects.values_list("use", "is_ppf", "doubt")) == [
        changed,
        changed,
        ("dwelling", True, "unaddressed"),
        changed,
    ]
    assert first.history.first().history_user == contractor


def test_one_from_another_project_stops_the_whole_change(convert, api, contractor, project, other_project):
    convert([box(0, 20, 12, 30)])
    ids = [Receiver.objects.get().pk, Receiver.objects.create(project=other_project, label="Theirs", distance_m=9).pk]
    response = api(contractor).post("/api/v1/receivers/change/", {"project": project.pk, "ids": ids, "floors": 3})
    assert response.status_code == 400 and not Receiver.objects.filter(floors=3).exists()


def test_confirming_them_as_they_are_leaves_results_up_to_date(convert, web, staff, project):
    convert([box(0, 20, 12, 30)])
    before = Receiver.objects.get().updated_at
    web(staff).post(reverse("receivers:change", args=[project.pk]), {"action": "confirm-all"})
    assert (Receiver.objects.get().updated_at, to_confirm(project).count()) == (before, 0)
