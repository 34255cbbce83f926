from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from construction.attachments.models import Attachment
from construction.instruments.models import Kit
from tests.construction.monitoring.measuring import photo


def send(client, project, kit, name, content):
    fields = {"project": project.pk, "holder_kind": "kits", "holder_id": kit.pk}
    return client.post("/api/v1/attachments/", fields | {"file": SimpleUploadedFile(name, content)}, format="multipart")


@pytest.fixture
def kit(project):
    return Kit.objects.create(project=project, name="Kit")


def test_a_photo_is_named_for_what_it_is_and_previewed_upright(api, web, contractor, project, kit):
    content = photo((2000, 1000), orientation=6)
    saved = send(api(contractor), project, kit, "Tūī.html", content).json()
    assert saved["name"] == "Tūī.jpg"
    assert api(contractor).get(f"/api/v1/attachments/{saved['id']}/file/").content == content
    preview = web(contractor).get(reverse("attachments:preview", args=[project.pk, saved["id"]]))
    assert Image.open(BytesIO(preview.content)).size == (500, 1000)


@pytest.mark.parametrize("content", [b"<svg></svg>", photo((400, 400))[:700], b"PK\x03\x04 not a zip"], ids=range(3))
def test_anything_else_is_refused(api, contractor, project, kit, content):
    assert "“photo.jpg” is not a JPEG" in send(api(contractor), project, kit, "photo.jpg", content).json()["file"][0]
    assert not Attachment.objects.exists()


def test_a_file_cannot_go_on_another_projects_record(api, outsider, other_project, kit):
    assert list(send(api(outsider), other_project, kit, "a.pdf", b"%PDF-1.7").json()) == ["holder_id"]


def test_a_form_that_is_sent_back_asks_for_its_files_again(web, contractor, project):
    url, client = reverse("kits:add", args=[project.pk]), web(contractor)
    assert "Choose the files again" in client.post(url, {"files": SimpleUploadedFile("a.jpg", photo())}).text
    files = [SimpleUploadedFile("a.jpg", photo()), SimpleUploadedFile("b.pdf", b"%PDF-1.7")]
    client.post(url, {"name": "Kit", "kind": "noise", "files": files})
    assert [file.name for file in Kit.objects.get().attachments] == ["a.jpg", "b.pdf"]
