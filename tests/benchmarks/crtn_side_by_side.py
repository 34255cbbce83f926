"""Time for each receiver beside Möbius's analyze.NoiseCRTN: python -m tests.benchmarks.crtn_side_by_side

Needs Node and npm. The other engine is installed in a temporary folder and called only through its public functions.
Its time is for the one call, after a warm-up. Ours is for the whole process, including start-up and JSON.
"""

import json
import subprocess
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tests.benchmarks.crtn_scenes import SOUTH, WEST, corridor, time_command, warm_the_cache

PACKAGE = "@design-automation/mobius-sim-funcs@0.3.22"
RECEIVERS = 30_000
THEIR_RECEIVERS = 200
SCRIPT = Path(__file__).with_suffix(".cjs")


def their_ms_each(scene, folder):
    sample = scene["receivers"][:: RECEIVERS // THEIR_RECEIVERS]
    given = json.dumps(scene | {"receivers": sample, "origin": [WEST, SOUTH]})
    done = subprocess.run(["node", SCRIPT], input=given, cwd=folder, stdout=subprocess.PIPE, text=True, check=True)
    return float(done.stdout.split()[-1]) / len(sample)


def main():
    with TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["npm", "install", "--prefix", folder, "--ignore-scripts", "--silent", PACKAGE], check=True)
        warm_the_cache(folder)
        print(f"2 km of road in 10 m pieces, 320 houses, a 600 m radius, {RECEIVERS:,} receivers; target 100 times")
        for shape, bend_m in (("Straight", 0), ("Winding", 60)):
            scene = corridor(2000, 320, RECEIVERS, bend_m)
            theirs = their_ms_each(scene, folder)
            seconds = median(time_command(scene, folder).seconds for _ in range(3))
            ours = 1000 * seconds / RECEIVERS
            print(
                f"{shape}: Möbius {theirs:.1f} ms a receiver; Roadnoise {ours:.3f} ms ({seconds:.2f} s in all); "
                f"{theirs / ours:.0f} times as fast"
            )


if __name__ == "__main__":
    main()
