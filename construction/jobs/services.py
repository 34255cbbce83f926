from assessments.accounts.models import User
from construction.activities.models import Activity
from construction.jobs.answer import still_needed
from construction.predictions import services as predictions


def predict(activity: Activity, by: User) -> None:
    """Bring the job's stored prediction up to date, if enough is known for one."""
    if not still_needed(activity):
        predictions.current(activity, by)
