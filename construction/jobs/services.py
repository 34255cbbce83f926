from assessments.accounts.models import User
from assessments.records.models import Conflict
from construction.activities.models import Activity
from construction.jobs.answer import still_needed
from construction.jobs.surroundings import fetch_for
from construction.predictions import services as predictions
from construction.predictions.services import Result


def current_job(activity: Activity) -> Activity:
    if activity.variant_of_id or activity.archived_at:
        raise Conflict("That job has been archived, or is only a trial variant. Open it from the list of jobs.")
    return activity


def predict(activity: Activity, by: User) -> Result | None:
    """Bring the job's stored prediction up to date, if enough is known for one and no more is on its way."""
    fetch = fetch_for(activity.project, activity.work_area.shape) if activity.work_area else None
    return None if still_needed(activity) or (fetch and fetch.is_active) else predictions.current(activity, by)
