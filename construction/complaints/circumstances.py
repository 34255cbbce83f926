"""What was going on at the time and place of a complaint."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from assessments.methods.decibels import whole_db
from construction.complaints.models import Complaint
from construction.methods.addresses import comparable
from construction.neighbours.services import notifications_at
from construction.predictions.listening import listen

MOST_EARLIER = 20


@dataclass(frozen=True)
class Circumstances:
    sentence: str
    tone: str
    predicted: Any
    """The activities under way, with their level and the limit: see `listen`."""
    notices: list[Any]
    earlier: list[Complaint]


def circumstances_of(complaint: Complaint) -> Circumstances:
    predicted = listen(complaint.project, receiver=complaint.receiver).at(complaint.happened_at)
    notices = notifications_at(complaint.project, complaint.happened_at, complaint.receiver, complaint.address)
    return Circumstances(*_verdict(complaint, predicted), predicted, list(notices), earlier_from_there(complaint))


def _verdict(complaint: Complaint, predicted: Any) -> tuple[str, str]:
    if not predicted.activities:
        return "No activity was programmed for that time.", "info"
    names = ", ".join(str(found.activity) for found in predicted.activities)
    if predicted.laeq_db is None:
        missing = (
            "Their level there is unknown" if complaint.receiver else "Choose the nearest receiver to see the level"
        )
        return f"Programmed for that time: {names}. {missing}.", "info"
    level, limit = whole_db(predicted.laeq_db), predicted.limit.laeq_db
    loudest = predicted.activities[0].activity
    sentence = f"The work programmed then is predicted at {level} dB there, against {limit:g} dB. Loudest: {loudest}."
    return sentence, "bad" if level > limit else "info"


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
