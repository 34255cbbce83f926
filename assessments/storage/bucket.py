"""Files in an S3-compatible bucket."""

import logging
import time
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO

from botocore.config import Config
from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage
from django.db import connection, transaction
from storages.backends.s3 import S3Storage

from assessments.storage.faults import explain

logger = logging.getLogger(__name__)

TIME_OUTS = Config(connect_timeout=4, read_timeout=15, retries={"mode": "standard", "total_max_attempts": 2})


class Bucket(S3Storage):
    """A transaction in SQLite keeps every other writer waiting, so none may wait for the network.

    A file saved in one is held in the data folder, and read from there, until the bucket has taken it.
    """

    def get_default_settings(self) -> dict[str, object]:
        return super().get_default_settings() | {"client_config": TIME_OUTS}

    @cached_property
    def held(self) -> FileSystemStorage:
        return FileSystemStorage(settings.DATA_DIR / "held-files")

    def save(self, name: str, content: IO[bytes], max_length: int | None = None) -> str:
        if not (connection.vendor == "sqlite" and connection.in_atomic_block):
            return super().save(name, content, max_length)
        # A random ending, since asking the bucket whether the name is free would be a wait too.
        path = PurePosixPath(name)
        name = self.held.save(self.get_alternative_name(str(path.with_suffix("")), path.suffix), content, max_length)
        transaction.on_commit(partial(self._send, name))
        return name

    def open(self, name: str, mode: str = "rb") -> File:
        with suppress(FileNotFoundError):
            return self.held.open(name, mode)
        return super().open(name, mode)

    def exists(self, name: str) -> bool:
        return self.held.exists(name) or super().exists(name)

    def size(self, name: str) -> int:
        with suppress(FileNotFoundError):
            return self.held.size(name)
        return super().size(name)

    def delete(self, name: str) -> None:
        self.held.delete(name)
        super().delete(name)

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        held_folders, held_files = self.held.listdir(name) if self.held.exists(name) else ([], [])
        folders, files = super().listdir(name)
        return sorted({*folders, *held_folders}), sorted({*files, *held_files})

    def send_held_files(self) -> None:
        """Those left by a fault or a restart. A newer one may still be being written."""
        folder = Path(self.held.location)
        for path in list(folder.rglob("*")):
            with suppress(FileNotFoundError):
                if path.is_file() and time.time() - path.stat().st_mtime > settings.RUNS_LEASE_SECONDS:
                    self._send(path.relative_to(folder).as_posix())

    def _send(self, name: str) -> None:
        try:
            with self.held.open(name) as content:
                self._save(name, content)
            self.held.delete(name)
        except FileNotFoundError:
            pass
        except Exception as error:
            logger.error("A file is being held until the bucket takes it. %s", explain(error) or type(error).__name__)
