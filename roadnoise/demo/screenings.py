from assessments.methods.tier2 import QUESTIONS
from assessments.screenings import services
from assessments.screenings.models import MitigationOption, Tier1Screening
from roadnoise.demo import Demo

ORDER = 25

_YES = ["digging", "night_work", "impact_piling", "near_ppf", "over_six_months", "tracked_plant", "sensitive_ppfs"]
_OPTIONS = [
    ("A 3 m hoarding round the bridge site", 28_000, "Good: it screens the nearest homes for the whole job."),
    ("Bored piles in place of driven piles", 140_000, "Costly, but it removes most of the risk to the hall."),
    ("Motel rooms for the nearest households during night paving", 9_000, "Good for a few nights."),
]


def build(demo: Demo) -> None:
    for option in services.route_options(demo.project):
        preferred = bool(option.alignment and option.alignment.preferred)
        reason = (
            "Homes, the school and a historic hall front the highway, and the resurfacing has to be done at night."
            if preferred
            else "It runs through farmland behind the township, and could be built by day away from traffic."
        )
        screening = Tier1Screening(
            project=demo.project, alignment=option.alignment, reason=reason, **option.facts.suggestion._asdict()
        )
        services.record_tier1(screening, demo.staff, sets_project_risk=preferred)
    screened = services.record_tier2(demo.project, demo.staff, {name: name in _YES for name in QUESTIONS})
    for description, cost, value in _OPTIONS:
        MitigationOption.objects.create(
            project=demo.project, screening=screened, description=description, cost=cost, value_for_money=value
        )
