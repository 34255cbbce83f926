"""What a contractor has committed to on a job, and what was ruled out. Other features come in here."""

from construction.activities.models import Activity
from construction.advice.edits import Records
from construction.advice.models import Commitment


def adopted(activity: Activity) -> list[Commitment]:
    """Those that the job's records still bear out. It calculates nothing."""
    ticked = list(Commitment.objects.active().filter(activity=activity, adopted=True))
    records = Records(activity) if ticked else None
    return [each for each in ticked if records and records.bear_out(each.edits)]


def reasons(activity: Activity) -> dict[str, str]:
    """Why each option was ruled out, by its wording."""
    declined = Commitment.objects.active().filter(activity=activity, adopted=False).exclude(reason="")
    return dict(declined.values_list("wording", "reason"))
