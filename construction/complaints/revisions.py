"""Which rows of a register are complaints already held, and what they add to them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from datetime import datetime, time

from django.utils import timezone
from django.utils.text import capfirst

from assessments.imports.comparison import Difference
from assessments.methods.calendar import wall_clock
from construction.complaints import privacy
from construction.complaints.models import Complaint

_TITLES = {field.name: capfirst(str(field.verbose_name)) for field in Complaint._meta.fields}


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _minute(moment: datetime) -> datetime:
    return wall_clock(moment).replace(second=0, microsecond=0)


def _words(complaint: Complaint) -> Hashable:
    return _minute(complaint.received_at), _plain(complaint.description)


def _words_as_exported(complaint: Complaint) -> Hashable:
    return _minute(complaint.received_at), _plain(privacy.without_identity(complaint, "description"))


def _reference_and_day(complaint: Complaint) -> Hashable:
    """Each register counts from 1, so a reference is not enough by itself."""
    reference = _plain(complaint.external_reference)
    return reference and (reference, wall_clock(complaint.received_at).date())


def _reference_and_words(complaint: Complaint) -> Hashable:
    reference = _plain(complaint.external_reference)
    return reference and (reference, _plain(complaint.description), _plain(complaint.address))


def _minute_and_caller(complaint: Complaint) -> Hashable:
    received, caller = _minute(complaint.received_at), _plain(complaint.address or complaint.name)
    # Midnight means that the register has no times, and someone can ring twice in a day.
    return caller and received.time() != time() and (received, caller)


def _words_and_caller(complaint: Complaint) -> Hashable:
    return _words(complaint), _plain(complaint.address), _plain(complaint.name)


_KEYS: Sequence[Callable[[Complaint], Hashable]] = (
    _reference_and_day,
    _words_and_caller,
    _words,
    _words_as_exported,
    _reference_and_words,
    _minute_and_caller,
)


def pair_up(given: Sequence[Complaint], held: Sequence[Complaint]) -> dict[int, Complaint]:
    """The held complaint for each index of `given` that has one, by the surest sign first."""
    pairs: dict[int, Complaint] = {}
    for key_of in _KEYS:
        left = [index for index in range(len(given)) if index not in pairs]
        taken, waiting = {complaint.pk for complaint in pairs.values()}, defaultdict(list)
        for complaint in held if left else ():
            if complaint.pk not in taken and (key := key_of(complaint)):
                waiting[key].append(complaint)
        for index in left if waiting else ():
            alike = waiting.get(key_of(given[index]), [])
            if found := next((each for each in alike if not _are_others(given[index], each)), None):
                pairs[index] = found
                alike.remove(found)
    return pairs


def _are_others(one: Complaint, other: Complaint) -> bool:
    """Neighbours can make the same complaint on the same day."""
    addresses = [_plain(each.address) for each in (one, other)]
    numbers = {address.removesuffix(privacy.street_of(address)) for address in addresses}
    references = {_plain(each.external_reference) for each in (one, other)}
    if len(references) == 1 and "" not in references:
        return False
    return len(numbers - {""}) > 1 or (len(references - {""}) > 1 and _words(one) != _words(other))


def differences(held: Complaint, stated: Mapping[str, object]) -> list[Difference]:
    """An archived complaint is left alone, and one whose personal details were removed never gets them back."""
    if held.archived_at or held.redacted_at:
        return []
    return [
        Difference(field, _TITLES[field], getattr(held, field), value)
        for field, value in stated.items()
        if not _says_no_more(held, field, value)
    ]


def _says_no_more(held: Complaint, field: str, value: object) -> bool:
    """Whether a value is the saved one, perhaps without its time of day or as an export hides who complained."""
    saved = getattr(held, field)
    if isinstance(saved, datetime) and isinstance(value, datetime):
        is_only_a_day = _minute(value) == _minute(held.received_at) or _minute(value).time() == time()
        is_same_day = timezone.localdate(saved) == timezone.localdate(value)
        return _minute(saved) == _minute(value) or (is_only_a_day and is_same_day)
    if not isinstance(saved, str) or not isinstance(value, str):
        return bool(saved == value)
    if field == "address" and _plain(value) == _plain(privacy.street_of(saved)):
        return True
    return _plain(value) == _plain(saved) or (privacy.REMOVED in value and bool(saved))
