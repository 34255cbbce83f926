"""How fast files are read: `python -m tests.benchmarks.reading [CASE ...]`.

Each case is written to a file and then read in a fresh process, so that the memory shown is the reading's own.
"""

import datetime as dt
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MONTH_S = 30 * 86_400


def plant_workbook(path, count):
    from tests.files import xlsx

    rng = random.Random(1)
    rows = [
        [f"Excavator {n}", rng.randint(1, 4), (rng.random() / 2 + 0.5, "0%"), rng.randint(950, 1150) / 10]
        for n in range(count)
    ]
    path.write_bytes(xlsx({"Plant": [["Plant", "Qty", "On time", "SWL"], *rows]}))


def receivers(path, count):
    rng = random.Random(1)
    rows = (f"{n} Kōwhai Street,{-41 + rng.random():.7f},{175 + rng.random():.7f},House\n" for n in range(count))
    path.write_text("Address,Latitude,Longitude,Use\n" + "".join(rows), encoding="utf-8")


def ramm(path, count):
    rows = (
        f"002-{n // 100:04d},{n % 100 * 150},{n % 100 * 150 + 150},{n % 28 + 1}/3/2019,2CHIP,3,5\n"
        for n in range(count)
    )
    path.write_text("road_name,start_m,end_m,surface_date,surf_material,chip_size,chip_2nd_size\n" + "".join(rows))


def noise_log(path, count):
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("Start Time\tElapsed Time\tLAeq\tLAFmax\tLAFmin\tLZeq\tLCpeak\texclude\n")
        for second in range(count):
            at, level = dt.datetime(2027, 5, 1) + dt.timedelta(seconds=second), rng.uniform(35, 80)
            file.write(f"{at:%d/%m/%Y %H:%M:%S}\t00:00:01\t{level:.2f}\t{level + 4:.2f}\t33.1\t71.4\t92.6\t0\n")


CASES = {
    "workbook": ("equipment", plant_workbook, [50_000]),
    "receivers": ("receivers", receivers, [20_000, 200_000]),
    "ramm": ("surfaces", ramm, [50_000]),
    "log": ("noise-log", noise_log, [MONTH_S // 10, MONTH_S]),
}


def measure(kind, path):
    started = time.perf_counter()
    from roadnoise.catalogues import READERS

    reading = READERS[kind].read(Path(path).read_bytes())
    reading.raise_if_blocked()
    usage = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    cpu_s = sum(each.ru_utime + each.ru_stime for each in usage)
    print(
        f"{kind}: {len(reading.rows):,} rows in {time.perf_counter() - started:.1f} s "
        f"({cpu_s:.1f} s of CPU), peak {usage[0].ru_maxrss / 1024:.0f} MB"
    )


def main(names):
    with tempfile.TemporaryDirectory() as folder:
        for name in names or CASES:
            for count in CASES[name][2]:
                for step in ("write", "measure"):
                    command = [sys.executable, "-m", __spec__.name, f"--{step}", name, Path(folder, "file"), str(count)]
                    subprocess.run(command, check=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--write", name, path, count]:
            CASES[name][1](Path(path), int(count))
        case ["--measure", name, path, _]:
            measure(CASES[name][0], path)
        case names:
            main(names)
