"""A reseal check of 50,000 rows: python -m tests.benchmarks.reseal_check

Each time runs from the uploaded file to the stored, ranked result. 5 km of the network passes 500 PPFs.
"""

import random

from tests.benchmarks.surface_sites import highway, line, start_django, timed

ROWS = 50_000
RAMM = ["1CHIP,3,,", "1CHIP,4,,", "2CHIP,3,5,", "RACK,2,4,", "VFILL,5,,", "OGPA,10,,30", "SMA,14,,40", "AC,10,,40"]
NAMES = ["Grade 3", "2CHIP 4/6", "RACK 2/4", "SMA 10", "40 mm EPA 7", "PA-10 50 mm"]


def places(count):
    """200 m lengths, a hundred to each road."""
    return [
        f"{n // 10_000 + 2:03d}-{n // 100 % 100 * 20:04d},{n % 100 * 200},{n % 100 * 200 + 200}" for n in range(count)
    ]


def files():
    chance = random.Random(1)
    export = ["road_name,start_m,end_m,surface_date,surf_material,chip_size,chip_2nd_size,surf_depth"]
    for place in places(ROWS // 2):
        export += [f"{place},{chance.randint(13, 28)}/02/{year},{chance.choice(RAMM)}" for year in (2009, 2021)]
    programme = ["Road,Start (m),End (m),Existing surface,Proposed surface,Programme year"]
    programme += [
        f"{place},{chance.choice(NAMES)},{chance.choice(NAMES)},{chance.randint(2027, 2036)}" for place in places(ROWS)
    ]
    return {"surfaces": export, "programme": programme}


def main():
    start_django()
    from assessments.imports.services import import_file
    from assessments.runs import services as runs
    from assessments.site.models import Alignment
    from surfaces.reseals.models import ResealCheck
    from surfaces.reseals.runs import RESEAL

    scenario, user = highway(5_000, 500)
    project = scenario.project
    Alignment.objects.create(
        project=project, name="SH2", geometry=line(0, 5_000), start_route_position="002-0020/00.00"
    )
    for role, rows in files().items():
        check = ResealCheck.objects.create(project=project, name=role, scenario=scenario)
        with timed(f"{len(rows) - 1:,} rows of {role}, target 10 s"):
            import_file(user, project, f"reseal-{role}", "rows.csv", "\n".join(rows).encode(), target=check)
        summary = runs.latest_complete(RESEAL, check).summary
        print(f"    {summary['changes']:,} changes, {summary['placed']:,} of them beside {summary['ppfs']:,} PPFs")


if __name__ == "__main__":
    main()
