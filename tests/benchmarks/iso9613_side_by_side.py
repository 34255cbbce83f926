"""Time for each path beside the package sound-propagation: python -m tests.benchmarks.iso9613_side_by_side

That package is installed in a temporary folder and called only through its public class. It gives the ground term
alone, with no geometry, and its time is for the calls. Ours is for the whole process, including start-up and JSON.
"""

import json
import math
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

from tests.benchmarks.crtn_scenes import SOUTH, WEST, corridor, rolling_terrain

PACKAGE = "sound-propagation==0.1.0"
OCTAVES_HZ = [63, 125, 250, 500, 1000, 2000, 4000, 8000]
THEIR_PATHS = 20_000


def works_among_houses(sources, houses, receivers, length_m=1000):
    road = corridor(length_m, houses, receivers, bend_m=0)
    along = np.linspace(0, length_m, sources).tolist()
    return {
        "sources": [{"x": WEST + x, "y": SOUTH, "height_m": 1.5, "lw_octaves_db": [100] * 8} for x in along],
        "receivers": road["receivers"],
        "buildings": road["buildings"],
        "ground_factor": 0.5,
    }


def their_seconds_each(scene, folder):
    sys.path.insert(0, str(folder))
    from sound_propagation import GroundAttenuation

    receivers = scene["receivers"][:: len(scene["receivers"]) * len(scene["sources"]) // THEIR_PATHS]
    distances = [math.dist((s["x"], s["y"]), (r["x"], r["y"])) for s in scene["sources"] for r in receivers]
    started = time.perf_counter()
    for distance_m in distances:
        GroundAttenuation(1.5, 1.5, distance_m, 0.5, 0.5, 0.5).ground_attenuation(OCTAVES_HZ)
    return (time.perf_counter() - started) / len(distances)


def our_seconds(scene, folder):
    given = folder / "scene.json"
    given.write_text(json.dumps(scene))
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "roadnoise", "calc", "iso9613", given], capture_output=True, check=True
    )
    seconds = time.perf_counter() - started
    assert len(json.loads(done.stdout)["receivers"]) == len(scene["receivers"])
    return seconds


def main():
    with TemporaryDirectory() as name:
        folder = Path(name)
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder, PACKAGE]
        subprocess.run(install, check=True)
        our_seconds(works_among_houses(1, 4, 1), folder)  # Compiles the kernel, if that is not yet done.
        flat = works_among_houses(100, 160, 10_000)
        print("100 sources along 1 km, 160 houses, 10,000 receivers, no reflections; target 5 times")
        for ground, scene in (("Level", flat), ("On hills", flat | {"terrain": rolling_terrain(1000, 5)})):
            theirs = their_seconds_each(scene, folder)
            seconds = median(our_seconds(scene, folder) for _ in range(3))
            ours = seconds / (len(scene["sources"]) * len(scene["receivers"]))
            print(
                f"{ground}: sound-propagation {theirs * 1e6:.1f} µs a path; Roadnoise {ours * 1e6:.2f} µs "
                f"({seconds:.2f} s in all); {theirs / ours:.1f} times as fast"
            )


if __name__ == "__main__":
    main()
