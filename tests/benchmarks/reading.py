"""How fast files are read: `python -m tests.benchmarks.reading [CASE ...]`.

Each case is written to a file and then read in a fresh process, so that the memory shown is the reading's own.
The `preview` case instead uploads 50,000 rows, and times the preview page.
"""

import datetime as dt
import gc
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


def receivers_workbook(path, count):
    from tests.files import xlsx

    rng = random.Random(1)
    rows = [[f"{n} Kōwhai Street", -41 + rng.random(), 175 + rng.random(), "House"] for n in range(count)]
    path.write_bytes(xlsx({"Receivers": [["Address", "Latitude", "Longitude", "Use"], *rows]}))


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


PREVIEWS = (
    ("receivers", receivers, "csv"),
    ("receivers", receivers_workbook, "xlsx"),
    ("equipment", plant_workbook, "xlsx"),
)


def cpu_seconds():
    usage = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(each.ru_utime + each.ru_stime for each in usage)


def previews(folder, count):
    from tests.benchmarks.construction_programme import set_up

    set_up()
    from django.test import Client
    from django.urls import reverse

    from tests.conftest import make_member, make_project
    from tests.construction.activities.works import make_activity

    gc.set_threshold(700)  # As in a web process.
    project, client = make_project(), Client()
    activity = make_activity(project)
    client.force_login(make_member(project, "contractor", "contractor@roading.test"))
    for kind, write, extension in PREVIEWS:
        for rows in (10, count):  # The small file loads the pages, as a running server has.
            write(path := Path(folder, f"{kind}.{extension}"), rows)
            started, cpu_s = time.perf_counter(), cpu_seconds()
            with path.open("rb") as file:
                fields = {"file": file, "target": activity.pk}
                page = client.post(reverse("imports:new", args=[project.pk, kind]), fields, follow=True)
            took = f"{time.perf_counter() - started:.1f} s ({cpu_seconds() - cpu_s:.1f} s of CPU)"
            assert len(page.context["batch"].rows) == rows
        print(f"{path.name}: {count:,} rows uploaded and previewed in {took}; target 3 s")


def measure(kind, path):
    started = time.perf_counter()
    from roadnoise.catalogues import READERS

    reading = READERS[kind].read(Path(path).read_bytes())
    reading.raise_if_blocked()
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{kind}: {len(reading.rows):,} rows in {time.perf_counter() - started:.1f} s "
        f"({cpu_seconds():.1f} s of CPU), peak {peak_mb:.0f} MB"
    )


def main(names):
    with tempfile.TemporaryDirectory() as folder:
        for name in names or [*CASES, "preview"]:
            if name == "preview":
                subprocess.run([sys.executable, "-m", __spec__.name, "--preview", folder, "50000"], check=True)
                continue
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
        case ["--preview", folder, count]:
            previews(folder, int(count))
        case names:
            main(names)
