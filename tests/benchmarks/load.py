"""Twenty-five people on the demo's list pages: back to back, and at a human pace while a large run has one core.

python -m tests.benchmarks.load [embedded | postgres]
"""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

from tests.benchmarks.stacks import DATA, ROLES, chosen_stacks, describe, installation, sign_in
from tests.stack.installation import STAFF_EMAIL

PEOPLE = 25
SECONDS = 30
ROUNDS = 3
LISTS = [
    *("/", "/projects/", "/schedules/", "/complaints/"),
    *(f"/projects/1/{name}/" for name in ("receivers", "activities", "schedules", "complaints", "contacts")),
]


class Browser:
    """One person's open connection. `requests` would take a tenth of a core from the server."""

    def __init__(self, site, role):
        self._cookies = {"Cookie": "; ".join(f"{each.name}={each.value}" for each in sign_in(site, role).cookies)}
        self._connection = HTTPConnection("127.0.0.1", site.port, timeout=300)
        # Each role has only some of the lists.
        self.lists = [path for path in LISTS if self.status_of(path) != 403]

    def status_of(self, path):
        self._connection.request("GET", path, headers=self._cookies)
        response = self._connection.getresponse()
        response.read()
        return response.status


def browse(number, browser, pause_s):
    chance, end, results = random.Random(number), time.monotonic() + SECONDS, []
    time.sleep(chance.uniform(0, pause_s))
    while (started := time.monotonic()) < end:
        status = browser.status_of(chance.choice(browser.lists))
        results.append(((time.monotonic() - started) * 1000, status == 200))
        time.sleep(pause_s)
    return results


def report(title, clients, pause_s):
    with ThreadPoolExecutor(PEOPLE) as pool:
        results = [result for found in pool.map(browse, range(PEOPLE), clients, [pause_s] * PEOPLE) for result in found]
    errors = sum(not worked for _, worked in results)
    print(f"  {title}: {describe([ms for ms, _ in results])}, {errors} errors", flush=True)


def keep_calculating(staff, scenario, stop):
    while not stop.is_set():
        run = staff.finished(staff.json("POST", f"scenarios/{scenario}/calculate/"), pause=0.7)
        assert run["status"] == "complete", run["error"]


def measure(site, stack):
    clients = [Browser(site, ROLES[number % len(ROLES)]) for number in range(PEOPLE)]
    for _ in range(ROUNDS):
        report("Back to back", clients, 0)

    scenario, stop = site.call(DATA, "add_corridor"), threading.Event()
    if stack != "embedded":
        site.start_worker(processes=1)
    with ThreadPoolExecutor() as pool:
        calculating = pool.submit(keep_calculating, site.api(STAFF_EMAIL), scenario, stop)
        try:
            report("Two seconds between clicks, during a large run", clients, 2)
        finally:
            stop.set()
        calculating.result()


if __name__ == "__main__":
    for stack in chosen_stacks():
        print(f"{stack} (target: no errors, and 800 ms)", flush=True)
        with installation(stack, ROADNOISE_RUN_THREADS="1") as site:
            measure(site.serve("--demo"), stack)
