"""How long 500 PPFs take to show their new levels after a wall is drawn or a surface is changed.

Each time is the whole request: saving, predicting every façade and floor, and the new panel and map layers.
The contours follow in the background, and are not run here.
"""

import time
from statistics import median
from unittest import mock

from tests.benchmarks.surface_sites import highway, line, start_django

PPFS, LENGTH_M, REPEATS = 500, 2_000, 5


def main():
    start_django()
    from django.test import Client
    from django.test.utils import setup_test_environment
    from django.urls import reverse

    from assessments.receivers.services import receivers_from_buildings
    from surfaces.scenarios.results import result_of
    from surfaces.scenarios.services import copy_scenario, recalculate

    setup_test_environment()
    minimum, user = highway(LENGTH_M, PPFS)
    receivers_from_buildings(minimum.project, user)
    option, client = copy_scenario(minimum, user, name="Option"), Client(headers={"HX-Request": "true"})
    client.force_login(user)

    def wall(n):
        return {"name": f"Wall {n}", "height_m": 3, "kind": "wall", "geometry": line(300 * n, 300 * n + 250, 10).wkt}

    def surface(n):
        return {"surface": ("SMA-10", "PA-10 30 mm")[n % 2]}

    with mock.patch("assessments.runs.queues.announce"):
        for scenario in (minimum, option):
            recalculate(scenario, user)
        for name, route, change in [("Draw a wall", "wall", wall), ("Change the surface", "surface", surface)]:
            url, took = reverse(f"scenarios:{route}", args=[option.project_id, option.pk]), []
            for n in range(REPEATS):
                before, started = result_of(option).run.pk, (time.perf_counter(), time.process_time())
                assert "The levels are ready" in client.post(url, change(n)).text
                took.append((time.perf_counter() - started[0], time.process_time() - started[1]))
                assert result_of(option).run.pk > before
            elapsed, processor = (median(column) for column in zip(*took, strict=True))
            ppfs = result_of(option).summary["ppfs"]
            print(f"{name}, {ppfs} PPFs: {elapsed:.2f} s ({processor:.2f} s of processor time), median of {REPEATS}")


if __name__ == "__main__":
    main()
