"""Keeping a complainant's identity out of exports, and removing it for good."""

import re
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from assessments.imports.models import Upload
from assessments.imports.services import discard_original
from assessments.methods.calendar import wall_clock
from assessments.parsing.result import Choices
from construction.complaints.models import STEP_TIMES, Complaint

IDENTIFYING = ("name", "phone", "email")
FREE_TEXT = ("description", "equipment", *STEP_TIMES)
REMOVED = "[removed]"

_HOUSE_NUMBER = re.compile(
    r"^\s*(?:(?:flat|unit|apartment|apt|no\.?)\s*)?(?:[a-z]?\d+[a-z]?\b[\s,/-]*)+", re.IGNORECASE
)
_EMAIL = r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"
_PHONE = r"(?:\+64|\(?\b0)\d{0,3}\)?(?:[ -]?\d){7,8}\b"
_TITLES = {"mrs", "miss", "the", "and"}


def street_of(address: str) -> str:
    """An address with no house or flat number."""
    return _HOUSE_NUMBER.sub("", address)


def identifiers_in(*states: Any) -> re.Pattern[str]:
    """Matches any phone number or email address, and the names and addresses in these states of a complaint."""
    whole = {getattr(state, field) for state in states for field in IDENTIFYING}
    whole |= {state.address for state in states if state.address != street_of(state.address)}
    words = {word for state in states for word in re.findall(r"\w{3,}", state.name) if word.lower() not in _TITLES}
    known = [rf"(?<!\w){re.escape(text)}(?!\w)" for text in sorted(whole | words, key=len, reverse=True) if text]
    return re.compile("|".join([_EMAIL, _PHONE, *known]), re.IGNORECASE)


def without_identity(complaint: Complaint, field: str) -> str:
    text = getattr(complaint, field)
    return identifiers_in(complaint).sub(REMOVED, text) if text else ""


@transaction.atomic
def redact(complaint: Complaint) -> None:
    """Remove who complained from the complaint, its history and each file that lists it. Not reversible."""
    states = list(complaint.history.all())
    identifiers = identifiers_in(complaint, *states)
    for state in (*states, complaint):
        for field in FREE_TEXT:
            longest = Complaint._meta.get_field(field).max_length  # type: ignore[union-attr]
            setattr(state, field, identifiers.sub(REMOVED, getattr(state, field))[:longest])
        for field in IDENTIFYING:
            setattr(state, field, "")
        state.address, state.receiver = street_of(state.address), None
        if state is complaint:
            complaint.redacted_at = timezone.now()
        state.save()
    received = {wall_clock(state.received_at).replace(second=0, microsecond=0) for state in (*states, complaint)}
    for upload in Upload.objects.filter(project=complaint.project, kind="complaints").confirmed().exclude(file=""):
        upload.refresh_from_db()  # It may have gone with a copy of itself.
        if upload.file and (upload.pk == complaint.upload_id or _may_list(upload, received)):
            discard_original(upload)


def _may_list(upload: Upload, received: set[datetime]) -> bool:
    """A register is often uploaded again as it grows, and each copy names the complainant."""
    with upload.file.open("rb") as file:
        reading = upload.importer.reader.read(file.read(), choices=Choices(**upload.choices))
    return not reading.ok or any(
        row["received_at"].replace(second=0, microsecond=0) in received for row in reading.rows
    )
