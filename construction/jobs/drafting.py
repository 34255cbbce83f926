"""From a checked job to its schedule. Only now are the reasons asked for."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field

from assessments.accounts.models import User
from assessments.errors import InputError
from construction.activities.models import Activity
from construction.advice import commitments
from construction.jobs.details import own_area, usual_name
from construction.schedules import services as schedules
from construction.schedules.models import NightRequest, Schedule

_LONGEST_TITLE = 90


@dataclass(frozen=True)
class NightCase:
    """Why the work must be at night. A draft needs only the reason."""

    reason: str = ""
    explanation: str = ""
    options: str = ""
    feasibility: str = ""
    stakeholders: str = ""


@dataclass(frozen=True)
class Reasons:
    description: str = ""
    night: NightCase = field(default_factory=NightCase)
    ruled_out: Mapping[str, str] = field(default_factory=dict)
    """Why each option was not taken, by its key."""
    place_name: str = ""


def night_request_of(activity: Activity) -> NightRequest | None:
    return NightRequest.objects.active().filter(activity=activity).first()


def _name_from(reasons: Reasons) -> str:
    """A better title than its date, if the description is short enough to make one."""
    what = reasons.description.partition("\n")[0].partition(". ")[0].strip(" .\r")
    name = ", ".join(filter(None, [what, reasons.place_name]))
    return name if what and len(name) <= _LONGEST_TITLE else ""


def draft(activity: Activity, reasons: Reasons, by: User) -> Schedule:
    """Record the reasons, and draft the job's schedule. If it already has one, that one's latest revision."""
    activity.check_editable()
    at_night, request = activity.shifts().at_night, night_request_of(activity)
    if at_night and not (reasons.night.reason or request):
        raise InputError({"reason": "Choose why the work must be done at night."})
    for key, reason in reasons.ruled_out.items():
        commitments.rule_out(activity, key, reason, by)
    said = {"description": reasons.description, "night_reason": reasons.night.explanation}
    if activity.name == usual_name(activity.start_date):
        said["name"] = _name_from(reasons)
    if changed := {name: words for name, words in said.items() if words and words != getattr(activity, name)}:
        for name, words in changed.items():
            setattr(activity, name, words)
        activity.save()
    if reasons.place_name and (area := own_area(activity)) and area.name != reasons.place_name:
        area.name = reasons.place_name
        area.save()
    if at_night and reasons.night.reason:
        request = request or NightRequest(project=activity.project, activity=activity)
        for name, words in asdict(reasons.night).items():
            setattr(request, name, words)
        schedules.assess_request(request, by)
    return schedules.draft_schedule(activity, by)
