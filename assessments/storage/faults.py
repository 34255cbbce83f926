"""Recognises a fault of the disk, the database or the bucket, and says it in plain words."""

import errno
import os
import sqlite3
import sys
import tempfile
import uuid
from collections.abc import Iterator

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import OperationalError

DISK_FULL = "The server's disk is full."
PROBE_PREFIX = ".probe-"
# More than a page of the database, which may not fit where a few bytes still do.
PROBE_BYTES = 256 * 1024
POSTGRES_DISK_FULL = "53100"

_BY_ERRNO = {
    errno.ENOSPC: DISK_FULL,
    errno.EDQUOT: DISK_FULL,
    errno.EFBIG: DISK_FULL,
    errno.EROFS: "The server's disk is read-only.",
    errno.EIO: "The server's disk is failing.",
}
_BY_SQLITE_CODE = {
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_IOERR: "The database cannot be written to: the server's disk may be full.",
    sqlite3.SQLITE_CANTOPEN: "The database cannot be opened: the server's disk may be full.",
    sqlite3.SQLITE_READONLY: "The database is read-only.",
    sqlite3.SQLITE_BUSY: "The database is too busy.",
}


def explain(error: BaseException | None) -> str:
    """What is wrong with storage, or "" if this is some other fault. It quotes no data, path or credential."""
    return next(filter(None, map(_explain_one, _causes(error))), "")


def probe() -> str:
    """Tries to store a file, and says what is wrong, if anything."""
    try:
        with tempfile.TemporaryFile(dir=settings.DATA_DIR) as file:
            file.write(os.urandom(PROBE_BYTES))
        default_storage.delete(default_storage.save(PROBE_PREFIX + uuid.uuid4().hex, ContentFile(b"probe")))
    except Exception as error:
        return explain(error) or "Files cannot be stored."
    return ""


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    seen: list[BaseException] = []
    while error is not None and error not in seen:
        yield error
        seen.append(error)
        error = error.__cause__ or error.__context__


def _explain_one(error: BaseException) -> str:
    if "botocore" in sys.modules and (said := _explain_bucket(error)):
        return said
    if isinstance(error, PermissionError) and str(error.filename).startswith(str(settings.DATA_DIR)):
        return "The server is not allowed to use its data folder."
    if isinstance(error, OSError):
        return _BY_ERRNO.get(error.errno or 0, "")
    if isinstance(error, sqlite3.Error):
        return _BY_SQLITE_CODE.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, "")
    if isinstance(error, OperationalError) and hasattr(error.__cause__, "sqlstate"):
        state = getattr(error.__cause__, "sqlstate", None)
        return {POSTGRES_DISK_FULL: "The database's disk is full.", None: "The database does not answer."}.get(
            state, ""
        )
    return ""


def _explain_bucket(error: BaseException) -> str:
    from botocore import exceptions

    if isinstance(error, exceptions.ClientError):
        status = error.response.get("ResponseMetadata", {}).get("HTTPStatusCode")
        code = error.response.get("Error", {}).get("Code", "")
        if code in ("404", "NoSuchKey"):
            return "A stored file is missing from the bucket."
        return (
            f"The bucket that holds files refused the request ({status if code.isdecimal() else f'{status} {code}'})."
        )
    if isinstance(error, exceptions.NoCredentialsError | exceptions.PartialCredentialsError):
        return "The server has no keys for the bucket that holds files."
    return "The bucket that holds files does not answer." if isinstance(error, exceptions.BotoCoreError) else ""
