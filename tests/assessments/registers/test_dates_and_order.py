"""Unlikely years are refused wherever a date is entered, and names sort without regard to macrons."""

from datetime import date

import pytest
from django import forms
from django.core.exceptions import ValidationError
from django.urls import get_resolver, reverse
from rest_framework import serializers

from assessments.projects.models import Contact, Project
from assessments.registers.forms import PlainForm
from assessments.registers.serializers import RecordSerializer
from tests.conftest import make_project

NAMES = ["Napier", "ōhau", "Ōtaki", "Oxford", "Tāmaki", "Taupō", "Waikato"]


def descendants(base):
    get_resolver().reverse_dict  # noqa: B018 - imports every page and API route
    return [found for child in base.__subclasses__() for found in (child, *descendants(child))]


def positions(text):
    return [text.index(name) for name in NAMES]


@pytest.mark.parametrize("year", ["0001", "0026", "9999"])
def test_every_date_that_the_api_stores_refuses_an_unlikely_year(year):
    fields = [
        field
        for serializer in descendants(RecordSerializer)
        if hasattr(getattr(serializer, "Meta", None), "fields")
        for field in serializer().fields.values()
        if isinstance(field, serializers.DateField | serializers.DateTimeField) and not field.read_only
    ]
    assert len(fields) > 30
    for field in fields:
        time = "T12:00" if isinstance(field, serializers.DateTimeField) else ""
        with pytest.raises((ValidationError, serializers.ValidationError), match="Check the year"):
            field.run_validation(f"{year}-06-01{time}")


def test_every_form_with_a_date_is_one_that_checks_years():
    ours = [
        form for form in descendants(forms.BaseForm) if form.__module__.startswith(("assess", "constr", "surfaces"))
    ]
    dated = [
        form
        for form in ours
        if any(isinstance(field, forms.DateField | forms.DateTimeField) for field in form.base_fields.values())
    ]
    assert len(dated) > 10
    assert [form for form in dated if not issubclass(form, PlainForm)] == []


@pytest.mark.parametrize("moment", ["0001-01-01T00:00", "0026-03-01T09:00", "9999-12-31T23:59"])
def test_a_communication_in_an_unlikely_year_is_refused(project, contractor, web, api, moment):
    typed = {
        "kind": "phone",
        "occurred_at": moment,
        "address": "1 Main Street",
        "summary": "Rang",
        "people": "The owner",
        "outcome": "reached",
    }
    page = web(contractor).post(reverse("communications:add", args=[project.pk]), typed)
    assert "Check the year. Enter a date from 1940 to 2100." in page.text
    refusal = api(contractor).post(reverse("api:communications-list"), typed | {"project": project.pk})
    assert (refusal.status_code, list(refusal.json())) == (400, ["occurred_at"])


def test_a_project_stored_with_an_unlikely_year_can_still_be_changed_and_corrected(staff, api):
    detail = reverse("api:projects-detail", args=[make_project(start_date=date(26, 2, 1)).pk])
    assert api(staff).patch(detail, {"name": "Renamed"}).status_code == 200
    assert api(staff).patch(detail, {"end_date": "9999-01-01"}).status_code == 400
    assert api(staff).patch(detail, {"start_date": "2026-02-01"}).json()["start_date"] == "2026-02-01"


def test_projects_are_alphabetical_in_the_page_the_api_and_a_choice(staff, web, api):
    class Choosing(PlainForm):
        chosen = forms.ModelChoiceField(Project.objects.all())

    for name in reversed(NAMES):
        make_project(name)
    assert [row["name"] for row in api(staff).get(reverse("api:projects-list")).json()["results"]] == NAMES
    for text in (web(staff).get("/projects/").text.partition("<main")[2], str(Choosing()["chosen"])):
        assert positions(text) == sorted(positions(text))


def test_a_register_is_alphabetical_within_its_own_order(project, staff, web):
    for name in reversed(NAMES):
        Contact.objects.create(project=project, name=f"{name} crew", kind="other", phone="111")
    table = web(staff).get(reverse("contacts:list", args=[project.pk])).text.partition("<tbody")[2]
    assert positions(table) == sorted(positions(table))
