import json
import logging
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.test import Client

from assessments.errors import InputError
from roadnoise import environment
from roadnoise.checks import check_settings
from roadnoise.logs import JsonFormatter


@pytest.mark.parametrize(
    ("given", "read", "named"),
    [
        ({"ROADNOISE_URL": "noise.agency.test"}, lambda _: environment.site_address(), "ROADNOISE_URL"),
        ({"ROADNOISE_URL": "https://agency.test/noise"}, lambda _: environment.site_address(), "ROADNOISE_URL"),
        ({"ROADNOISE_SECRET_KEY": "hunter2"}, environment.secret_key, "ROADNOISE_SECRET_KEY"),
        ({"DATABASE_URL": "mysql://me:hunter2@host/db"}, environment.database, "DATABASE_URL"),
        ({"DATABASE_URL": "postgres://me:hunter2@host:port/db"}, environment.database, "DATABASE_URL"),
        ({"DATABASE_URL": "hunter2"}, environment.database, "DATABASE_URL"),
        ({"CELERY_BROKER_URL": "localhost:6379"}, lambda _: environment.broker(), "CELERY_BROKER_URL"),
        ({"EMAIL_URL": "smtp://me:hunter2@host:99999"}, lambda _: environment.mail_server(), "EMAIL_URL"),
        (
            {"ENTRA_CLIENT_ID": "app", "ENTRA_CLIENT_SECRET": "hunter2"},
            lambda _: environment.entra_apps(),
            "ENTRA_TENANT_ID",
        ),
        (
            {"ENTRA_CLIENT_ID": "app", "ENTRA_CLIENT_SECRET": "hunter2", "ENTRA_TENANT_ID": "Common"},
            lambda _: environment.entra_apps(),
            "ENTRA_TENANT_ID",
        ),
    ],
)
def test_a_bad_setting_is_named_and_its_password_is_not(monkeypatch, tmp_path, given, read, named):
    for name, value in given.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(InputError) as refusal:
        read(tmp_path)
    assert list(refusal.value.errors) == [named]
    assert "hunter2" not in str(refusal.value)


def test_processes_that_start_together_make_one_private_key(tmp_path, monkeypatch):
    monkeypatch.delenv("ROADNOISE_SECRET_KEY", raising=False)
    with ThreadPoolExecutor(8) as pool:
        (key,) = set(pool.map(environment.secret_key, [tmp_path] * 8))
    assert len(key) >= 50
    assert [(file.name, file.stat().st_mode & 0o777) for file in tmp_path.iterdir()] == [("secret-key", 0o600)]


@pytest.mark.slow
def test_the_deployment_check_is_clean_once_an_https_address_is_given():
    given = {"ROADNOISE_URL": "https://noise.agency.test", "DJANGO_SETTINGS_MODULE": "roadnoise.settings"}
    command = [sys.executable, "-m", "roadnoise", "manage", "check", "--deploy", "--fail-level", "WARNING"]
    checked = subprocess.run(command, env=os.environ | given, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr


def test_debug_on_a_public_address_is_an_error(settings):
    settings.DEBUG = settings.SITE_IS_PUBLIC = True
    assert [problem.obj for problem in check_settings() if problem.is_serious()] == ["ROADNOISE_DEBUG"]


def test_pages_allow_nothing_inline_and_no_other_host(db):
    response = Client().get("/accounts/login/")
    sources = {source for rule in response["Content-Security-Policy"].split(";") for source in rule.split()[1:]}
    assert sources == {"'self'", "'none'", "data:"}
    assert Client().get("/healthz", HTTP_HOST="elsewhere.test").status_code == 400


def test_logs_hold_ids_and_routes_but_nothing_that_people_typed(staff, web, caplog):
    caplog.set_level(logging.INFO, "roadnoise")
    caplog.set_level(logging.INFO, "django.request")
    web(staff).get("/invitations/the-secret/?q=Kowhai+Street")
    try:
        raise ValueError("14 Kowhai Street")
    except ValueError:
        logging.getLogger("roadnoise").exception("Could not write to %s", staff.email)
    lines = [JsonFormatter().format(record) for record in caplog.records]
    request, _, fault = map(json.loads, lines)
    assert (request["route"], request["status"], request["user"]) == ("invitations/<str:secret>/", 404, staff.pk)
    assert fault["exception"][0]["type"] == "builtins.ValueError"
    assert not any(private in line for private in ("the-secret", "Kowhai", staff.email) for line in lines)
