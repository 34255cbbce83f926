from django.http import FileResponse

from assessments.documents.responses import download
from assessments.imports.models import Upload
from assessments.records.models import Conflict


def original_file(upload: Upload) -> FileResponse:
    """The file as it arrived, streamed because a log can be hundreds of megabytes."""
    if not upload.file:
        raise Conflict("The original file was removed, to protect someone's personal details.")
    response = FileResponse(upload.file.open("rb"))
    named = download(b"", upload.name)
    for header in ("Content-Type", "Content-Disposition", "Cache-Control"):
        response[header] = named[header]
    return response
