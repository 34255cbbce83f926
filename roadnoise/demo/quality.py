"""Invented building surveys, training and inspections."""

from datetime import timedelta

from construction.quality.models import SURVEY_TOPICS, ConditionSurvey, Inspection, Training
from construction.quality.selectors import surveys_needed
from roadnoise.demo import Demo

ORDER = 62


def build(demo: Demo) -> None:
    _condition_surveys(demo)
    project, began = demo.project, demo.made.activities["Site clearance"].start_date
    taught = {"project": project, "trained_on": began - timedelta(days=5), "trainer": "Demo Acoustics"}
    Training.objects.create(person="Demo Contractor", kind="surveys", topics=list(SURVEY_TOPICS), **taught)
    Training.objects.create(person="Earthworks crew", kind="induction", topics=["sources", "mitigation"], **taught)
    Inspection.objects.create(
        project=project,
        scope="Reversing alarms and tailgates on the haul route",
        done_on=demo.today - timedelta(days=24),
        inspector="Demo Staff",
        outcome="actions",
        findings="One hired truck had a tonal reversing alarm.",
        actions="Swap it for one with a broadband alarm.",
        actions_closed_on=demo.today - timedelta(days=22),
    )
    planned_on = demo.today + timedelta(days=5)
    Inspection.objects.create(project=project, kind="audit", scope="Monitoring records", planned_on=planned_on)


def _condition_surveys(demo: Demo) -> None:
    """One for each building whose work has begun, and for the first building in any case."""
    needs = surveys_needed(demo.project)
    for at, need in enumerate(needs):
        if at == 0 or need.building.start_date <= demo.today:
            day = min(need.building.start_date, demo.today) - timedelta(days=10)
            ConditionSurvey.objects.create(
                project=demo.project,
                receiver_id=need.building.receiver,
                surveyed_on=day,
                surveyor="Demo Building Surveyors",
                condition="Demo data. Weatherboard on a concrete foundation, in fair condition.",
                damage="none" if at % 2 else "cosmetic",
                damage_description="" if at % 2 else "A hairline crack, 400 mm long, above the lounge door.",
                surveyor_verified_on=day,
                owner_verified_on=day + timedelta(days=2),
            )
