"""`roadnoise worker`."""

import argparse
import os
import sys

from django.conf import settings
from django.db import connections

from assessments.errors import InputError
from roadnoise.cli.starting import check_settings, connect, require_migrated


def run(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="roadnoise worker",
        description="Carry out calculations queued through CELERY_BROKER_URL.",
        epilog="Other options go to `celery worker`.",
    )
    parser.add_argument(
        "--processes", type=int, metavar="N", help="calculations at a time (default: one for each core)"
    )
    options, for_celery = parser.parse_known_args(arguments)
    if options.processes is not None and options.processes < 1:
        raise InputError({"--processes": "must be 1 or more."})
    connect()
    if settings.RUNS_BACKEND != "celery":
        raise InputError({"CELERY_BROKER_URL": "is not set. Without it the server calculates, and needs no worker."})
    check_settings()
    require_migrated()
    connections.close_all()

    from celery.__main__ import main as celery

    ours = [f"--concurrency={options.processes or settings.RUNS_THREADS}", "--without-gossip", "--without-mingle"]
    if os.name == "nt":
        ours.append("--pool=threads")  # Celery's pool of processes does not work on Windows.
    # Through Celery's own command, since `app.start` drops the exit code by which a service manager sees a failure.
    sys.argv = ["celery", "--quiet", "--app=roadnoise.celery", "worker", *ours, *for_celery]
    celery()
