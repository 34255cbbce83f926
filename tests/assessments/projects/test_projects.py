import pytest
from django.http import HttpResponse
from django.urls import path, reverse

from assessments.projects.models import Project
from roadnoise.urls import urlpatterns as site_routes

DETAILS = {"name": "Ōhau bridge", "kind": "construction", "region": "Wellington", "setting": "rural"}

urlpatterns = [path("undeclared/", lambda request: HttpResponse("open")), *site_routes]


def test_staff_create_a_project_and_its_route_position_is_tidied(staff, web):
    response = web(staff).post(reverse("projects:add"), DETAILS | {"route_position": "1n-262/11.5"}, follow=True)
    assert Project.objects.get().route_position == "01N-0262/11.50"
    assert "Invite the contractor and council" in response.text


def test_bad_details_are_named_and_what_was_typed_is_kept(staff, web):
    bad = {"route_position": "near the pub", "start_date": "3/4/2027", "end_date": "2/4/2027"}
    response = web(staff).post(reverse("projects:add"), DETAILS | bad)
    assert set(response.context["form"].errors) == {"route_position", "end_date"}
    assert "near the pub" in response.text
    assert not Project.objects.exists()


def test_the_api_applies_the_same_rules(staff, api):
    url = reverse("api:projects-list")
    assert "route_position" in api(staff).post(url, DETAILS | {"route_position": "near the pub"}).json()
    assert (
        api(staff).post(url, DETAILS | {"route_position": "1n-262/11.5"}).json()["route_position"] == "01N-0262/11.50"
    )


def test_each_person_lists_only_their_projects(project, other_project, staff, council, api):
    def listed(user):
        return {row["id"] for row in api(user).get(reverse("api:projects-list")).json()["results"]}

    assert listed(council) == {project.pk}
    assert listed(staff) == {project.pk, other_project.pk}


def test_an_archived_project_is_read_only_until_restored(project, staff, contractor, web):
    web(staff).post(reverse("projects:archive", args=[project.pk]))
    contact = {"name": "Site office", "kind": "site", "phone": "04 555 0100"}
    assert web(contractor).get(project.get_absolute_url()).status_code == 200
    assert web(contractor).post(reverse("contacts:add", args=[project.pk]), contact).status_code == 409
    web(staff).post(reverse("projects:restore", args=[project.pk]))
    assert web(contractor).post(reverse("contacts:add", args=[project.pk]), contact).status_code == 302


@pytest.mark.urls(__name__)
def test_a_page_that_declares_no_access_is_closed(administrator, web):
    assert web(administrator).get("/undeclared/").status_code == 403
