from datetime import timedelta

from assessments.issuing import services as issuing
from assessments.issuing.workflow import ISSUE
from assessments.runs import services as runs
from roadnoise.demo import Demo
from surfaces.mitigation import services
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.models import Appraisal
from surfaces.mitigation.runs import OPTION_LEVELS
from surfaces.scenarios.runs import ROAD_NOISE

ORDER = 87

# Invented prices and scores.
_PRICES = {
    "base_rate_per_m2": 7,
    "barrier_rate_per_m2": 450,
    "house_price": 780_000,
    "own_rates": [
        {"surface": "EPA-7 40 mm", "cost_per_m2": 75, "life_years": 20},
        {"surface": "PA-7 40 mm", "cost_per_m2": 62, "life_years": None},
    ],
}
_SCORES = {
    "Porous asphalt": (3, 2, 0, 0, -1, 0),
    "Eastern wall": (1, -1, -1, -2, -1, -1),
    "Best treatment": (2, 2, 0, -1, -2, 0),
}
_REASONS = {
    "Porous asphalt": "Demo: it gives the most quiet on both sides of the road, and takes no land.",
    "No mitigation": "Demo: the town centre is already asphalt, and driveways leave no room for a wall.",
}


def build(demo: Demo) -> None:
    scenarios, staff = demo.made.scenarios, demo.staff
    appraisal = Appraisal.objects.create(
        project=demo.project,
        do_minimum=scenarios["Do-minimum"],
        do_nothing=scenarios["Do-nothing"],
        existing=scenarios["Existing"],
        **_PRICES,
    )
    _calculate(demo, appraisal)
    runs.run_now(demo.project, OPTION_LEVELS, appraisal, user=staff)
    for area in Findings(appraisal).areas:
        options = {str(option.record).split(",")[0]: option.record for option in area.options}
        for name in options.keys() & _SCORES.keys():
            options[name].scores = dict(zip(appraisal.criteria, _SCORES[name], strict=True))
            options[name].save()
        area.record.scored_by = "the demo project team"
        chosen = next(name for name in _REASONS if name in options)
        services.record_choice(area.record, staff, options[chosen], _REASONS[chosen])
    _calculate(demo, appraisal)
    report = services.sign_off(services.draft_report(appraisal, staff), staff, "Demo Specialist, Demo Acoustics")
    issuing.move(report, ISSUE, staff)
    services.record_offers(appraisal, demo.today - timedelta(days=10))


def _calculate(demo: Demo, appraisal: Appraisal) -> None:
    for scenario in services.arrange(appraisal, demo.staff):
        runs.run_now(demo.project, ROAD_NOISE, scenario, user=demo.staff)
