"""What an activity's prediction means for council."""

from datetime import date

from django.utils import timezone

from assessments.errors import InputError
from assessments.issuing.outline import digest
from assessments.issuing.selectors import named
from assessments.methods.wording import listed
from assessments.projects.models import Project
from construction.activities.models import Activity
from construction.methods.schedule_trigger import Need, schedule_need
from construction.methods.working_days import working_days_before
from construction.neighbours.effects import worst_excess_db
from construction.neighbours.services import first_shift
from construction.predictions import services as predictions
from construction.predictions.results import Result
from construction.schedules.models import Schedule, ScheduleRules

PREDICTION = "the work, its neighbours or their limits"
"""The name of a schedule's fingerprint of its prediction."""


def need_of(result: Result, trigger_db: int = 0) -> Need:
    vibration, gaps = result.vibration or {}, []
    if result.summary["incomplete"]:
        gaps.append("Noise is not assessed at every receiver: plant or distances are missing.")
    if unassessed := vibration.get("unassessed"):
        gaps.append(f"Vibration is not assessed for {listed(unassessed)}.")
    excesses = [worst_excess_db(row) or 0 for row in result.rows(only_over=True)]
    need = schedule_need(excesses, trigger_db, vibration.get("over", 0), result.entry["only_together"], gaps)
    if need.needed is False and any(plant.lafmax10_db is None for plant in result.work.plant):
        return Need(False, f"{need.reason} That is for average noise: the loudest moment is not fully assessed.")
    return need


def council_due(activity: Activity) -> date:
    """The last day on which council can be given the activity's schedule."""
    return working_days_before(first_shift(activity), ScheduleRules.of(activity.project).notice_working_days)


def summary_of(result: Result) -> str:
    return " ".join(filter(None, [result.sentence, (result.vibration or {}).get("summary")]))


def prediction_fingerprint(activity: Activity) -> str:
    """Of an up-to-date result, since other activities can change this one's limits. "" if there can be none."""
    try:
        return predictions.current(activity).fingerprint
    except InputError:
        return ""


def outdated_schedules(project: Project) -> list[Schedule]:
    """Live schedules whose prediction no longer holds, found for the whole project without calculating anything."""
    live = Schedule.objects.active().filter(project=project, closed_at=None, end_date__gte=timezone.localdate())
    results = predictions.results_of(project)

    def holds(schedule: Schedule) -> bool:
        entry = results.entries.get(schedule.activity_id) if results else None
        if not (results and entry and schedule.activity_id in results.now.activities):
            return False
        same_inputs = entry["keys"]["inputs"] == results.now.keys(schedule.activity_id)["inputs"]
        return same_inputs and digest(entry["fingerprint"]) == schedule.content.fingerprints.get(PREDICTION)

    return [
        each for each in named(live, "activity", "content__fingerprints").select_related("content") if not holds(each)
    ]
