"""The condition that a schedule answers, and the limits that apply to its job."""

import re

from django.utils.text import Truncator

from assessments.documents.model import Block, Bullets, Paragraph
from assessments.methods.wording import listed
from assessments.projects.models import Condition, Project
from construction.methods.noise_criteria import TABLE_1
from construction.noise.blocks import agreed_limits_in_words
from construction.noise.criteria import criteria_of
from construction.schedules.models import ScheduleRules
from construction.schedules.parts.job import Job

GUIDE = "State highway construction and maintenance noise and vibration guide (2019)"
_ABOUT_SCHEDULES = re.compile(r"\bschedules?\b|site.specific|\bSSCN", re.IGNORECASE)
_WORDS_QUOTED = 60


def conditions_answered(project: Project) -> list[tuple[str, str]]:
    """Those that call for a schedule. If none mentions one, all of them, with no wording."""
    conditions = list(Condition.objects.active_in(project).values_list("reference", "text"))
    asking = [(reference, text) for reference, text in conditions if _ABOUT_SCHEDULES.search(text)]
    return asking or [(reference, "") for reference, _ in conditions]


def condition_blocks(job: Job) -> list[Block]:
    return [Paragraph(_answers(job.activity.project)), Paragraph(_limits(job))]


def _answers(project: Project) -> str:
    conditions = conditions_answered(project)
    references = listed([reference for reference, _ in conditions])
    if not conditions and (limit_set := criteria_of(project).limit_set):
        return (
            f"This schedule answers {limit_set.citation.rstrip('.')}. It sets out the best practicable option when "
            f"{ScheduleRules.of(project).trigger_in_words}."
        )
    if not conditions:
        return (
            f"No designation or consent condition is recorded, so this follows model condition CNV2 of the {GUIDE}: "
            f"a schedule sets out the best practicable option when {ScheduleRules.of(project).trigger_in_words}."
        )
    said = f"This schedule answers condition{'s' if conditions[1:] else ''} {references}"
    reference, text = conditions[0]
    quoted = Truncator(" ".join(text.split())).words(_WORDS_QUOTED, truncate=" …")
    if not text:
        return f"{said}."
    return f"{said}. {reference} reads: “{quoted}”" if conditions[1:] else f"{said}: “{quoted}”"


def _limits(job: Job) -> str:
    rows = job.result.rows(limit=1)
    if not rows or rows[0].period is None:
        return f"The noise limits are those of NZS 6803:1999, as given in the {GUIDE}."
    row = rows[0]
    limit = next(each.limit for each in job.result.limits_at(row) if each.period == row.period)
    maximum = f" and {row.lafmax_limit_db} dB LAFmax" if row.lafmax_limit_db else ""
    if limit.source.startswith(TABLE_1):
        source = f"NZS 6803:1999, for{limit.source.removeprefix(TABLE_1).removeprefix(',')}"
    else:
        source = f"{limit.source}, in place of NZS 6803:1999"
    return (
        f"The {row.period.short_name if row.period else ''} limit at the worst-affected "
        f"{'home' if job.effects[0].is_home else 'building'} is {row.limit_db} dB LAeq{maximum} ({source})."
    )


def agreed_limits(project: Project) -> list[Block]:
    """A reader who knows the standard's limits would otherwise take these for mistakes."""
    agreed = agreed_limits_in_words(project)
    return [Paragraph("Limits agreed for this project:"), Bullets(agreed)] if agreed else []
