"""A month of one-second noise logging, through the upload pages: python -m tests.benchmarks.month_log [PORT]

The server runs in a process of its own, so that the memory shown is the server's. It needs Linux for that figure.
"""

import http.client
import os
import re
import socket
import subprocess
import sys
import time
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlencode

import numpy as np

DAYS = 30
CSRF = "c" * 32
BOUNDARY = "roadnoise-benchmark"


def write_form(path):
    """The upload form's body. The month holds April's repeated hour, and a gap."""
    random = np.random.default_rng(0)
    clock = [f"{second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}" for second in range(86_400)]
    with path.open("w", newline="") as form:
        form.write(f'--{BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="month.csv"\r\n\r\n')
        form.write("Date,Start time,LAeq,LAFmax\n")
        for day in (date(2027, 3, 20) + timedelta(days=number) for number in range(DAYS)):
            times = clock[:10_800] + clock[7200:] if day == date(2027, 4, 4) else clock
            times = times[600:] if day == date(2027, 4, 10) else times
            levels = 52 - 12 * np.cos(np.linspace(0, 2 * np.pi, len(times))) + random.normal(0, 4, len(times))
            stamp = f"{day:%d/%m/%Y}"
            form.writelines(
                f"{stamp},{at},{eq:.1f},{eq + 3:.1f}\n" for at, eq in zip(times, levels.tolist(), strict=True)
            )
        form.write(f"\r\n--{BOUNDARY}--\r\n")


def set_up():
    """A project with work under way all month, and the session of its contractor."""
    import django

    django.setup()
    from django.conf import settings
    from django.test import Client

    from construction.plant.services import add_plant
    from roadnoise.cli.starting import migrate
    from tests.conftest import make_member, make_project
    from tests.construction.activities.works import make_activity, make_receiver

    migrate()
    project, client = make_project(), Client()
    add_plant(make_activity(project, end_date=date(2027, 4, 30)), "20 t excavator")
    client.force_login(make_member(project, "contractor", "contractor@roading.test"))
    session = f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"
    return project, make_receiver(project, 40), f"{session}; {settings.CSRF_COOKIE_NAME}={CSRF}"


class Server:
    def __init__(self, cookie):
        with socket.socket() as spare:
            spare.bind(("127.0.0.1", int(sys.argv[1]) if sys.argv[1:] else 0))
            self.port, self.cookie = spare.getsockname()[1], cookie
        command = [sys.executable, "-m", "roadnoise", "serve", "--port", str(self.port)]
        # One process, so that its time and memory are all that there is.
        one = os.environ | {"ROADNOISE_WEB_PROCESSES": "1"}
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=one)

    def wait(self):
        while self.process.poll() is None:
            try:
                return self.ask("/healthz")
            except ConnectionError:
                time.sleep(0.3)
        raise SystemExit("The server did not start.")

    def ask(self, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, blocksize=1 << 20)
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(
            "POST" if body else "GET", path, body, {"Cookie": self.cookie, "X-CSRFToken": CSRF, **headers}
        )
        response = connection.getresponse()
        content = response.read()
        assert response.status in (200, 302), (path, response.status)
        return response.getheader("Location") or content

    def post(self, path, **fields):
        return self.ask(path, urlencode(fields), Content_Type="application/x-www-form-urlencoded")

    def timed(self, name, action):
        started, cpu = time.perf_counter(), self.cpu_seconds()
        result = action()
        print(f"{name}: {time.perf_counter() - started:.2f} s ({self.cpu_seconds() - cpu:.2f} s of CPU)")
        return result

    def web_process(self):
        """The last child: the first is Python's resource tracker."""
        return Path(f"/proc/{self.process.pid}/task/{self.process.pid}/children").read_text().split()[-1]

    def cpu_seconds(self):
        ticks = Path(f"/proc/{self.web_process()}/stat").read_text().rpartition(")")[2].split()[11:15]
        return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")

    def peak_mb(self):
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.web_process()}/status").read_text())[1]) / 1024


def measure(server, project, receiver, form):
    from django.urls import reverse

    def upload():
        kind = {"Content_Type": f"multipart/form-data; boundary={BOUNDARY}", "Content_Length": form.stat().st_size}
        with form.open("rb") as body:
            preview = server.ask(reverse("imports:new", args=[project.pk, "noise-log"]), body, **kind)
        print(re.search(rb"[\d,]+ rows (are|were) \w+", server.ask(preview))[0].decode())
        return server.post(f"{preview}confirm/", receiver=receiver.pk, position="facade")

    log = server.timed("Upload, preview and save, target 30 s", upload)
    server.timed("The log's page", lambda: server.ask(log))
    server.timed("The server's first plot, target 1 s", lambda: server.ask(f"{log}plot/"))
    server.timed("The plot again", lambda: server.ask(f"{log}plot/"))
    server.timed("The month in one-minute periods", lambda: server.ask(f"{log}plot/?minutes=1"))
    first = re.search(rb'name="periods" value="(\d+)"', server.ask(log))[1].decode()
    server.timed("Excluding a period", lambda: server.post(log, periods=first, minutes=15, reason="Setting up"))
    print(f"The server's peak memory: {server.peak_mb():.0f} MB, target 1 GB")


def main():
    with TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "ROADNOISE_URL", "CELERY_BROKER_URL", "EMAIL_URL", "ROADNOISE_S3_BUCKET"):
            os.environ.pop(name, None)
        os.environ.update(ROADNOISE_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="roadnoise.settings")
        project, receiver, cookie = set_up()
        write_form(form := Path(folder, "form"))
        server = Server(cookie)
        try:
            server.wait()
            measure(server, project, receiver, form)
        finally:
            server.process.terminate()
            server.process.wait()


if __name__ == "__main__":
    main()
