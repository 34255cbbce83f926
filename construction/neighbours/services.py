"""Who to tell about an activity, and who has been told."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache

from django.db import transaction
from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone
from simple_history.utils import bulk_create_with_history

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.methods.calendar import TIME_ZONE
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.methods.addresses import comparable, delivery_order
from construction.methods.neighbours import NEARBY_M, Effect, notify_by, reasons_to_notify
from construction.methods.shifts import Shifts
from construction.neighbours.effects import effects_of
from construction.neighbours.models import Communication, Letter, shifts_from_json, shifts_to_json
from construction.predictions import services as predictions


@dataclass(frozen=True)
class Recipient:
    effect: Effect
    reasons: list[str]
    told_at: datetime | None = None
    """When they were first given dates and hours that cover the work as it now stands."""
    told_late: bool = False
    told_other_dates: bool = False

    @property
    def standing(self) -> str:
        if self.told_at:
            return "Told, with less than a week's notice" if self.told_late else "Told"
        return "Tell again: dates or hours changed" if self.told_other_dates else "Not yet told"

    @property
    def tone(self) -> str:
        return "good" if self.told_at and not self.told_late else "warn" if self.told_at else "bad"


def nearby_m_for(activity: Activity) -> int:
    letter = Letter.objects.active().filter(activity=activity).first()
    return letter.nearby_m if letter else NEARBY_M


def recipients(activity: Activity, nearby_m: int | None = None, effects: Sequence[Effect] = ()) -> list[Recipient]:
    """Everyone who should be told, street by street. Raises `InputError` if there can be no prediction yet."""
    nearby_m = nearby_m_for(activity) if nearby_m is None else nearby_m
    told = defaultdict(list)
    for contact in _notices(activity.project).filter(activity=activity).order_by("occurred_at"):
        told[contact.receiver_id or comparable(contact.address)].append(contact)
    shifts, found = activity.shifts(), []
    for effect in effects or effects_of(predictions.current(activity)):
        if reasons := reasons_to_notify(effect, nearby_m):
            contacts = told[effect.receiver_id] + told[comparable(effect.label)]
            first = min(
                (c.occurred_at for c in contacts if covers(shifts_from_json(c.told_shifts), shifts)), default=None
            )
            late = bool(first and timezone.localdate(first) > notify_by(first_shift(activity)))
            found.append(Recipient(effect, reasons, first, late, bool(contacts)))
    return sorted(found, key=lambda recipient: delivery_order(recipient.effect.label))


def stored_recipients(activity: Activity, nearby_m: int | None = None) -> list[Recipient] | None:
    """For pages, which calculate nothing. None while there is no prediction, or it is out of date."""
    result = predictions.latest(activity)
    if result is None or result.stale_reason:
        return None
    effects = effects_of(result)
    return recipients(activity, nearby_m, effects) if effects else []


def told_counts(project: Project, activities: Sequence[Activity]) -> dict[int, int]:
    """By activity, how many receivers have been told dates and hours that still cover it. It needs no prediction."""
    notices = _notices(project).filter(activity__in=activities, receiver__isnull=False).order_by()
    counts = dict(notices.values_list("activity").annotate(Count("receiver", distinct=True)))
    shifts, outdated = {activity.pk: activity.shifts() for activity in activities}, defaultdict(list)
    for pk, told in notices.values_list("activity", "told_shifts").distinct():
        if told and not covers(shifts_from_json(told), shifts[pk]):
            outdated[pk].append(~Q(told_shifts=told))
    for pk, still_holding in outdated.items():
        counts[pk] = notices.filter(*still_holding, activity=pk).values("receiver").distinct().count()
    return counts


def told_receivers(activity: Activity, by: datetime) -> set[int]:
    """Those given dates and hours that still cover the work. It needs no prediction."""
    notices, shifts = _notices(activity.project).filter(activity=activity, occurred_at__lte=by), activity.shifts()
    given = notices.filter(receiver__isnull=False).values_list("receiver", "told_shifts")
    return {receiver for receiver, told in given if told and covers(shifts_from_json(told), shifts)}


def first_shift(activity: Activity) -> date:
    shifts = activity.shifts()
    return (
        activity.start_date
        if shifts.works_on(activity.start_date)
        else min(shifts.dates(), default=activity.start_date)
    )


@lru_cache(maxsize=64)
def covers(told: Shifts, planned: Shifts) -> bool:
    """Whether every planned shift lies within one that they were told of."""
    for start, end in planned.spans():
        within = told.span_at(start)
        if within is None or end > within[1]:
            return False
    return True


def still_to_deliver(letter: Letter) -> list[Recipient]:
    """Those not recorded as having had this letter with the present dates and hours."""
    present = shifts_to_json(letter.activity.shifts())
    delivered = _notices(letter.project).filter(letter=letter).values_list("receiver", "told_shifts")
    done = {receiver for receiver, told in delivered if told == present}
    return [each for each in recipients(letter.activity, letter.nearby_m) if each.effect.receiver_id not in done]


@transaction.atomic
def record_delivery(
    letter: Letter, by: User, *, delivered_at: datetime, delivered_by: str, missed: Collection[Receiver] = ()
) -> int:
    """Enter a letter drop in the register, once for each address, and return how many were new."""
    letter.check_editable()
    if delivered_at > timezone.now():
        raise InputError({"delivered_at": "That is in the future. Record the letters once they are delivered."})
    # A second, simultaneous request waits here, and then finds the addresses done.
    Letter.objects.filter(pk=letter.pk).update(version=F("version"))
    activity, told_shifts = letter.activity, shifts_to_json(letter.activity.shifts())
    skipped = {receiver.pk for receiver in missed}
    entries = [
        Communication(
            project=letter.project,
            kind=Communication.Kind.LETTER,
            occurred_at=delivered_at,
            receiver_id=recipient.effect.receiver_id,
            activity=activity,
            people=delivered_by,
            summary=_delivery_summary(activity, recipient.effect),
            letter=letter,
            told_shifts=told_shifts,
        )
        for recipient in still_to_deliver(letter)
        if recipient.effect.receiver_id not in skipped
    ]
    bulk_create_with_history(entries, Communication, batch_size=500, default_user=by)
    return len(entries)


def _delivery_summary(activity: Activity, effect: Effect) -> str:
    level = "" if effect.level_db is None else f" Told to expect about {effect.level_db} dB."
    return f"{activity}: {activity.dates_in_words}; {activity.hours_in_words}.{level}"


def notifications_at(
    project: Project, when: datetime, receiver: Receiver | None = None, address: str = ""
) -> list[Communication]:
    """The contacts, before `when`, that told this place of work at that date and hour. Newest first."""
    when = when if when.tzinfo else when.replace(tzinfo=TIME_ZONE)
    names = {comparable(name) for name in (address, receiver.label if receiver else "")} - {""}
    earlier = _notices(project).filter(occurred_at__lte=when)
    here = [
        pk
        for pk, receiver_id, label, typed in earlier.values_list("pk", "receiver", "receiver__label", "address")
        if (receiver_id == receiver.pk if receiver and receiver_id else comparable(label or typed) in names)
    ]
    found = Communication.objects.filter(pk__in=here).select_related("receiver", "activity")
    return [contact for contact in found if contact.told_of(when)]


def _notices(project: Project) -> QuerySet[Communication]:
    contacts = Communication.objects.active().filter(project=project, activity__isnull=False)
    return contacts.exclude(outcome=Communication.Reply.NOT_REACHED)
