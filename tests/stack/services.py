"""Private servers on free loopback ports, which tests may kill and restart."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import redis


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def wait_for(condition, what, seconds=300, pause=0.05):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(pause)
    return found


class Process:
    """A command in a process group of its own, so that killing it takes its children too."""

    def __init__(self, command, log, **options):
        self.log = log
        with log.open("ab") as output:
            self._begins_at = output.tell()
            self._popen = subprocess.Popen(
                [str(word) for word in command], stdout=output, stderr=output, start_new_session=True, **options
            )
        self.pid = self._popen.pid

    def said(self):
        return self.log.read_bytes()[self._begins_at :].decode()

    def exit_code(self):
        return self._popen.poll()

    def wait_until(self, condition, what):
        def met():
            assert self._popen.poll() is None, f"Exited while waiting for {what}:\n{self.log.read_text()}"
            return condition()

        try:
            wait_for(met, what)
        except BaseException:
            self.kill()
            raise
        return self

    def kill(self, how=None):
        if self._popen.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, how or signal.SIGKILL)
            self._popen.wait()


class Redis:
    PROGRAM = shutil.which("redis-server")

    def __init__(self, folder):
        self._folder = folder
        self._port = free_port()
        self.url = f"redis://127.0.0.1:{self._port}/0"
        self.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        command = [self.PROGRAM, "--bind", "127.0.0.1", "--port", self._port, "--save", "", "--dir", self._folder]
        self._process = Process(command, self._folder / "redis.log")
        self._process.wait_until(lambda: is_listening(self._port), "Redis")

    def kill(self):
        self._process.kill()

    @contextmanager
    def frozen(self):
        os.kill(self._process.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(self._process.pid, signal.SIGCONT)

    @contextmanager
    def demoted(self):
        """As in a failover, it becomes a read-only replica."""
        with redis.Redis.from_url(self.url) as client, socket.create_server(("127.0.0.1", 0)) as new_primary:
            client.replicaof(*new_primary.getsockname())
            try:
                yield
            finally:
                client.replicaof("NO", "ONE")


class Postgres:
    INITDB = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)

    def __init__(self, port):
        self._server = f"postgres://roadnoise@127.0.0.1:{port}"

    @classmethod
    @contextmanager
    def running(cls):
        # PostgreSQL refuses to run as root.
        user = "nobody" if os.geteuid() == 0 else None
        with tempfile.TemporaryDirectory() as name:
            folder, port = Path(name), free_port()
            if user:
                shutil.chown(folder, user)
            create = [cls.INITDB, "-D", "data", "-U", "roadnoise", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"]
            subprocess.run(create, check=True, capture_output=True, user=user, cwd=folder)
            serve = [Path(cls.INITDB).with_name("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", ""]
            process, server = Process(serve, folder / "log", user=user, cwd=folder), cls(port)
            process.wait_until(server._answers, "PostgreSQL")
            try:
                yield server
            finally:
                process.kill(signal.SIGQUIT)

    def new_database(self):
        name = f"test_{uuid.uuid4().hex}"
        with psycopg.connect(f"{self._server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{self._server}/{name}"

    def _answers(self):
        try:
            psycopg.connect(f"{self._server}/postgres").close()
        except psycopg.OperationalError:
            return False
        return True
