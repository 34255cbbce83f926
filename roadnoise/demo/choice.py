import shapely
from shapely.geometry.base import BaseGeometry

from assessments.runs import services as runs
from roadnoise.demo import Demo, town
from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment
from surfaces.choice.runs import COMPARISON, SEARCH
from surfaces.readers.surfaces import READER
from surfaces.reseals.models import ResealCheck
from surfaces.reseals.runs import RESEAL
from surfaces.reseals.services import add_file

ORDER = 85

# Invented prices.
_PRICES = {
    "base_rate_per_m2": 7,
    "house_price": 780_000,
    "own_rates": [{"surface": "PA-7 40 mm", "cost_per_m2": 62, "life_years": None}],
}
_FEATURES: list[tuple[str, str, BaseGeometry, dict[str, object]]] = [
    ("Edge line, western approach", "rumble-strip", town.line((20, 3.5), (280, 3.5)), {}),
    ("Bridge joint, west end", "joint", shapely.Point(town.place(985)), {}),
    ("Settlement at the culvert", "roughness", town.highway(230, 250), {"naasra": 185}),
    ("Demo condition ON4", "required-surface", town.highway(300, 520), {"surface": "AC"}),
]
_RAMM = """road_name,start_m,end_m,surface_date,surf_material,chip_size,chip_2nd_size,surf_depth
01N-0995,3400,4500,12/02/2019,2CHIP,3,5,
01N-0995,4500,4960,20/11/2017,AC,10,,40
01N-0995,4960,5240,03/03/2020,2CHIP,3,5,
01N-0995,5240,5700,18/01/2016,2CHIP,2,4,
01N-0995,5700,7100,09/12/2018,1CHIP,4,,
01N-0995,7100,7160,01/06/2009,CONC,,,
"""
_PROGRAMME = """Road,Start,End,Proposed surface,Programme year
01N-0995,4200,4500,2CHIP 3/5,{first}
01N-0995,4500,4720,2CHIP 4/6,{first}
01N-0995,4720,4960,SMA 14,{second}
01N-0995,5240,5500,40 mm EPA 7,{second}
01N-0995,5700,7160,RACK 2/4,{second}
"""


def build(demo: Demo) -> None:
    project, minimum = demo.project, demo.made.scenarios["Do-minimum"]
    for name, kind, shape, details in _FEATURES:
        RoadFeature.objects.create(project=project, name=name, kind=kind, geometry=shape, **details)
    comparison = SurfaceComparison.objects.create(
        project=project,
        section=minimum.sections.get(name="Bend and bridge"),
        advisory_speed_kmh=65,
        ruled_out=["Grade 5", "Grade 6"],
        ruled_out_reason="Demo: too little texture for the bend.",
        **_PRICES,
    )
    runs.run_now(project, COMPARISON, SurfaceComparison.objects.get(pk=comparison.pk), user=demo.staff)
    treatment = Treatment.objects.create(
        project=project,
        name="Best treatment",
        scenario=minimum,
        barrier_rate_per_m2=450,
        ruled_out=["Grade 5", "Grade 6"],
        ruled_out_reason="Demo: too short a life under this traffic.",
        **_PRICES,
    )
    treatment.barriers.set([demo.made.barriers["Eastern noise wall"]])
    runs.run_now(project, SEARCH, treatment, user=demo.staff)
    _reseal_check(demo)


def _reseal_check(demo: Demo) -> None:
    check = ResealCheck.objects.create(
        project=demo.project,
        name="Forward works programme",
        scenario=demo.made.scenarios["Existing"],
        base_rate_per_m2=7,
    )
    first, second = (f"{year}/{(year + 1) % 100:02d}" for year in (demo.today.year + 1, demo.today.year + 2))
    files = {"surfaces": _RAMM, "programme": _PROGRAMME.format(first=first, second=second)}
    for role, text in files.items():
        add_file(check, role, f"demo-{role}.csv", READER.read(text.encode()))
    runs.run_now(demo.project, RESEAL, check, user=demo.staff)
