"""Letters for the earthworks and the night paving, and some of the conversations that followed."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.neighbours import services
from construction.neighbours.letters import suggested_wording
from construction.neighbours.models import Communication, Letter
from roadnoise.demo import Demo

ORDER = 55


def build(demo: Demo) -> None:
    earthworks, paving = (demo.made.activities[name] for name in ("Bulk earthworks", "Night mill and pave"))
    _drop(
        demo,
        earthworks,
        earthworks.start_date - timedelta(days=10),
        reason_for_works="We are easing the bend east of the bridge, to make it safer.",
        reason_for_method="Excavators and trucks will reshape the ground. A roller packs each layer firm.",
        measures="We will work only on weekdays, and switch machines off when they are not in use.",
    )
    _drop(
        demo,
        paving,
        demo.today - timedelta(days=1),
        reason_for_works="The road through the town centre is worn out, and is getting slippery in the wet.",
        reason_for_method="We will grind off the old surface and lay asphalt, which stands up to turning trucks.",
        measures="Grinding, the loudest part, will finish by 11 pm. The work moves along the road each night.",
    )
    _conversations(demo, paving)


def _afternoon(day: date, hour: int = 14) -> datetime:
    return timezone.make_aware(datetime.combine(day, time(hour)))


def _drop(demo: Demo, activity: Activity, day: date, **wording: str) -> None:
    letter = Letter.objects.create(project=demo.project, dated=day, **suggested_wording(activity) | wording)
    missed = Receiver.objects.filter(pk=services.recipients(activity)[-1].effect.receiver_id)
    services.record_delivery(
        letter, demo.contractor, delivered_at=_afternoon(day), delivered_by="Demo Site Manager", missed=missed
    )


def _conversations(demo: Demo, activity: Activity) -> None:
    worst = sorted(services.recipients(activity), key=lambda recipient: -(recipient.effect.excess_db or 0))
    kinds, outcomes = Communication.Kind, Communication.Reply
    contacts = [
        (
            kinds.VISIT,
            outcomes.REACHED,
            "Went through the dates. They asked for a text on the day the work reaches them.",
        ),
        (kinds.RELOCATION, outcomes.ACCEPTED, "Offered a motel for the two nights when the work is outside."),
        (kinds.RELOCATION, outcomes.DECLINED, "Offered a motel. They would rather stay at home."),
        (kinds.VISIT, outcomes.NOT_REACHED, "Nobody home. Left a card."),
    ]
    for recipient, (kind, outcome, summary) in zip(worst, contacts, strict=False):
        Communication.objects.create(
            project=demo.project,
            kind=kind,
            outcome=outcome,
            occurred_at=_afternoon(demo.today - timedelta(days=1), 17),
            receiver_id=recipient.effect.receiver_id,
            activity=activity,
            people="Demo Site Manager and the occupants",
            summary=summary,
        )
