"""Several web processes, since one uses only one core. Their parent keeps them alive and carries out the runs."""

import logging
import multiprocessing
import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from django.conf import settings

from roadnoise.cli.starting import load_django
from roadnoise.server import web
from roadnoise.server.listening import NOT_SERVING, Share

logger = logging.getLogger(__name__)

# Forking is unsafe once a process has threads, and a dead web process must be replaced while runs are under way.
_SPAWN = multiprocessing.get_context("spawn")
_RESTART_SECONDS = 1


class WebProcesses:
    """They load the site at once, while the parent prepares the database, and answer only after `open`."""

    def __init__(self, count: int, sockets: list[socket.socket]) -> None:
        self._sockets = sockets
        loads = _SPAWN.RawArray("i", [NOT_SERVING] * count)
        self._children = [(share := Share(loads, number), *self._start(share)) for number in range(count)]
        self._stopping = threading.Event()

    def open(self) -> None:
        """Runs until this process is told to stop. The web processes then stop with it."""
        for child in self._children:
            threading.Thread(target=self._look_after, args=child, name="web-keeper", daemon=True).start()
        try:
            with suppress(KeyboardInterrupt):
                while True:
                    time.sleep(3600)
        finally:
            self._stopping.set()

    def _start(self, share: Share) -> tuple[BaseProcess, Connection]:
        ours, theirs = _SPAWN.Pipe()
        with theirs:
            process = _SPAWN.Process(target=_serve, args=(self._sockets, share, theirs), daemon=True)
            process.start()
        return process, ours

    def _look_after(self, share: Share, process: BaseProcess, pipe: Connection) -> None:
        from assessments.runs import queues

        while True:
            with suppress(EOFError, OSError), pipe:
                pipe.send(settings.SITE_URL)
                while True:
                    queues.send(*pipe.recv())
            share.publish(NOT_SERVING)
            if self._stopping.wait(_RESTART_SECONDS):
                return
            logger.error("A web process stopped, so another is starting", extra={"error": process.exitcode})
            process, pipe = self._start(share)


def _serve(sockets: list[socket.socket], share: Share, parent: Connection) -> None:
    # Ctrl+C reaches every process. The parent answers it, and stops the others.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    load_django()
    from assessments.runs import queues

    application, one_at_a_time = web.load_site(), threading.Lock()

    def pass_to_parent(job_id: int, priority: int) -> None:
        with one_at_a_time, suppress(OSError):
            parent.send((job_id, priority))

    def stop_with_parent() -> None:
        with suppress(EOFError, OSError):
            parent.recv()
        os.kill(os.getpid(), signal.SIGTERM)

    try:
        settings.SITE_URL = parent.recv()
    except EOFError:
        return
    queues.relay = pass_to_parent
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    threading.Thread(target=stop_with_parent, name="parent-watch", daemon=True).start()
    web.serve(application, sockets, share)
