"""What the whole-system benchmarks share."""

import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from tests.stack.installation import DEMO_PASSWORD, Installation
from tests.stack.services import Postgres, Redis

DATA = "tests.benchmarks.national_data"
ROLES = ("staff", "contractor", "council")


def chosen_stacks():
    return sys.argv[1:] or ["embedded", "postgres"]


@contextmanager
def installation(stack, **settings):
    with ExitStack() as running:
        folder = Path(running.enter_context(tempfile.TemporaryDirectory()))
        if stack != "embedded":
            settings["DATABASE_URL"] = running.enter_context(Postgres.running()).new_database()
            settings["CELERY_BROKER_URL"] = running.enter_context(Redis(folder)).url
        yield running.enter_context(Installation(folder, **settings))


def sign_in(site, role):
    return site.sign_in(f"{role}@example.test", DEMO_PASSWORD)


def timed(client, path):
    """Milliseconds, and whether it worked."""
    started = time.perf_counter()
    worked = client.get(path).ok
    return (time.perf_counter() - started) * 1000, worked


def describe(times):
    middle, high = np.percentile(times, [50, 95])
    return (
        f"{len(times):,} requests, median {middle:.0f} ms, 95th percentile {high:.0f} ms, slowest {max(times):.0f} ms"
    )
