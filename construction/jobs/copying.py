"""Starting a job from an earlier one."""

from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from assessments.accounts.models import User
from construction.activities.models import Activity
from construction.activities.services import copy_plant
from construction.advice.commitments import copy_commitments
from construction.jobs.details import Details, start_job, usual_name


@transaction.atomic
def copy_job(source: Activity, by: User) -> Activity:
    """The same place, weekdays, hours, crews and commitments, in the first week after both it and today."""
    was = Details.of(source)
    weeks = (max(source.end_date, timezone.localdate()) - source.start_date).days // 7 + 1
    later = timedelta(weeks=weeks)
    name = "" if was.name == usual_name(was.start_date) else f"{was.name.removesuffix(' (copy)')[:193]} (copy)"
    details = replace(was, name=name, start_date=was.start_date + later, end_date=was.end_date + later)
    copy = start_job(source.project, details, by)
    copy.description, copy.night_reason = source.description, source.night_reason
    copy.save()
    copy_plant(source, copy, by)
    copy_commitments(source, copy)
    return copy
