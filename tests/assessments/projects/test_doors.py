"""What a project's menu offers each role, in each kind of project."""

import pytest
from django.urls import reverse

from surfaces.scenarios.models import Scenario

WORKING = ["Map the site", "Check a job", "Schedules and plans", "Neighbours and complaints", "Monitor the works"]
ROAD = {"construction": "Assess road noise", "maintenance": "Check a reseal"}


def doors_and_pages(client, project):
    """Opens every door, and gives the pages that each then offers."""
    found = {}
    for door in client.get(project.get_absolute_url()).context["project_menu"]:
        opened = client.get(door.url, follow=True)
        assert opened.status_code == 200
        (current,) = (each for each in opened.context["project_menu"] if each.current)
        assert current.label == door.label
        found[door.label] = [page.label for page in current.pages]
    return found


@pytest.mark.parametrize("kind", ROAD)
def test_each_role_has_at_most_eight_doors_that_fit_the_project(web, staff, contractor, council, project, kind):
    project.kind = kind
    project.save()
    staffs, contractors, councils = (doors_and_pages(web(user), project) for user in (staff, contractor, council))
    assert list(staffs) == ["Overview", "Screen the work", *WORKING, ROAD[kind]]
    assert list(contractors) == ["Overview", *WORKING, ROAD[kind]]
    assert list(councils) == [
        "Overview",
        "Schedules and plans",
        *(["Road noise report"] if kind == "construction" else []),
    ]
    offered = {page for pages in staffs.values() for page in pages}
    only_construction = {"Road scenarios", "Choose mitigation", "Road noise report", "Detailed assessment report"}
    assert offered & {*only_construction, "Reseal checks"} == (
        only_construction if kind == "construction" else {"Reseal checks"}
    )


def test_records_that_do_not_fit_the_kind_of_project_can_still_be_reached(web, staff, project):
    project.kind = "maintenance"
    project.save()
    Scenario.objects.create(project=project, name="Today", kind="existing", road_type="altered")
    assert (
        reverse("scenarios:list", args=[project.pk])
        in web(staff).get(reverse("reseal-checks:list", args=[project.pk])).text
    )
