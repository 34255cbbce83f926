"""The web server. Granian's processes answer pages; this one, their parent, looks after runs and mail."""

import multiprocessing
import os
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from wsgiref.types import WSGIApplication

from django.conf import settings
from granian import Granian
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels

from assessments.errors import InputError

STOPPING_SECONDS = 5
EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def free_address(host: str, port: int) -> str:
    """The IP address to listen on. Granian would share a port with another Granian, so it is tried here first."""
    try:
        found = socket.getaddrinfo("0.0.0.0" if host == "*" else host.strip("[]"), port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise InputError({"--host": f"{host} is not an address of this machine."}) from None
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    try:
        socket.create_server((str(address[0]), port), family=family).close()
    except OSError as error:
        # Not `os.strerror`, which has no words for a socket's errors on Windows.
        reason = str(error.strerror).partition(" (while")[0]
        raise InputError({"--port": f"cannot listen on {address[0]}:{port} ({reason})."}) from None
    return str(address[0])


def serve(address: str, port: int, when_listening: Callable[[], None]) -> None:
    """Answers requests until this process is told to stop."""
    from roadnoise.background import start_background_work

    # Forking is unsafe once a process has threads, and a dead web process must be replaced while runs are under way.
    multiprocessing.set_start_method("spawn", force=True)
    jobs_in, jobs_out = multiprocessing.Pipe(duplex=False)
    server = Granian(
        "roadnoise",
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=settings.WEB_PROCESSES,
        blocking_threads=settings.WEB_THREADS,
        blocking_threads_idle_timeout=600,
        respawn_failed_workers=True,
        workers_kill_timeout=STOPPING_SECONDS,
        log_level=LogLevels.error,
        log_dictconfig=settings.LOGGING,
    )

    def begin() -> None:
        start_background_work()
        _in_thread(_queue_jobs, jobs_in)
        _in_thread(_once_listening, (EVERY_ADDRESS.get(address, address), port), when_listening)

    server.on_startup(begin)
    server.serve(target_loader=partial(_load_site, settings.SITE_URL, jobs_out), wrap_loader=False)


def _in_thread(work: Callable[..., object], *arguments: object) -> None:
    threading.Thread(target=work, args=arguments, daemon=True).start()


def _queue_jobs(jobs: Connection) -> None:
    from assessments.runs import queues

    with suppress(EOFError):  # The server is stopping.
        while True:
            queues.send(*jobs.recv())


def _once_listening(address: tuple[str, int], then: Callable[[], None]) -> None:
    while True:
        with suppress(OSError), socket.create_connection(address, timeout=1):
            break
        time.sleep(0.1)
    then()


def _load_site(site_url: str, jobs: Connection) -> WSGIApplication:
    """Runs in each web process."""
    _in_thread(_stop_with_parent)
    from django.core.wsgi import get_wsgi_application
    from django.urls import get_resolver

    from roadnoise.gateway import gateway

    settings.SITE_URL = site_url
    application = gateway(get_wsgi_application())

    from assessments.documents import figures
    from assessments.runs import queues

    # A message this short is written whole, so processes share the pipe without a lock that a dead one could keep.
    queues.relay = lambda job_id, priority: jobs.send((job_id, priority))
    get_resolver().reverse_dict  # noqa: B018 - imports every page now, rather than during the first visit
    _in_thread(figures.warm_up)
    return application


def _stop_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
