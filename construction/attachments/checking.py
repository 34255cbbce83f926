"""Accepts a file by what is in it, whatever it is called."""

import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from pathlib import PurePosixPath

from django.core.files import File
from PIL import Image, ImageOps

from assessments.errors import InputError
from assessments.parsing.cells import text_of

MOST_MEGABYTES = 30
MOST_PIXELS = 70_000_000
MOST_FILES = 20
PREVIEW_PIXELS = 1000
ACCEPT = "image/jpeg,image/png,image/webp,.pdf,.docx,.xlsx"

# Phones that save a depth map with the photo make an MPO, which is a JPEG to everything else.
_PICTURE_SUFFIXES = {"JPEG": ".jpg", "MPO": ".jpg", "PNG": ".png", "WEBP": ".webp"}
_OFFICE_SUFFIXES = {"word/document.xml": ".docx", "xl/workbook.xml": ".xlsx"}
_UNKNOWN = "is not a JPEG, PNG or WebP picture, a PDF, or a Word or Excel file, or it is damaged"


@dataclass(frozen=True)
class CheckedFile:
    name: str
    content: bytes
    preview: bytes = b""
    """A small upright JPEG, for a picture."""


class _Refused(Exception):
    pass


def check_files(files: Sequence[File]) -> list[CheckedFile]:
    if len(files) > MOST_FILES:
        raise InputError({"files": f"Attach up to {MOST_FILES} files at a time."})
    return [_check(file) for file in files]


def _check(file: File) -> CheckedFile:
    name = PurePosixPath(text_of(file.name or "")[-190:] or "File")
    try:
        if (file.size or 0) > MOST_MEGABYTES * 1024 * 1024:
            raise _Refused(f"is over {MOST_MEGABYTES} MB")
        content = file.read()
        suffix, preview = _recognise(content)
    except _Refused as reason:
        raise InputError({"files": f"“{name}” {reason}. Nothing was attached, so choose the files again."}) from None
    return CheckedFile(name.stem + suffix, content, preview)


def _recognise(content: bytes) -> tuple[str, bytes]:
    if content.startswith(b"%PDF-"):
        return ".pdf", b""
    try:
        return (_office_suffix(content), b"") if content.startswith(b"PK") else _picture(content)
    except (OSError, ValueError, SyntaxError, NotImplementedError, zipfile.BadZipFile, Image.DecompressionBombError):
        raise _Refused(_UNKNOWN) from None


def _office_suffix(content: bytes) -> str:
    with zipfile.ZipFile(BytesIO(content)) as archive:
        for part in _OFFICE_SUFFIXES.keys() & archive.namelist():
            return _OFFICE_SUFFIXES[part]
    raise _Refused(_UNKNOWN)


def _picture(content: bytes) -> tuple[str, bytes]:
    with Image.open(BytesIO(content), formats=("JPEG", "PNG", "WEBP")) as picture:
        if picture.width * picture.height > MOST_PIXELS:
            raise _Refused(f"is over {MOST_PIXELS // 10**6} megapixels")
        picture.thumbnail((PREVIEW_PIXELS, PREVIEW_PIXELS))
        upright = ImageOps.exif_transpose(picture).convert("RGBA")
        on_white, preview = Image.new("RGB", upright.size, "white"), BytesIO()
        on_white.paste(upright, mask=upright)
        on_white.save(preview, "JPEG", quality=82)
        return _PICTURE_SUFFIXES[picture.format or ""], preview.getvalue()
