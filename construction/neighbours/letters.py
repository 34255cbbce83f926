"""The letters for a letter drop: a delivery list with its map, then a letter for each household."""

import math
from collections.abc import Mapping, Sequence

import shapely
from django.utils import timezone

from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Block, Document, Figure, Heading, Notice, PageBreak, Paragraph, Table
from assessments.errors import InputError
from assessments.methods.counting import counted
from assessments.methods.wording import day
from assessments.projects.models import Contact, Project
from assessments.receivers.models import Receiver
from assessments.records.models import Conflict
from assessments.site.backdrop import plan_layers
from assessments.site.credits import credits
from construction.activities.models import Activity
from construction.methods.neighbours import notify_by
from construction.methods.responses import Response
from construction.neighbours.letter_page import LetterPages
from construction.neighbours.models import Letter, out_of_hours
from construction.neighbours.services import Recipient, first_shift, recipients

LETTERS_A_FILE = 500
"""Typesetting takes about half a megabyte of memory for each letter."""
_MOST_NUMBERED = 150
_WHY_OUT_OF_HOURS = {
    "congestion": "There is too much traffic to do this safely by day.",
    "short-window": "There is not enough time to do this by day.",
    "continuous": "Once it has begun, this work cannot stop.",
}
_WHEN_UNKNOWN = "This work cannot be done on weekdays during the day."


def suggested_wording(activity: Activity) -> dict[str, object]:
    """A new letter's starting values. Descriptions and reasons that were written for the agency are never copied."""
    project = activity.project
    contacts = {contact.kind: contact for contact in Contact.objects.active_in(project).reverse()}
    request, last = activity.night_requests.active().first(), Letter.objects.active_in(project).first()
    is_upkeep = project.kind == Project.Kind.MAINTENANCE
    why = "We are repairing the state highway, to keep it safe." if is_upkeep else "We are improving the state highway."
    why_then = _WHY_OUT_OF_HOURS.get(request.reason if request else "", _WHEN_UNKNOWN)
    return {
        "activity": activity,
        "letterhead": last.letterhead if last else "",
        "reason_for_works": why,
        "reason_for_method": "The work needs heavy machines.",
        "reason_for_hours": why_then if out_of_hours(activity) else "",
        "site_contact": contacts.get(Contact.Kind.SITE),
        "agency_contact": contacts.get(Contact.Kind.AGENCY),
    }


def letter_drop(letter: Letter, only_untold: bool = False, part: int = 1) -> Document:
    if reason := why_not_printable(letter):
        raise Conflict(reason)
    everyone = [r for r in recipients(letter.activity, letter.nearby_m) if not (only_untold and r.told_at)]
    parts = part_count(len(everyone))
    if not 1 <= part <= parts:
        raise InputError({"part": f"These letters are in {counted(parts, 'part')}."})
    batch = everyone[(part - 1) * LETTERS_A_FILE : part * LETTERS_A_FILE]
    buildings = Receiver.objects.only("label", "addresses", "x", "y").in_bulk([r.effect.receiver_id for r in batch])
    blocks = _delivery_list(letter, batch, buildings, f" (part {part} of {parts})" if parts > 1 else "")
    pages = LetterPages(letter)
    for recipient in batch:
        building = buildings[recipient.effect.receiver_id]
        place = None if building.x is None or building.y is None else (building.x, building.y)
        for address in building.letter_addresses:
            blocks += [PageBreak(), *pages.page(recipient.effect, address, place)]
    return Document(f"Letters to neighbours: {letter.activity}", blocks, plain=True)


def part_count(letters: int) -> int:
    return max(1, math.ceil(letters / LETTERS_A_FILE))


def why_not_printable(letter: Letter) -> str:
    """The project can change under a letter that was complete when it was written."""
    if gone := [str(contact) for contact in (letter.site_contact, letter.agency_contact) if contact.archived_at]:
        return f"{gone[0]} is no longer a contact for this project. Edit the letter and choose another."
    if out_of_hours(letter.activity) and not letter.reason_for_hours.strip():
        return "The work is now at night or at the weekend. Edit the letter to say why."
    return ""


def _delivery_list(
    letter: Letter, batch: Sequence[Recipient], buildings: Mapping[int, Receiver], which_part: str
) -> list[Block]:
    due = notify_by(first_shift(letter.activity))
    deadline = f"by {day(due, weekday=True)}" if due >= timezone.localdate() else "now: a week's notice has been missed"
    placed = [buildings[recipient.effect.receiver_id] for recipient in batch]
    rows = [
        [
            str(number),
            "; ".join(building.letter_addresses),
            "; ".join(recipient.reasons),
            recipient.effect.response.label if recipient.effect.response > Response.LETTER else "",
            "",
        ]
        for number, (recipient, building) in enumerate(zip(batch, placed, strict=True), start=1)
    ]
    count = counted(sum(len(each.letter_addresses) for each in placed), "letter follows", "letters follow")
    return [
        Heading(f"Delivery list: {letter.activity}{which_part}"),
        Paragraph(letter.project.name),
        Notice(
            f"Deliver {deadline}. {count}, in this order. Each is for its own address. Print on one side, and keep "
            "this list: it is not for neighbours."
        ),
        *_delivery_map(letter, placed),
        Table(["No.", "Address", "Why", "Also", "Delivered"], rows, numeric=[0], widths=[1, 5, 7, 3.2, 2]),
    ]


def _delivery_map(letter: Letter, buildings: Sequence[Receiver]) -> list[Block]:
    points = {str(at): shapely.Point(each.x, each.y) for at, each in enumerate(buildings, start=1) if each.located}
    if not points:
        return []
    area = letter.activity.work_area
    numbers = list(points) if len(points) <= _MOST_NUMBERED else []
    layers = [
        *plan_layers(letter.project),
        Layer("Work", [area.shape] if area else [], "work"),
        Layer("Deliver here", list(points.values()), "warn", numbers),
    ]
    credit = [Paragraph(line, small=True) for line in credits(letter.project)]
    return [Figure(location_plan(layers), "Map of the addresses to deliver to, numbered as in the list"), *credit]
