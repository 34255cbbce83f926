"""Required two-step sign-in, and the links from the command line. Microsoft-only sign-in is in test_entra.py."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse

from assessments.accounts.models import User
from assessments.people import way_in
from tests.assessments.accounts.test_signing_in import NEW_PASSWORD, code_for, is_signed_in, sign_in


@pytest.mark.parametrize(
    ("setting", "let_in"),
    [("optional", [True, True]), ("staff", [False, True]), ("non-staff", [True, False]), ("everyone", [False, False])],
)
def test_two_step_is_required_of_those_named_even_if_already_signed_in(
    staff, contractor, web, settings, setting, let_in
):
    clients = [web(staff), web(contractor)]
    settings.TWO_STEP = setting
    assert [is_signed_in(client) for client in clients] == let_in
    assert [client.post("/api/v1/tokens/", {"name": "Mine"}).status_code == 201 for client in clients] == let_in


def test_someone_without_two_step_is_led_to_set_it_up_and_is_then_let_in(staff, settings):
    settings.TWO_STEP = "staff"
    client, _ = sign_in(staff.email)
    page = client.get("/projects/", follow=True)
    assert "needs you to set up two-step" in page.text
    assert client.get("/api/v1/projects/").status_code == 403
    key = re.search(r'id="key">(\w+)', page.text)[1]
    client.post(reverse("mfa_activate_totp"), {"code": code_for(key)})
    assert is_signed_in(client)
    assert not is_signed_in(sign_in(staff.email)[0])


def test_the_first_link_makes_one_administrator_and_then_stops_working(db, client):
    link, me = way_in.first_administrator_link(), {"name": "Aroha", "email": "First@Agency.test"}
    assert "no longer works" in client.post(link[:-3] + "/", me | {"password": NEW_PASSWORD}).text
    assert "too short" in client.post(link, me | {"password": "short"}).text
    client.post(link, me | {"password": NEW_PASSWORD})
    assert client.get(reverse("administration:home")).status_code == 200
    assert "no longer works" in Client().post(link, me | {"email": "b@agency.test", "password": NEW_PASSWORD}).text
    assert [user.email for user in User.objects.all()] == ["first@agency.test"]
    assert is_signed_in(sign_in("first@agency.test", NEW_PASSWORD)[0])


def test_a_link_from_the_command_line_lets_an_administrator_past_microsoft_once(administrator, settings, monkeypatch):
    settings.STAFF_SIGN_IN = "microsoft"
    link, first, second = way_in.sign_in_link(administrator), Client(), Client()
    first.get(link)
    assert not is_signed_in(first)
    with monkeypatch.context() as time_passes:
        time_passes.setattr(way_in, "SIGN_IN_LINK_LIFE", timedelta(seconds=-1))
        assert "no longer works" in first.post(link).text
    first.post(link)
    second.post(link)
    assert (is_signed_in(first), is_signed_in(second)) == (True, False)
