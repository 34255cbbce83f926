"""Microsoft sign-in against a stand-in for the token and profile endpoints, on loopback."""

import base64
import hashlib
import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.test import Client
from django.urls import reverse

from assessments.accounts.models import User
from assessments.accounts.policy import USE_MICROSOFT
from assessments.mail.models import Email
from assessments.people.services import password_link
from tests.assessments.accounts.test_signing_in import NEW_PASSWORD, choose_password, code_for, is_signed_in
from tests.assessments.accounts.test_signing_in import sign_in as with_password

TENANT = "our-tenant"


class Microsoft(BaseHTTPRequestHandler):
    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(sent["code_verifier"].encode()).digest()).rstrip(b"=").decode()
        if sent["code"] == "expired-secret":
            said = "AADSTS7000222: The provided client secret keys are expired."
            return self.answer(401, {"error": "invalid_client", "error_description": said})
        given = (self.path, sent["code"], sent["client_secret"], proof)
        right = given == (f"/{TENANT}/oauth2/v2.0/token", "the-code", "the-secret", self.server.challenge)
        self.answer(200 if right else 400, {"access_token": "the-token"} if right else {"error": "invalid_grant"})

    def do_GET(self):
        right = self.headers["Authorization"] == "Bearer the-token"
        self.answer(200 if right else 401, self.server.profile if right else {})

    def answer(self, status, body):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def sign_in(db, settings, monkeypatch):
    """`sign_in(profile)` goes through Microsoft, and gives the address of whoever ends up signed in."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = HTTPServer(("127.0.0.1", 0), Microsoft)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    app = {
        "client_id": "app",
        "secret": "the-secret",
        "settings": {"tenant": TENANT, "login_url": url, "graph_url": url},
    }
    settings.SOCIALACCOUNT_PROVIDERS = {"microsoft": settings.SOCIALACCOUNT_PROVIDERS["microsoft"] | {"APPS": [app]}}

    def through_microsoft(profile, client=None, **callback):
        client = client or Client()
        assert "sign in with Microsoft" in client.get(reverse("account_login")).text
        sent_to = urlsplit(client.post(reverse("microsoft_login")).url)
        assert sent_to.path == f"/{TENANT}/oauth2/v2.0/authorize"
        query = dict(parse_qsl(sent_to.query))
        server.profile, server.challenge = {"id": "object-1"} | profile, query["code_challenge"]
        client.get(query["redirect_uri"], {"code": "the-code", "state": query["state"]} | callback)
        return client.get("/api/v1/people/me/").json().get("email")

    yield through_microsoft
    server.shutdown()
    server.server_close()


@pytest.mark.parametrize(
    "profile",
    [{"userPrincipalName": "Staff@Agency.test"}, {"userPrincipalName": "s1@agency.test", "mail": "staff@agency.test"}],
)
def test_staff_are_found_by_address_and_then_by_identity(sign_in, staff, profile):
    assert sign_in(profile) == staff.email
    assert sign_in({"userPrincipalName": "renamed@agency.test"}) == staff.email
    assert sign_in(profile | {"id": "another-object"}) is None


@pytest.mark.parametrize(
    "profile",
    [
        {"userPrincipalName": "stranger@agency.test"},
        {"userPrincipalName": "guest_elsewhere.test#EXT#@agency.test", "mail": "staff@agency.test"},
    ],
)
def test_strangers_and_guests_of_the_tenant_get_no_account(sign_in, staff, profile):
    assert sign_in(profile) is None
    assert User.objects.count() == 1


@pytest.mark.parametrize("callback", [{"state": "wrong"}, {"code": "wrong"}, {"error": "access_denied"}])
def test_a_bad_callback_signs_nobody_in(sign_in, staff, callback):
    assert sign_in({"userPrincipalName": staff.email}, **callback) is None


def test_an_account_that_is_switched_off_stays_shut(sign_in, staff):
    assert sign_in({"userPrincipalName": staff.email}) == staff.email
    User.objects.update(is_active=False)
    assert sign_in({"userPrincipalName": staff.email}) is None


def test_microsoft_can_be_the_only_way_in_for_staff(sign_in, staff, contractor, web, settings):
    earlier = web(staff)
    settings.STAFF_SIGN_IN = "microsoft"
    client, refusal = with_password(staff.email)
    assert "sign in with Microsoft here" in client.get(refusal.url).text
    assert (is_signed_in(client), is_signed_in(earlier)) == (False, False)
    assert sign_in({"userPrincipalName": staff.email}) == staff.email
    assert is_signed_in(with_password(contractor.email)[0])


def test_someone_with_no_password_can_set_up_the_two_step_that_is_required(sign_in, settings, client):
    User.objects.create_user("new@agency.test", is_agency=True)
    settings.STAFF_SIGN_IN, settings.TWO_STEP = "microsoft", "everyone"
    assert sign_in({"userPrincipalName": "new@agency.test"}, client) is None
    key = re.search(r'id="key">(\w+)', client.get("/", follow=True).text)[1]
    client.post(reverse("mfa_activate_totp"), {"code": code_for(key)})
    assert is_signed_in(client)
    again = Client()
    assert sign_in({"userPrincipalName": "new@agency.test"}, again) is None
    again.post(reverse("mfa_authenticate"), {"code": code_for(key, 1)})
    assert is_signed_in(again)


def test_resetting_a_password_is_no_way_round_microsoft(staff, settings, client):
    link = password_link(staff)
    settings.STAFF_SIGN_IN, settings.EMAIL_ENABLED = "microsoft", True
    client.post(reverse("account_reset_password"), {"email": staff.email})
    assert Email.objects.get().secret_body.split("\n") == [USE_MICROSOFT, f"{settings.SITE_URL}/accounts/login/"]
    choose_password(link)
    assert not is_signed_in(with_password(staff.email, NEW_PASSWORD)[0])


def test_a_failure_is_logged_with_its_cause_and_nobodys_name(sign_in, staff, caplog):
    sign_in({"userPrincipalName": staff.email}, code="expired-secret")
    assert "invalid_client, AADSTS7000222 (ENTRA_CLIENT_SECRET has expired)" in caplog.text
    sign_in({}, error="consent_required", error_description=f"AADSTS65001: {staff.email} has not consented")
    assert "consent_required, AADSTS65001" in caplog.text
    sign_in({"userPrincipalName": "stranger@agency.test"})
    assert "no account has that address" in caplog.text
    assert "@" not in caplog.text
