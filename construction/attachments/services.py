from collections.abc import Iterable

from django.core.files.base import ContentFile
from django.db import transaction
from django.http import Http404, HttpResponse

from assessments.documents.responses import download
from construction.attachments.checking import CheckedFile
from construction.attachments.models import Attachment, HasAttachments


@transaction.atomic
def attach(holder: HasAttachments, files: Iterable[CheckedFile], caption: str = "") -> list[Attachment]:
    holder.check_editable()
    return [
        Attachment.objects.create(
            project=holder.project,
            holder_kind=holder.route,
            holder_id=holder.pk,
            name=file.name,
            caption=caption,
            size=len(file.content),
            file=ContentFile(file.content, "file"),
            preview=ContentFile(file.preview, "preview") if file.preview else "",
        )
        for file in files
    ]


def original(attachment: Attachment) -> HttpResponse:
    with attachment.file.open("rb") as stored:
        return download(stored.read(), attachment.name)


def preview(attachment: Attachment) -> HttpResponse:
    """Only our own re-encoded copy is ever shown in a page."""
    if not attachment.preview:
        raise Http404
    with attachment.preview.open("rb") as stored:
        return HttpResponse(stored.read(), content_type="image/jpeg", headers={"Cache-Control": "private, no-cache"})
