"""What an activity's prediction means for council."""

from datetime import date

from django.utils import timezone

from assessments.issuing.outline import digest
from assessments.issuing.selectors import named
from assessments.methods.wording import listed
from assessments.projects.models import Project
from construction.activities.models import Activity
from construction.methods.limit_sets import Exemption
from construction.methods.loud_shifts import worst_excess_db
from construction.methods.schedule_trigger import Need, need_despite, schedule_need
from construction.methods.working_days import working_days_before
from construction.neighbours.services import first_shift
from construction.predictions import services as predictions
from construction.predictions.services import Result
from construction.schedules.models import Schedule, ScheduleRules

PREDICTION = "the work, its neighbours or their limits"
"""The name of a schedule's fingerprint of its prediction."""


def need_of(result: Result) -> Need:
    """By the model conditions: for any exceedance."""
    return _need(result, 0, None)


def need_under_rules(result: Result) -> Need:
    """By the exemption in the project's set of limits, or else by its schedule rules."""
    limit_set = result.results.site.criteria.limit_set
    return _need(
        result, ScheduleRules.of(result.activity.project).trigger_db, limit_set.exemption if limit_set else None
    )


def _need(result: Result, trigger_db: int, exemption: Exemption | None) -> Need:
    vibration, gaps = result.vibration or {}, []
    if result.summary["incomplete"]:
        gaps.append("Noise is not assessed at every receiver: plant or distances are missing.")
    if unassessed := vibration.get("unassessed"):
        gaps.append(f"Vibration is not assessed for {listed(unassessed)}.")
    excesses = worst_excess_db(result.outcome)[result.outcome.over].tolist()
    if exemption:
        shaken = vibration.get("over_b" if exemption.vibration_b else "over", 0)
        need = need_despite(exemption, excesses, result.entry.get("beyond_exemption", 0), shaken, gaps)
    else:
        need = schedule_need(excesses, trigger_db, vibration.get("over", 0), result.entry["only_together"], gaps)
    if need.needed is False and not result.work.has_every_maximum:
        return Need(False, f"{need.reason} That is for average noise: the loudest moment is not fully assessed.")
    return need


def council_due(activity: Activity) -> date:
    """The last day on which council can be given the activity's schedule."""
    return working_days_before(first_shift(activity), ScheduleRules.of(activity.project).notice_working_days)


def summary_of(result: Result) -> str:
    return " ".join(filter(None, [result.sentence, (result.vibration or {}).get("summary")]))


def prediction_fingerprint(activity: Activity) -> str:
    """Of the stored result, or "" if there is none or its inputs have changed."""
    result = predictions.latest(activity)
    return result.standing_fingerprint if result else ""


def outdated_schedules(project: Project) -> list[Schedule]:
    """Live schedules whose prediction no longer holds, found for the whole project without calculating anything."""
    live = Schedule.objects.active().filter(project=project, closed_at=None, end_date__gte=timezone.localdate())
    results = predictions.results_of(project)

    def holds(schedule: Schedule) -> bool:
        activity = results.activities.get(schedule.activity_id) if results else None
        if not (results and activity and (result := results.of(activity))):
            return False
        return digest(result.standing_fingerprint) == schedule.content.fingerprints.get(PREDICTION)

    return [
        each for each in named(live, "activity", "content__fingerprints").select_related("content") if not holds(each)
    ]
