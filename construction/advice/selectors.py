from construction.activities.models import Activity
from construction.advice.edits import Records
from construction.advice.models import Commitment


def adopted(activity: Activity) -> list[Commitment]:
    """The commitments that the job's records still bear out. It calculates nothing."""
    ticked = list(Commitment.objects.active().filter(activity=activity, adopted=True))
    records = Records(activity) if ticked else None
    return [each for each in ticked if records and records.bear_out(each.edits)]
