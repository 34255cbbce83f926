"""Microsoft sign-in against a stand-in for the token and profile endpoints, on loopback."""

import base64
import hashlib
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.test import Client
from django.urls import reverse

from assessments.accounts.models import User

TENANT = "our-tenant"


class Microsoft(BaseHTTPRequestHandler):
    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(sent["code_verifier"].encode()).digest()).rstrip(b"=").decode()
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

    def through_microsoft(profile, **callback):
        client = Client()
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
