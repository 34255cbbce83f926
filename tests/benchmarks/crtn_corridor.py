"""A 20 km corridor, flat and with terrain, and then one ten times as long: python -m tests.benchmarks.crtn_corridor"""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.crtn_scenes import corridor, rolling_terrain, time_command, warm_the_cache


def report(name, timing, target):
    print(f"{name}: {timing.seconds:.1f} s ({timing.cpu_seconds:.1f} s of CPU), {timing.peak_mb:.0f} MB; {target}")


def main():
    with TemporaryDirectory() as name:
        folder = Path(name)
        warm_the_cache(folder)
        scene = corridor(20_000, 10_000, 20_000, bend_m=60)
        flat = time_command(scene, folder)
        report("20 km, 10,000 buildings, 20,000 receivers, flat", flat, "target 10 s and 1 GB")
        hilly = time_command(scene | {"terrain": rolling_terrain(20_000, cell_m=4)}, folder)
        report("The same on a 4 m terrain grid", hilly, "target 30 s and 1 GB")
        long = time_command(corridor(200_000, 100_000, 200_000, bend_m=60), folder)
        report("Ten times as long, flat", long, f"{long.seconds / flat.seconds:.1f} times the time, target 12")


if __name__ == "__main__":
    main()
