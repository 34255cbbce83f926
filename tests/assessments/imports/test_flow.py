import io
from dataclasses import replace
from datetime import timedelta

import openpyxl
import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from assessments.errors import InputError
from assessments.imports import services
from assessments.imports.blank import blank_template, template_columns
from assessments.imports.models import Upload
from assessments.imports.spec import Who, importers
from assessments.parsing.headings import Matcher
from assessments.receivers.models import Receiver

CLEAN = "Address,Distance (m)\n14 Kōwhai Street,35\n<b>2 Main Road</b>,80\n"
UNCLEAR = "Address,Gap\n14 Kōwhai Street,35\n2 Main Road,far\n"


def start(user, project, text=CLEAN):
    return services.start(user, project, importers()["receivers"], services.pasted(text))


@pytest.fixture
def alter(monkeypatch):
    def change_the_receivers_importer(**changes):
        monkeypatch.setitem(importers(), "receivers", replace(importers()["receivers"], **changes))

    return change_the_receivers_importer


def test_a_file_is_previewed_then_saved_and_kept(project, contractor, web):
    client, file = web(contractor), SimpleUploadedFile('a"b.html', CLEAN.encode())
    preview = client.post(reverse("imports:new", args=[project.pk, "receivers"]), {"file": file}, follow=True)
    assert "2 rows are ready" in preview.text
    assert "&lt;b&gt;2 Main Road" in preview.text
    assert not Receiver.objects.exists()

    upload = Upload.objects.get()
    for _ in range(2):
        assert client.post(upload.url("confirm")).status_code == 302
    assert sorted(Receiver.objects.values_list("distance_m", flat=True)) == [35, 80]
    original = client.get(upload.url("original"))
    assert b"".join(original.streaming_content) == CLEAN.encode()
    assert original["Content-Type"] == "application/octet-stream"
    assert client.post(upload.url("cancel")).status_code == 409


def test_choosing_nothing_is_explained(project, contractor, web):
    assert "Choose a file" in web(contractor).post(reverse("imports:new", args=[project.pk, "receivers"])).text


def test_one_bad_row_saves_nothing(project, contractor):
    with pytest.raises(InputError, match="Row 4"):
        services.confirm(start(contractor, project, f"{CLEAN}3 Main Road,-5\n"), contractor)
    assert not Receiver.objects.exists()


def test_a_refusal_while_saving_undoes_everything(project, contractor, alter):
    save = importers()["receivers"].save

    def save_then_refuse(batch):
        save(batch)
        raise InputError({"": "No."})

    alter(save=save_then_refuse)
    with pytest.raises(InputError):
        services.confirm(start(contractor, project), contractor)
    assert not Receiver.objects.exists()
    assert not Upload.objects.confirmed().exists()


def test_only_new_rows_are_added_the_second_time(project, contractor):
    for text in (CLEAN, CLEAN, f"{CLEAN}3 Main Road,90\n"):
        services.confirm(start(contractor, project, text), contractor)
    assert Receiver.objects.count() == 3


def test_without_identities_the_same_file_is_not_saved_twice(project, contractor, alter):
    def save(batch):
        Receiver.objects.bulk_create(Receiver(project=project, label=row["label"]) for row in batch.rows)
        return "Saved."

    alter(compare=None, save=save)
    first, second = start(contractor, project), start(contractor, project)
    services.confirm(first, contractor)
    services.confirm(second, contractor)
    assert Receiver.objects.count() == 2
    assert second.outcome.startswith("Nothing was added")


def test_questions_are_answered_through_the_api_and_remembered_for_that_project_only(
    project, other_project, staff, api
):
    client = api(staff)

    def send(where):
        return client.post("/api/v1/uploads/", {"project": where.pk, "kind": "receivers", "text": UNCLEAR}).json()

    sent = send(project)
    url = f"/api/v1/uploads/{sent['id']}/"
    assert sent["preview"]["problems"][0]["level"] == "question"
    assert client.post(f"{url}confirm/").status_code == 400
    assert "columns" in client.patch(url, {"columns": {"Gap": "nonsense"}}).json()
    assert "cells" in client.patch(url, {"cells": {"B3": "1"}}).json()
    assert client.patch(url, {"columns": {"Gap": "distance_m"}}).json()["preview"]["problems"][0]["row"] == 3
    assert client.patch(url, {"cells": {"3:1": "120"}}).json()["preview"]["ready"]
    assert client.post(f"{url}confirm/").json()["confirmed_at"]
    assert Receiver.objects.get(label="2 Main Road").distance_m == 120
    assert client.patch(url, {"skip_rows": [2]}).status_code == 409

    assert send(project)["preview"]["columns"]["Gap"] == "distance_m"
    assert "Gap" not in send(other_project)["preview"]["columns"]


def test_a_file_can_be_sent_to_the_api(project, contractor, api):
    body = {"project": project.pk, "kind": "receivers", "file": SimpleUploadedFile("a.csv", CLEAN.encode())}
    assert api(contractor).post("/api/v1/uploads/", body, format="multipart").json()["preview"]["count"] == 2


def test_who_may_upload(project, staff, contractor, api, web, alter):
    assert api(staff).post("/api/v1/uploads/", {"kind": "correction-set", "text": "a"}).status_code == 403
    alter(who=Who.STAFF)
    upload = start(staff, project)
    assert web(contractor).get(reverse("imports:new", args=[project.pk, "receivers"])).status_code == 403
    assert web(contractor).get(upload.url("original")).status_code == 404


def test_a_target_must_be_in_the_project(project, other_project, staff, alter):
    alter(target=Receiver)
    elsewhere = Receiver.objects.create(project=other_project, label="A", distance_m=5)
    with pytest.raises(InputError, match="target"):
        services.import_file(staff, project, "receivers", "a.csv", CLEAN.encode(), elsewhere)


def test_discarding_destroys_every_copy_and_abandoned_files_expire(
    project, contractor, web, django_capture_on_commit_callbacks
):
    saved, unsaved, old = start(contractor, project), start(contractor, project), start(contractor, project, UNCLEAR)
    names = [upload.file.name for upload in (saved, unsaved, old)]
    services.confirm(saved, contractor)
    Upload.objects.update(created_at=timezone.now() - timedelta(days=8))
    with django_capture_on_commit_callbacks(execute=True):
        services.discard_original(saved)
        start(contractor, project)
    assert not any(map(default_storage.exists, names))
    assert "file was removed" in web(contractor).get(saved.get_absolute_url()).text


@pytest.mark.parametrize(
    "importer", [each for each in importers().values() if template_columns(each)], ids=lambda each: each.kind
)
def test_every_heading_of_a_template_is_read_as_its_own_column(importer):
    headings = next(openpyxl.load_workbook(io.BytesIO(blank_template(importer).content)).active.values)
    positions = Matcher(importer.reader.all_columns).assign(headings).positions
    assert positions == {column.key: [at] for at, column in enumerate(template_columns(importer))}


def test_a_blank_template_does_not_import_its_examples():
    importer = importers()["equipment"]
    assert "no rows" in str(importer.reader.read(blank_template(importer).content).problems[-1])
