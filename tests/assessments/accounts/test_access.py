import pytest
from django.urls import reverse
from rest_framework.test import APIClient

from assessments.accounts.models import Token
from assessments.accounts.tokens import make_token
from assessments.memory import memory


def get_projects(secret):
    return APIClient().get("/api/v1/projects/", HTTP_AUTHORIZATION=f"Token {secret}")


def test_a_token_is_shown_once_kept_as_a_hash_and_revoked_at_once(contractor, project, other_project, web):
    client = web(contractor)
    secret = client.post(reverse("account:tokens"), {"name": "Nightly export"}).context["secret"]
    assert [row["id"] for row in get_projects(secret).json()["results"]] == [project.pk]
    token = Token.objects.get()
    assert token.last_used_at
    assert secret not in str(Token.objects.values()[0]) + client.get(reverse("account:tokens")).text
    client.post(reverse("account:revoke-token", args=[token.pk]))
    assert get_projects(secret).status_code == 401


def test_tokens_are_made_and_revoked_through_the_api(staff, contractor, api):
    make_token(contractor, "Someone else's")
    made = api(staff).post("/api/v1/tokens/", {"name": "Script"}).json()
    assert get_projects(made["secret"]).status_code == 200
    assert [(row["name"], row["secret"]) for row in api(staff).get("/api/v1/tokens/").json()["results"]] == [
        ("Script", None)
    ]
    api(staff).delete(f"/api/v1/tokens/{made['id']}/")
    assert get_projects(made["secret"]).status_code == 401


@pytest.mark.parametrize("secret", ["", "wrong", "two words", "kōwhai".encode().decode("latin-1")])
def test_a_bad_token_is_refused(db, secret):
    assert get_projects(secret).status_code == 401


def test_each_caller_has_their_own_api_limit(staff, contractor, settings):
    memory.clear()
    settings.API_REQUESTS_A_MINUTE = 3
    secret = make_token(staff, "Script")[1]
    answers = [get_projects(secret) for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    assert get_projects(make_token(contractor, "Script")[1]).status_code == 200


def test_removing_a_member_ends_their_session_and_token_in_that_project(project, contractor, web):
    client, secret = web(contractor), make_token(contractor, "Script")[1]
    contractor.memberships.get().archive()
    assert client.get(project.get_absolute_url()).status_code == 404
    assert get_projects(secret).json()["count"] == 0


def test_switching_an_account_off_ends_its_session_and_tokens(staff, administrator, web, api):
    client, secret = web(staff), make_token(staff, "Script")[1]
    web(administrator).post(reverse("administration:person", args=[staff.pk]), {"name": "Left", "is_agency": "on"})
    assert client.get("/").status_code == 302
    assert api(administrator).patch(f"/api/v1/people/{staff.pk}/", {"is_active": True}).json()["is_active"]
    assert get_projects(secret).status_code == 401


@pytest.mark.parametrize("change", [{"is_active": False}, {"is_administrator": False}, {"is_agency": False}])
def test_an_administrator_cannot_lock_themselves_out(administrator, api, change):
    assert api(administrator).patch(f"/api/v1/people/{administrator.pk}/", change).status_code == 400
    administrator.refresh_from_db()
    assert (administrator.is_active, administrator.is_administrator, administrator.is_agency) == (True, True, True)


def test_people_change_only_their_own_name(contractor, api):
    change = {"name": "Renamed", "is_agency": True, "email": "staff@agency.test"}
    assert api(contractor).patch("/api/v1/people/me/", change).json()["name"] == "Renamed"
    contractor.refresh_from_db()
    assert (contractor.name, contractor.is_agency, contractor.email) == ("Renamed", False, "contractor@roading.test")
