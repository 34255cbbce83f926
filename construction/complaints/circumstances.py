"""What was going on at the time and place of a complaint."""

from dataclasses import dataclass

from django.db.models import Q

from assessments.methods.decibels import whole_db
from construction.activities.models import Activity
from construction.complaints.models import Complaint
from construction.methods.addresses import comparable
from construction.neighbours.models import Communication
from construction.neighbours.services import notifications_at
from construction.noise.spots import Moment
from construction.predictions.services import ExpectedLevels
from construction.vibration.results import Row

MOST_EARLIER = 20
_FELT = (Complaint.Subject.VIBRATION, Complaint.Subject.BOTH)


@dataclass(frozen=True)
class UnderWay:
    activity: Activity
    laeq_db: float | None
    distance_m: float | None
    vibration: Row | None
    """Predicted only for a complaint about vibration."""
    told: bool


@dataclass(frozen=True)
class Circumstances:
    sentence: str
    tone: str
    predicted: Moment
    under_way: list[UnderWay]
    notices: list[Communication]
    earlier: list[Complaint]

    @property
    def untold(self) -> list[Activity]:
        return [each.activity for each in self.under_way if not each.told]


def circumstances_of(complaint: Complaint) -> Circumstances:
    there = ExpectedLevels(complaint.project, complaint.receiver, "residential")
    predicted = there.at(complaint.happened_at)
    notices = notifications_at(complaint.project, complaint.happened_at, complaint.receiver, complaint.address)
    told_of, felt = {notice.activity_id for notice in notices}, complaint.subject in _FELT
    under_way = [
        UnderWay(
            each.activity,
            each.laeq_db,
            each.distance_m,
            there.vibration_from(each.activity) if felt else None,
            each.activity.pk in told_of,
        )
        for each in predicted.activities
    ]
    sentence, tone = _noise_verdict(complaint, predicted)
    if felt and under_way and complaint.receiver:
        shaking, is_over = _vibration_verdict(under_way)
        sentence, tone = f"{sentence} {shaking}", "bad" if is_over else tone
    return Circumstances(sentence, tone, predicted, under_way, notices, earlier_from_there(complaint))


def _noise_verdict(complaint: Complaint, predicted: Moment) -> tuple[str, str]:
    if not predicted.activities:
        return "No activity was programmed for that time.", "info"
    names = ", ".join(str(found.activity) for found in predicted.activities)
    if predicted.laeq_db is None:
        missing = "Its noise there is unknown" if complaint.receiver else "No level can be predicted without a receiver"
        return f"Programmed for that time: {names}. {missing}.", "info"
    level, limit = whole_db(predicted.laeq_db), predicted.limit.laeq_db
    loudest = predicted.activities[0].activity
    sentence = f"The work programmed then is predicted at {level} dB there, against {limit:g} dB. Loudest: {loudest}."
    return sentence, "bad" if level > limit else "info"


def _vibration_verdict(under_way: list[UnderWay]) -> tuple[str, bool]:
    rows = [(each.vibration, each.activity) for each in under_way if each.vibration and each.vibration.category >= 0]
    if not rows:
        return "There is no vibration prediction for it.", False
    row, activity = max(rows, key=lambda pair: (pair[0].category, pair[0].level / pair[0].limit_a))
    return f"Vibration from {activity} could reach {row.level_text}, against {row.limit_a_text}.", row.category > 0


def earlier_from_there(complaint: Complaint) -> list[Complaint]:
    key = comparable(complaint.address)
    if not (key or complaint.receiver_id):
        return []
    before = Q(received_at__lt=complaint.received_at) | Q(received_at=complaint.received_at, pk__lt=complaint.pk)
    earlier = Complaint.objects.active().filter(before, project=complaint.project)
    same = [
        pk
        for pk, receiver, address in earlier.values_list("pk", "receiver", "address")
        if (receiver and receiver == complaint.receiver_id) or (key and comparable(address) == key)
    ]
    return list(earlier.filter(pk__in=same[:MOST_EARLIER]))
