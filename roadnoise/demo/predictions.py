"""The demo project's noise rules, a detour, and a first prediction."""

from assessments.site.models import Street
from construction.noise.models import AgreedLimit, Diversion, NoiseRules
from construction.predictions import services
from roadnoise.demo import Demo

ORDER = 40


def build(demo: Demo) -> None:
    project, night_work = demo.project, demo.made.activities["Night mill and pave"]
    NoiseRules.objects.create(project=project, most_nights=3, nights_off=2, disturbed_above_db=60)
    beside_the_highway = AgreedLimit.objects.create(
        project=project,
        hours="night",
        background_db=44,
        reason="Demo data. Traffic keeps the night-time background high at the homes on Main Road.",
    )
    homes = project.receivers.filter(label__endswith="Main Road", use="dwelling")
    beside_the_highway.receivers.set(homes)
    Diversion.objects.create(
        project=project,
        name="Town centre closure, by Rātā Road",
        geometry=Street.objects.get(project=project, name="Rātā Road").geometry,
        start_date=night_work.start_date,
        end_date=night_work.end_date,
        usual_per_hour=55,
        diverted_per_hour=120,
        diverted_heavy_pct=22,
    )
    earthworks = demo.made.activities["Bulk earthworks"]
    earthworks.use_site_screening = True
    earthworks.save()
    services.run_now(project, demo.contractor)
