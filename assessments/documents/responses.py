"""Downloads, named safely whatever the user typed, and charts."""

import re
from pathlib import PurePosixPath

from django.http import HttpResponse
from django.utils.http import content_disposition_header

CONTENT_TYPES = {
    ".pdf": "application/pdf",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv",
    ".geojson": "application/geo+json",
    ".gpkg": "application/geopackage+sqlite3",
    ".zip": "application/zip",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
}


def download(content: bytes, filename: str) -> HttpResponse:
    """An attachment whose type follows from `filename`. Any other type is plain bytes, which browsers never run."""
    name = PurePosixPath(" ".join(re.sub(r"[^\w.,()&+ -]", " ", filename).split()))
    suffix = name.suffix.lower()
    response = HttpResponse(content, content_type=CONTENT_TYPES.get(suffix, "application/octet-stream"))
    response["Content-Disposition"] = content_disposition_header(True, name.stem[:120] + suffix) or "attachment"
    response["Cache-Control"] = "private, no-store"
    return response


def svg(chart: bytes) -> HttpResponse:
    """A chart that Roadnoise drew, for an `<img>`. Never an uploaded file, which could hold a script."""
    return HttpResponse(chart, content_type="image/svg+xml", headers={"Cache-Control": "private, no-cache"})
