import re
import time

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.test import Client
from django.urls import reverse

from tests.conftest import PASSWORD

NEW_PASSWORD = "tūī over the wetland"


def sign_in(email, password=PASSWORD):
    client = Client()
    return client, client.post(reverse("account_login"), {"login": email, "password": password})


def is_signed_in(client):
    return client.get(reverse("home")).status_code == 200


def choose_password(link, password=NEW_PASSWORD):
    client = Client()
    form = client.get(link, follow=True)
    return client.post(form.request["PATH_INFO"], {"password1": password, "password2": password})


def code_for(key, steps_ahead=0):
    return format_hotp_value(hotp_value(key, int(time.time()) // 30 + steps_ahead))


def test_the_address_may_be_in_any_case_but_the_password_must_be_right(staff):
    assert is_signed_in(sign_in("Staff@Agency.test")[0])
    client, response = sign_in(staff.email, "not the password")
    assert "The email address or password is wrong." in response.text
    assert not is_signed_in(client)


def test_five_wrong_passwords_lock_the_account_for_a_while(staff, contractor, settings):
    settings.ACCOUNT_RATE_LIMITS = {}
    settings.ALLOWED_HOSTS = ["testserver", "localhost"]
    for host in ("localhost", "LOCALHOST", "localhost.", "localhost:1", "localhost:2"):
        wrong = {"login": staff.email, "password": "not the password"}
        Client().post(reverse("account_login"), wrong, headers={"Host": host})
    client, response = sign_in(staff.email)
    assert "too many wrong passwords" in response.text
    assert not is_signed_in(client)
    assert is_signed_in(sign_in(contractor.email)[0])


@pytest.mark.parametrize("page", ["signup/", "email/", "3rdparty/signup/"])
def test_nobody_can_sign_up_or_change_their_address(web, contractor, page):
    assert web(contractor).post(f"/accounts/{page}").status_code == 404


def test_a_reset_link_works_once_and_ends_other_sessions(
    staff, settings, mailoutbox, web, django_capture_on_commit_callbacks
):
    settings.EMAIL_ENABLED, settings.SITE_URL = True, "https://noise.agency.test"
    earlier_session = web(staff)
    with django_capture_on_commit_callbacks(execute=True):
        answers = [Client().post(reverse("account_reset_password"), {"email": e}) for e in (staff.email, "no@one.test")]
    assert answers[0].url == answers[1].url
    assert [message.to for message in mailoutbox] == [[staff.email]]
    link = re.search(r"https://noise\.agency\.test(\S+)", mailoutbox[0].body)[1]
    assert "too short" in choose_password(link, "short").text
    assert choose_password(link).status_code == 302
    assert "no longer works" in Client().get(link, follow=True).text
    assert is_signed_in(sign_in(staff.email, NEW_PASSWORD)[0])
    assert not is_signed_in(earlier_session)


def test_without_mail_the_reset_page_says_whom_to_ask(db):
    assert "Ask an administrator" in Client().get(reverse("account_reset_password")).text


def test_two_step_sign_in_needs_the_code_until_an_administrator_resets_it(staff, administrator, web):
    client, _ = sign_in(staff.email)
    assert client.get(reverse("mfa_activate_totp")).url.startswith(reverse("account_reauthenticate"))
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    key = re.search(r'id="key">(\w+)', client.get(reverse("mfa_activate_totp")).text)[1]
    assert client.post(reverse("mfa_activate_totp"), {"code": code_for(key)}).status_code == 302

    client, response = sign_in(staff.email)
    assert response.url == reverse("mfa_authenticate")
    assert client.post(response.url, {"code": code_for(key, 10)}).status_code == 200
    assert client.post(response.url, {"code": code_for(key, 1)}).status_code == 302
    assert is_signed_in(client)
    assert not is_signed_in(sign_in(staff.email)[0])

    web(administrator).post(reverse("administration:reset-two-step", args=[staff.pk]))
    assert is_signed_in(sign_in(staff.email)[0])


def test_an_administrator_adds_staff_who_choose_their_own_password(administrator, web):
    client, add = web(administrator), reverse("administration:add-staff")
    link = client.post(add, {"name": "New Starter", "email": "New@Agency.test"}).context["link"]
    choose_password(link)
    assert sign_in("new@agency.test", NEW_PASSWORD)[0].get(reverse("projects:add")).status_code == 200
    assert "already has an account" in client.post(add, {"name": "Twin", "email": "new@agency.test"}).text
