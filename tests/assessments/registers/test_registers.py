"""The shared register behaviour, through the simplest register."""

import io

import openpyxl
import pytest
from django.urls import reverse

from assessments.projects.models import Condition, Contact
from assessments.records.history import revisions
from assessments.records.models import EditConflict

TYPED = {"name": "Site office", "kind": "site", "phone": "04 555 0100"}


@pytest.fixture
def contact(project):
    return Contact.objects.create(project=project, **TYPED)


def url(name, contact):
    return reverse(f"contacts:{name}", args=[contact.project_id, contact.pk])


def test_a_stale_copy_cannot_be_saved(contact):
    stale = Contact.objects.get()
    contact.save()
    with pytest.raises(EditConflict):
        stale.save()


def test_the_second_editor_is_told_what_changed_and_loses_nothing(contact, staff, contractor, web):
    web(staff).post(url("edit", contact), TYPED | {"phone": "111", "version": 1})
    second = web(contractor).post(url("edit", contact), TYPED | {"organisation": "Night crew", "version": 1})
    assert Contact.objects.get().phone == "111"
    assert all(said in second.text for said in ("They changed phone to: 111", 'value="Night crew"'))
    web(contractor).post(url("edit", contact), second.context["form"].data)
    assert Contact.objects.get().organisation == "Night crew"


def test_the_api_refuses_a_stale_version(contact, contractor, api):
    detail = reverse("api:contacts-detail", args=[contact.pk])
    assert api(contractor).patch(detail, {"phone": "111", "version": 1}).json()["version"] == 2
    assert api(contractor).patch(detail, {"phone": "222", "version": 1}).status_code == 409


def test_history_says_who_changed_what(contact, contractor, web, api):
    web(contractor).post(url("edit", contact), TYPED | {"kind": "other"})
    latest = api(contractor).get(reverse("api:contacts-history", args=[contact.pk])).json()["results"][0]
    assert latest["by"] == "Test contractor"
    assert latest["changes"] == [
        {"label": "Part in the project", "before": "On site, able to act at once", "after": "Other"}
    ]


def test_delete_archives_and_an_archived_record_cannot_be_edited(contact, contractor, web, api):
    client, detail = api(contractor), reverse("api:contacts-detail", args=[contact.pk])
    client.delete(detail)
    assert client.get(reverse("api:contacts-list")).json()["count"] == 0
    assert client.get(reverse("api:contacts-list"), {"archived": "true"}).json()["count"] == 1
    assert client.patch(detail, {"phone": "1"}).status_code == 409
    assert "Restore this" in web(contractor).post(url("edit", contact), TYPED).text
    web(contractor).post(url("restore", contact))
    assert Contact.objects.active().count() == 1


def test_a_record_cannot_be_reached_through_or_moved_to_another_project(contact, other_project, staff, web, api):
    assert web(staff).get(reverse("contacts:detail", args=[other_project.pk, contact.pk])).status_code == 404
    moved = api(staff).patch(reverse("api:contacts-detail", args=[contact.pk]), {"project": other_project.pk})
    assert list(moved.json()) == ["project"]


@pytest.mark.parametrize("text", ["=1+1", "<script>x</script>", "http://example.test/", "<r><t>x</t></r>", "0800"])
def test_text_stays_text_on_the_page_and_in_the_export(project, contractor, web, text):
    Contact.objects.create(project=project, **TYPED | {"name": text})
    assert "<script>x" not in web(contractor).get(reverse("contacts:list", args=[project.pk])).text
    exported = web(contractor).get(reverse("contacts:export", args=[project.pk])).content
    cell = openpyxl.load_workbook(io.BytesIO(exported)).active["A2"]
    assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (text, "s", None)


def test_a_browsers_line_endings_change_nothing_and_history_shows_a_change_deep_in_a_long_text(project, staff, web):
    opening = "The works must comply.\n" * 60
    condition = Condition.objects.create(project=project, reference="CNV1", text=opening + "Stop at 6 pm.")
    edit = reverse("conditions:edit", args=[project.pk, condition.pk])
    for ending in ("Stop at 6 pm.", "Stop at 8 pm."):
        web(staff).post(edit, {"reference": "CNV1", "text": (opening + ending).replace("\n", "\r\n")})
    changed, untouched, _ = revisions(condition)
    assert untouched.changes == []
    assert [(change.before[-5:], change.after[-5:]) for change in changed.changes] == [("6 pm.", "8 pm.")]
