"""The text that a new schedule starts with. It follows the prediction until someone edits it."""

from collections.abc import Sequence

from assessments.methods.counting import counted
from assessments.methods.wording import bullets, day, listed
from construction.methods.neighbours import Effect
from construction.methods.responses import Response
from construction.schedules.parts.job import Job

_PLACES_MONITORED = 2


def mitigation(job: Job) -> str:
    """Only what can be checked on site. General advice belongs in the management plan."""
    at_night, shaking = job.activity.shifts().at_night, job.result.vibration
    said = []
    if breaks_respite(job):
        said.append(
            "Change the programme to meet the respite rule, or else offer each home that misses its break somewhere "
            "else to stay on those nights."
        )
    if shaking and shaking["over"]:
        duty = "assess, monitor and mitigate" if shaking["over_b"] else "assess and manage"
        said.append(f"Have a suitably qualified person {duty} the vibration.")
    if at_night and job.activity.project.setting == "urban":
        said.append("Use only broadband reversing alarms, on subcontractors' and delivery vehicles too.")
    said.append(f"Brief the crew on this schedule before {'each night' if at_night else 'work starts'}.")
    return bullets("", said)


def breaks_respite(job: Job) -> bool:
    return any(job.activity.pk in night["activities"] for night in job.result.results.respite_breaches)


def respite(job: Job) -> str:
    """Empty unless the rule is broken while this job is under way."""
    rule = job.result.results.site.criteria.respite
    if not (rule and breaks_respite(job)):
        return ""
    return f"The project's respite rule is broken: it allows {counted(rule.most_nights, 'disturbed night')} in a row."


def communication(job: Job) -> str:
    if not any(effect.response >= Response.LETTER for effect in job.effects):
        return "No neighbour is near enough, or affected enough, to need a letter. Any complaint will be recorded."
    return "Neighbours will be told again if the dates or hours change. Calls will be answered throughout each shift."


def monitoring(job: Job) -> str:
    effects = job.effects
    noisy = [effect for effect in effects if effect.over_noise]
    shaken = sorted(
        (e for e in effects if e.vibration_category), key=lambda e: (-e.vibration_category, e.distance_m or 0)
    )
    if not shaken and (job.result.vibration or {}).get("over"):
        shaken = sorted((e for e in effects if e.floor_mm_s), key=lambda e: -(e.floor_mm_s or 0))
    steps = []
    if noisy:
        steps.append(f"Noise: attended 15-minute samples (LAeq and LAFmax), 1 m from the façade of {_places(noisy)}.")
    if shaken:
        steps.append(f"Vibration: ppv at the foundation of {_places(shaken)}.")
    if surveys := sum(effect.needs_survey for effect in effects):
        steps.append(f"Condition surveys of {counted(surveys, 'building')}, before and after the work.")
    if not steps:
        return "No exceedance is predicted, so noise and vibration will be measured only in response to a complaint."
    closing = "Measured again after a complaint. Levels above these predictions mean a new revision of this schedule."
    return bullets("", [*steps, closing])


def _places(effects: Sequence[Effect]) -> str:
    """Each in the first shift in which the work is closest to it."""
    by_shift: dict[str, list[str]] = {}
    for effect in effects[:_PLACES_MONITORED]:
        shift = f"the shift of {day(effect.loud_dates[0])}" if effect.loud_dates else "the first shift"
        by_shift.setdefault(shift, []).append(effect.label)
    return ", and of ".join(f"{listed(labels)}, in {shift}" for shift, labels in by_shift.items())
