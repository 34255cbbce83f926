from construction.activities.models import Activity
from construction.advice.edits import Records
from construction.advice.models import Commitment


def adopted(activity: Activity) -> list[Commitment]:
    """The commitments that the job's records still bear out, in the order adopted. It calculates nothing."""
    ticked = list(Commitment.objects.active().filter(activity=activity, adopted=True).order_by("updated_at", "pk"))
    if not ticked:
        return []
    records = Records(activity)
    return [
        each
        for number, each in enumerate(ticked, 1)
        if records.bear_out(each.edits, [edit for later in ticked[number:] for edit in later.edits])
    ]
