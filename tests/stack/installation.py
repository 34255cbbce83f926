"""A real copy of Roadnoise, driven from outside through its commands and its API."""

import html
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import requests

from tests.stack.services import Process, free_port, is_listening, wait_for

ROOT = Path(__file__).resolve().parents[2]
THIS_CHECKOUT = (sys.executable, "-m", "roadnoise")
STAFF_EMAIL, DEMO_PASSWORD = "staff@example.test", "roadnoise-demo"
OPERATOR_SETTINGS = ("ROADNOISE_", "DATABASE_URL", "CELERY_", "EMAIL_URL", "ENTRA_", "AWS_", "DJANGO_", "PYTHONPATH")


class Installation:
    def __init__(self, folder, program=THIS_CHECKOUT, cwd=ROOT, **settings):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.server = None
        self.workers = []
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(OPERATOR_SETTINGS)}
        self.settings = inherited | {"ROADNOISE_DATA_DIR": str(self.folder)} | settings
        self._program, self._cwd = program, cwd

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill_workers()
        if self.server:
            self.server.kill()

    def command(self, *arguments, exits=0):
        command = [*self._program, *map(str, arguments)]
        done = subprocess.run(command, env=self.settings, cwd=self._cwd, capture_output=True, text=True)
        assert done.returncode == exits, done.stderr
        return done.stderr if exits else done.stdout

    def call(self, module, function, *arguments):
        """Runs a function inside this installation, and gives what it returns."""
        code = f"import json, {module}; print(json.dumps({module}.{function}(*{arguments!r})))"
        return json.loads(self.command("manage", "shell", "--no-imports", "--command", code))

    def serve(self, *options):
        wait_for(lambda: not is_listening(self.port), "the last server's processes to end")
        self.server = self._start(f"server-{self.port}.log", "serve", "--port", self.port, *options)
        self.server.wait_until(lambda: "Roadnoise is at" in self.server.said(), "the server")
        return self

    def start_worker(self, processes=2):
        name = f"worker-{free_port()}"
        options = ["--processes", processes, "--hostname", name]
        self.workers.append(self._start(f"{name}.log", "worker", *options))
        self.workers[-1].wait_until(lambda: Client(self.url).get("/readyz").ok, "a worker")

    def kill_workers(self):
        while self.workers:
            self.workers.pop().kill()

    def api(self, email):
        client = Client(self.url)
        client.headers["Authorization"] = f"Token {self.command('token', email).strip()}"
        return client

    def sign_in(self, email, password):
        client = Client(self.url)
        client.submit("/accounts/login/", login=email, password=password)
        assert "sessionid" in client.cookies
        return client

    def _start(self, log, *arguments):
        return Process([*self._program, *arguments], self.folder / log, env=self.settings, cwd=self._cwd)


class Client(requests.Session):
    """Takes paths. One that does not start with / is under /api/v1/."""

    def __init__(self, url):
        super().__init__()
        self.trust_env = False
        self._url = url

    def request(self, method, url, **options):
        path = url.removeprefix(self._url)
        full = self._url + (path if path.startswith("/") else f"/api/v1/{path}")
        return super().request(method, full, timeout=300, **options)

    def json(self, method, path, **body):
        response = self.request(method, path, json=body or None)
        assert response.ok, f"{method} {path}: {response.status_code} {response.text[:500]}"
        return response.json()

    def rows(self, path):
        return self.json("GET", path)["results"]

    def page(self, path):
        response = self.get(path)
        assert response.ok, f"{path}: {response.status_code}"
        return response.content.decode(errors="replace")

    def links(self, path):
        return [html.unescape(link) for link in re.findall(r'<a [^>]*href="(/[^"#]*)', self.page(path))]

    def submit(self, path, **fields):
        page = self.get(path)
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', page.text)[1]
        return self.post(page.url, data=fields | {"csrfmiddlewaretoken": token})

    def finished(self, run, pause=0.1):
        def ended():
            now = self.json("GET", f"runs/{run['id']}/")
            return now["status"] not in ("queued", "running") and now

        return wait_for(ended, f"run {run['id']} to end", seconds=900, pause=pause)
