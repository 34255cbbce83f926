"""What a server does between requests. Any number of servers may do it at once."""

import logging
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.core.files.storage import storages
from django.db import connection

from assessments.mail.delivery import deliver_due
from assessments.runs.sweeper import start_sweeper

logger = logging.getLogger(__name__)


def start_background_work() -> None:
    """Each job has its own thread, so that a hung mail server delays nothing else."""
    start_sweeper()
    if settings.EMAIL_ENABLED:
        _repeat("outbox", deliver_due, seconds=1)
    if send_held_files := getattr(storages["default"], "send_held_files", None):
        _repeat("held files", send_held_files, seconds=settings.RUNS_LEASE_SECONDS)


def _repeat(name: str, work: Callable[[], None], seconds: float) -> None:
    def forever() -> None:
        while True:
            try:
                work()
            except Exception:
                logger.exception("Could not deal with the %s", name)
                connection.close()
            time.sleep(seconds)

    threading.Thread(target=forever, name=name, daemon=True).start()
