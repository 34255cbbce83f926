"""A large CRTN run on PostgreSQL and Redis, with one single-process Celery worker and then two.

python -m tests.benchmarks.two_workers
"""

from datetime import datetime
from statistics import median

from tests.benchmarks.stacks import DATA, installation

EMAIL = "staff@agency.test"
REPEATS = 3


def seconds_for(staff, scenario):
    """From the moment the run is made until its result is stored."""
    run = staff.finished(staff.json("POST", f"scenarios/{scenario}/calculate/"), pause=1)
    assert run["status"] == "complete", run["error"]
    return (datetime.fromisoformat(run["finished_at"]) - datetime.fromisoformat(run["created_at"])).total_seconds()


def compare(site):
    site.command("admin", EMAIL)
    scenario = site.call(DATA, "add_corridor")
    staff, times = site.serve().api(EMAIL), []
    for workers in (1, 2):
        site.start_worker(processes=1)
        # The first run loads the engine into the new worker.
        _, *runs = [seconds_for(staff, scenario) for _ in range(1 + REPEATS)]
        times.append(median(runs))
        print(f"{workers} worker(s): median {times[-1]:.1f} s of {', '.join(f'{run:.1f}' for run in runs)}", flush=True)
    print(f"Two workers are {times[0] / times[1]:.2f} times as fast (target 1.6).")


if __name__ == "__main__":
    with installation("postgres") as site:
        compare(site)
