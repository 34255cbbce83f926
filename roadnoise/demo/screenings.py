from assessments.methods.tier2 import QUESTIONS
from assessments.screenings import services
from assessments.screenings.measuring import Place
from assessments.screenings.models import MitigationOption
from roadnoise.demo import Demo
from surfaces.road_screenings import questions

ORDER = 29  # After the corrections, and before the plans, which depend on the risk.

_IN_TOWN = ["digging", "night_work", "impact_piling", "near_ppf", "over_six_months", "tracked_plant", "sensitive_ppfs"]
_OPTIONS = [
    ("A 3 m hoarding round the bridge site", 28_000, "Good: it screens the nearest homes for the whole job."),
    ("Bored piles in place of driven piles", 140_000, "Costly, but it removes most of the risk to the hall."),
    ("Motel rooms for the nearest households during night paving", 9_000, "Good for a few nights."),
]
_TRAFFIC = {"aadt": 9_700, "design_aadt": 11_780, "heavy_pct": 11}
_ROUTES = {
    "Southern deviation": (
        "It runs through farmland behind the township, and could be built by day away from traffic.",
        ["near_ppf", "over_six_months", "tracked_plant", "sensitive_ppfs"],
        {"road_type": "new", "speed_kmh": 100},
    ),
    "Existing highway, widened": (
        "Homes, the school and a historic hall front the highway, and the resurfacing has to be done at night.",
        _IN_TOWN,
        {"road_type": "altered", "speed_kmh": 80, "closer_m": 3, "surface_now": "chipseal"},
    ),
}


def build(demo: Demo) -> None:
    for name, (reason, yes, road) in _ROUTES.items():
        place = Place(demo.project, demo.made.alignments[name])
        screening = services.judge_tier2(place, {question: question in yes for question in QUESTIONS})
        rating = services.judge_tier1(place, *place.facts.suggestion, reason)
        traffic = questions.judge(place, dict.fromkeys(questions.fields(place)) | _TRAFFIC | road)
        assert not isinstance(traffic, str)
        services.record(screening, [rating, traffic], demo.staff, demo.made.alignments[name].preferred)
    for description, cost, value in _OPTIONS:
        MitigationOption.objects.create(
            project=demo.project, screening=screening, description=description, cost=cost, value_for_money=value
        )
