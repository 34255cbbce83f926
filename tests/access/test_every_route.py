"""Walks every route as every role, an outsider and an anonymous visitor."""

import re
from urllib.parse import urlsplit

import pytest
from django.db import connection, transaction
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from rest_framework.test import APIClient

from assessments.accounts.models import User
from assessments.backups.handover import paths_to_project
from assessments.receivers.models import Receiver
from tests.access.routes import ROUTES, RULES
from tests.access.rule import ANYONE
from tests.conftest import make_member, make_project

pytestmark = pytest.mark.django_db
SIGN_IN_TABLES = "django_session|accounts_cacheentry|account_emailaddress"
MADE_AFRESH = {"letters:pdf", "neighbours:export"}
"""Not pages, but files to deliver, which must never carry a level that is out of date."""


@pytest.fixture(scope="module")
def people(demo):
    return {
        "administrator": demo.staff,
        "staff": User.objects.create_user("staff@agency.test", is_agency=True),
        "contractor": demo.contractor,
        "council": demo.council,
        "outsider": make_member(make_project(), "contractor", "outsider@elsewhere.test"),
        "anonymous": None,
    }


@pytest.fixture(scope="module")
def sessions(people):
    def session_of(user):
        client = APIClient()
        client.force_login(user)
        return client.cookies.output(header="", sep=";", attrs=[])

    return {who: session_of(user) if user else "" for who, user in people.items()}


@pytest.fixture(scope="module")
def client():
    return APIClient()


def test_every_route_has_a_rule_and_every_rule_a_route():
    assert {route.name for route in ROUTES} ^ RULES.keys() == set()


def fault_in(response, route, who, allowed):
    status = response.status_code
    sent_to_sign_in = status == 302 and response.url.startswith(f"{reverse('account_login')}?")
    if who in allowed:
        return (sent_to_sign_in or status in (401, 403, 404) or status >= 500) and "should be let in"
    if who == "anonymous":
        return not (status in (401, 403) if route.is_api else sent_to_sign_in) and "should be asked to sign in"
    if who == "outsider" and "project_id" in route.arguments:
        return status != 404 and "should get 404"
    if who == "outsider" and route.is_api and not route.arguments and status == 400:
        return "project" not in response.json() and "should be told that there is no such project"
    # A record that a role may not read is not found; an action that it lacks is forbidden.
    hidden = set(route.arguments) - {"project_id"}
    return status not in ((403, 404) if hidden else (403,)) and "should be refused"


@pytest.mark.parametrize("route", [route for route in ROUTES if route.name in RULES], ids=lambda route: route.name)
def test_route_lets_in_exactly_who_it_should(route, demo, sessions, client):
    rule, url, faults = RULES[route.name], route.url(demo), []
    for method in route.methods:
        allowed = rule.read if method == "get" or rule.write is None else rule.write
        body = {"data": {"project": demo.project.pk}, "format": "json"} if route.is_api and method != "get" else {}
        for who in sorted(ANYONE):
            if who == "administrator" and "staff" in allowed:
                continue
            with transaction.atomic():
                client.cookies.clear()
                response = getattr(client, method)(url, HTTP_COOKIE=sessions[who], **body)
                transaction.set_rollback(True)
            if fault := fault_in(response, route, who, allowed):
                faults.append(f"{method.upper()} {url} as {who} gave {response.status_code}, but {fault}")
    assert faults == []


@pytest.mark.parametrize(
    "route", [r for r in ROUTES if r.is_api and r.name.endswith("-list") and "get" in r.methods], ids=lambda r: r.name
)
def test_lists_hold_only_what_the_caller_may_read(route, demo, people, api):
    """A row's project is looked up in the database, since many rows do not name theirs."""
    rule, detail = RULES[route.name], RULES.get(route.name.removesuffix("list") + "detail")
    model = getattr(getattr(route.view.cls, "queryset", None), "model", None)
    to_project = paths_to_project().get(model)

    def projects_shown_to(who):
        url = route.url(demo)
        response = api(people[who]).get(url, {"page_size": 1000} | QueryDict(urlsplit(url).query).dict())
        if who not in rule.read:
            assert response.status_code in (400, 403, 404), who
            return set()
        assert response.status_code == 200, who
        rows = response.json()["results"]
        if to_project is None:
            return {row["project"] for row in rows if "project" in row}
        return set(model._base_manager.filter(pk__in=[row["id"] for row in rows]).values_list(to_project, flat=True))

    in_the_demo = projects_shown_to("staff") & {demo.project.pk}
    for who in ("contractor", "council"):
        may_read = who in rule.read and (detail is None or who in detail.read)
        assert projects_shown_to(who) == (in_the_demo if may_read else set()), who
    theirs = set(people["outsider"].memberships.values_list("project", flat=True))
    assert projects_shown_to("outsider") <= theirs


def test_no_page_calculates_or_saves_though_its_results_are_out_of_date(demo, sessions, client):
    readable = [route for route in ROUTES if "get" in route.methods and "staff" in RULES[route.name].read]
    urls = {route.name: route.url(demo) for route in readable if not route.is_api}
    Receiver.objects.filter(project=demo.project).update(floors=3)
    wrote = set()
    for name, url in urls.items():
        with transaction.atomic(), CaptureQueriesContext(connection) as queries:
            client.cookies.clear()
            client.get(url, HTTP_COOKIE=sessions["staff"])
            changes = [
                query["sql"][:60] for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))
            ]
            transaction.set_rollback(True)
        if any(not re.search(SIGN_IN_TABLES, sql) for sql in changes):
            wrote.add(name)
    assert wrote - MADE_AFRESH == set()
