"""The scenes that the CRTN benchmarks share, and a way to time the whole command on one."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass

import numpy as np

WEST, SOUTH = 1_560_000.0, 5_170_000.0
RADIUS_M = 600


def centre_line(along, bend_m):
    return SOUTH + bend_m * np.sin(along / 300)


def corridor(length_m, houses, receivers, bend_m):
    """A road in 10 m pieces, with rows of houses on both sides and receivers scattered among them."""
    random = np.random.default_rng(1)
    along = np.arange(0, length_m + 1, 10.0)
    line = np.column_stack([WEST + along, centre_line(along, bend_m)]).round(3).tolist()
    rows = 4 if houses / length_m < 0.25 else 10
    number = np.arange(houses)
    house_along = (number // rows + random.uniform(0.3, 0.7, houses)) * length_m / (houses / rows)
    setback = np.where(number % 2, 1, -1) * (25 + 30 * (number % rows // 2) + random.uniform(-3, 3, houses))
    centres = np.column_stack([WEST + house_along, centre_line(house_along, bend_m) + setback])
    outlines = (centres[:, None] + [(-6, -5), (6, -5), (6, 5), (-6, 5)]).round(3).tolist()
    at = np.sort(random.uniform(0, length_m, receivers))
    away = random.choice([-1, 1], receivers) * random.uniform(12, 200, receivers)
    points = np.column_stack([WEST + at, centre_line(at, bend_m) + away]).round(3).tolist()
    return {
        "roads": [{"line": line, "width_m": 7, "aadt": 20000, "speed_kmh": 90, "heavy_pct": 10}],
        "buildings": [{"outline": outline, "height_m": 5 + index % 3} for index, outline in enumerate(outlines)],
        "receivers": [{"x": x, "y": y, "height_m": 1.5} for x, y in points],
        "soft_ground_pct": 50,
        "search_radius_m": RADIUS_M,
    }


def rolling_terrain(length_m, cell_m):
    x, y = np.meshgrid(np.arange(-50, length_m + 50, cell_m), np.arange(400, -400, -cell_m))
    heights = 40 + 8 * np.sin(x / 240) + 5 * np.sin(y / 70 + x / 400) + 1.5 * np.sin(x / 45) * np.sin(y / 30)
    return {"heights_m": heights.round(2).tolist(), "west": WEST - 50, "north": SOUTH + 400, "cell_m": cell_m}


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    peak_mb: float


def time_command(scene, folder):
    """Times `roadnoise calc crtn-scene` from start to exit, and checks that every receiver has a level."""
    given, answer = folder / "scene.json", folder / "answer.json"
    given.write_text(json.dumps(scene))
    with answer.open("w") as output:
        started = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "roadnoise", "calc", "crtn-scene", given], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0
    levels = [each["laeq_24h_db"] for each in json.loads(answer.read_text())["receivers"]]
    assert len(levels) == len(scene["receivers"]) and None not in levels
    return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def warm_the_cache(folder):
    time_command(corridor(100, 4, 1, 0), folder)
