"""A project with one person in each role, and an outsider who is a contractor on another project."""

import re
from datetime import date

import pytest
from django.db import transaction
from django.test import Client
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from assessments.accounts.models import User
from assessments.project_setup.people import add_member
from assessments.projects.models import Project
from tests.browser import *  # noqa: F403
from tests.loopback import *  # noqa: F403
from tests.open_data.fixtures import *  # noqa: F403

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")

PASSWORD = "a test password"


def make_project(name="Ōtaki bypass", **fields):
    usual = {"kind": "construction", "region": "Wellington", "setting": "urban"}
    dates = {"start_date": date(2027, 2, 1), "end_date": date(2027, 12, 17)}
    return Project.objects.create(name=name, **usual | dates | fields)


def make_member(project, role, email):
    user = User.objects.create_user(email, PASSWORD, name=f"Test {email.split('@')[0]}")
    add_member(project, user, role)
    return user


@pytest.fixture
def project(db):
    return make_project()


@pytest.fixture
def other_project(db):
    return make_project("Another project")


@pytest.fixture
def staff(db):
    return User.objects.create_user("staff@agency.test", PASSWORD, name="Test staff", is_agency=True)


@pytest.fixture
def administrator(db):
    return User.objects.create_superuser("administrator@agency.test", PASSWORD, name="Test administrator")


@pytest.fixture
def contractor(project):
    return make_member(project, "contractor", "contractor@roading.test")


@pytest.fixture
def council(project):
    return make_member(project, "council", "officer@council.test")


@pytest.fixture
def outsider(other_project):
    return make_member(other_project, "contractor", "outsider@elsewhere.test")


class PageClient(Client):
    """Gives a page without the line breaks that only lay out its template, so that a test can look for a sentence."""

    def request(self, **request):
        response = super().request(**request)
        if not response.streaming and response.get("Content-Type", "").startswith("text/html"):
            parts = re.split(rb"(?s)(<textarea.*?</textarea>)", response.content)
            parts[::2] = [re.sub(rb"(?<=>) (?=<)| (?=>)", b"", re.sub(rb"\s*\n\s*", b" ", part)) for part in parts[::2]]
            response.content = b"".join(parts)
        return response


@pytest.fixture
def web():
    """`web(user)` is a client signed in as that user."""

    def signed_in(user):
        client = PageClient()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def api():
    """`api(user)` is an API client for that user, which sends JSON unless told otherwise."""

    def signed_in(user):
        client = APIClient()
        client.default_format = "json"
        client.force_authenticate(user)
        return client

    return signed_in


@pytest.fixture(scope="module")
def demo(django_db_setup, django_db_blocker):
    """The whole demo, loaded once for a module. It is slow: build what you need instead, where you can."""
    from roadnoise import demo as demo_data

    with django_db_blocker.unblock(), transaction.atomic():
        yield demo_data.load()
        transaction.set_rollback(True)
