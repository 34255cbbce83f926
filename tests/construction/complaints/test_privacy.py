import io

import openpyxl
import pytest
from django.core.files.storage import default_storage
from django.urls import reverse

from assessments.errors import InputError
from assessments.imports.services import import_file
from construction.complaints import privacy, services
from construction.complaints.forms import ComplaintForm
from construction.complaints.models import STEP_TIMES, Complaint
from tests.construction.complaints.conftest import at

WHO = {"name": "Testy Ngātahi", "phone": "021 555 0100", "email": "testy@home.test", "address": "2/14 Kōwhai Street"}
SECRETS = ["Testy", "Ngātahi", "555 0100", "5550199", "home.test", "2/14"]
REGISTER = (
    "Date,Time,Name,Details,Date closed\n3/4/2025,11.30pm,Testy Ngātahi,Beeping,5/4/2025\n4/4/2025,0215,,=bang,\n"
)


@pytest.fixture
def complaint(log):
    return log(description="Testy at 2/14 Kōwhai Street cannot sleep", follow_up="Ring ngātahi on 0275550199", **WHO)


def text_in(response):
    return str(list(openpyxl.load_workbook(io.BytesIO(response.content)).active.values))


@pytest.mark.parametrize(
    ("address", "street"),
    [
        ("14 Kōwhai Street", "Kōwhai Street"),
        ("Flat 2, 14A Main Road, Ōtaki", "Main Road, Ōtaki"),
        ("120 SH1", "SH1"),
        ("Awaiti School", "Awaiti School"),
    ],
)
def test_a_street_has_no_house_number(address, street):
    assert privacy.street_of(address) == street


def test_exports_leave_out_who_complained_unless_asked(complaint, project, staff, web, api):
    export = reverse("complaints:export", args=[project.pk])
    for response in (
        web(staff).get(export),
        web(staff).get(reverse("all-complaints"), {"export": 1}),
        api(staff).get(reverse("api:complaints-export")),
    ):
        assert "cannot sleep" in text_in(response)
        assert [secret for secret in SECRETS if secret.lower() in text_in(response).lower()] == []
    assert all(value in text_in(web(staff).get(export, {"personal": 1})) for value in WHO.values())


def test_council_and_other_contractors_see_no_complaint(complaint, council, outsider, web, api):
    for user in (council, outsider):
        assert api(user).get(reverse("api:complaints-list")).json()["count"] == 0
        assert "sleep" not in web(user).get(reverse("all-complaints")).text + web(user).get("/").text


def test_redaction_reaches_the_history_and_earlier_spellings(complaint, project, staff, web):
    complaint.name = "T. Other"
    services.save(complaint)
    web(staff).post(reverse("complaints:redact", args=[project.pk, complaint.pk]))
    stored = str([*Complaint.objects.values(), *Complaint.history.values()]).lower()
    assert [secret for secret in [*SECRETS, "T. Other"] if secret.lower() in stored] == []
    assert (Complaint.objects.get().address, "cannot sleep" in stored) == ("Kōwhai Street", True)


def test_redaction_destroys_the_uploaded_register(project, contractor, django_capture_on_commit_callbacks):
    import_file(contractor, project, "complaints", "register.csv", REGISTER.encode())
    named = Complaint.objects.get(name="Testy Ngātahi")
    original = named.upload.file.name
    with django_capture_on_commit_callbacks(execute=True):
        privacy.redact(named)
    assert not default_storage.exists(original)
    assert [(c.description, c.status) for c in Complaint.objects.all()] == [("=bang", "overdue"), ("Beeping", "closed")]


@pytest.mark.parametrize("query", [{}, {"personal": 1}])
def test_an_export_uploaded_again_adds_nothing(complaint, project, contractor, web, query):
    exported = web(contractor).get(reverse("complaints:export", args=[project.pk]), query).content
    again = import_file(contractor, project, "complaints", "again.xlsx", exported)
    assert (len(again.reading.rows), len(again.rows)) == (1, 0)
    assert Complaint.objects.count() == 1


def test_a_full_export_fills_another_projects_register(log, project, other_project, staff, web):
    later = dict.fromkeys(["called_back_at", *STEP_TIMES.values()], at("2025-03-06T09:15"))
    choices = {"subject": "road-surface", "surface_path": "defect", "cause": "alarms", "call_back": "any-time"}
    texts = {name: f"About {name}" for name in [*STEP_TIMES, "equipment", "external_reference"]}
    log(heard_at=at("2025-03-05T22:00"), **WHO | later | choices | texts)
    exported = web(staff).get(reverse("complaints:export", args=[project.pk]), {"personal": 1}).content
    import_file(staff, other_project, "complaints", "all.xlsx", exported)
    first, second = Complaint.objects.values(*ComplaintForm.Meta.fields)
    assert first == second


def test_one_impossible_row_saves_none(project, contractor):
    with pytest.raises(InputError, match="Row 2, closed: That is before"):
        import_file(contractor, project, "complaints", "r.csv", REGISTER.replace("5/4/2025", "1/4/2025").encode())
    assert not Complaint.objects.exists()
