"""The letters for a letter drop: an address list, then a letter for each address."""

import math
from dataclasses import replace
from typing import Any

from assessments.documents.model import Block, Document, Facts, Heading, Notice, PageBreak, Paragraph, Table, prose
from assessments.errors import InputError
from assessments.methods.counting import counted
from assessments.methods.wording import day, days, listed
from assessments.projects.models import Contact
from assessments.records.models import Conflict
from construction.activities.models import Activity
from construction.methods.neighbours import Effect, expected_noise, expected_vibration, notify_by
from construction.neighbours.models import Letter, out_of_hours
from construction.neighbours.services import Recipient, first_shift, recipients

LETTERS_A_FILE = 500
"""Typesetting takes about half a megabyte of memory for each letter."""
_MOST_HOLIDAYS_NAMED = 3


def suggested_wording(activity: Activity) -> dict[str, Any]:
    """A new letter's starting values, from what the project already holds."""
    contacts = {
        contact.kind: contact for contact in Contact.objects.active().filter(project=activity.project).reverse()
    }
    request = activity.night_requests.active().first()
    return {
        "activity": activity,
        "reason_for_works": activity.project.description,
        "reason_for_method": activity.description,
        "reason_for_hours": activity.night_reason or (request.explanation if request else ""),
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
    blocks = _address_list(letter, batch, f" (part {part} of {parts})" if parts > 1 else "")
    for recipient in batch:
        blocks += [PageBreak(), *letter_to(letter, recipient.effect)]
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


def _address_list(letter: Letter, everyone: list[Recipient], which_part: str) -> list[Block]:
    deadline = day(notify_by(first_shift(letter.activity)), weekday=True)
    rows = [[str(n), r.effect.label, "; ".join(r.reasons), ""] for n, r in enumerate(everyone, start=1)]
    return [
        Heading(f"Address list: {letter.activity}{which_part}"),
        Paragraph(letter.project.name),
        Notice(
            f"Deliver by {deadline}. {counted(len(everyone), 'letter follows', 'letters follow')}, in this order. "
            "Each gives that address's own levels. Print on one side, and keep this list: it is not for neighbours."
        ),
        Table(["No.", "Address", "Why", "Delivered"], rows, numeric=[0], widths=[1, 6, 8, 2.2]),
    ]


def letter_to(letter: Letter, effect: Effect) -> list[Block]:
    activity, shifts = letter.activity, letter.activity.shifts()
    dates = shifts.dates() or [activity.start_date]
    passing = "The work moves along the road, so it will be close to you for only part of the time."
    effects = "\n".join(
        filter(None, [expected_noise(effect), expected_vibration(effect), passing * activity.moves_along])
    )
    return [
        Paragraph(f"To the occupants\n{effect.label}"),
        Paragraph(day(letter.dated)),
        Heading(f"{'Night work' if shifts.at_night else 'Roadworks'} near you from {day(dates[0], weekday=True)}"),
        Paragraph(f"Kia ora. We are writing about work on the state highway, as part of {letter.project}."),
        Facts(
            [
                ("What", activity.name),
                *([("Where", activity.work_area.name)] if activity.work_area else []),
                ("When", f"{days(dates[0], dates[-1], weekday=True)} ({_shift_count(len(dates), shifts.at_night)})"),
                ("Hours", activity.shifts_in_words),
                *_holidays_off(activity),
                *_whole_project(letter),
            ]
        ),
        Notice(effects, "warn" if effect.over_noise or effect.vibration_category else "info", "What you may notice"),
        Heading("Why we are doing it, and how", 2),
        *prose(f"{letter.reason_for_works}\n\n{letter.reason_for_method}\n\n{letter.reason_for_hours}"),
        *([Heading("How we will limit the disturbance", 2), *prose(letter.measures)] if letter.measures else []),
        Heading("Who to call", 2),
        Paragraph("Please call if the work troubles you, or if these dates are especially hard for you."),
        Facts(
            [
                ("On site, at once", contact_line(letter.site_contact)),
                ("Waka Kotahi", contact_line(letter.agency_contact)),
            ]
        ),
        Paragraph("Thank you for your patience.\nNgā mihi, the project team"),
    ]


def _holidays_off(activity: Activity) -> list[tuple[str, str]]:
    shifts = activity.shifts()
    off = sorted(set(replace(shifts, public_holidays=True).dates()) - set(shifts.dates()))
    named = listed([day(each, weekday=True) for each in off]) if len(off) <= _MOST_HOLIDAYS_NAMED else "any of them"
    return [("Public holidays", f"No shift starts on {named}")] if off else []


def _shift_count(count: int, at_night: bool) -> str:
    return counted(count, "night" if at_night else "day")


def _whole_project(letter: Letter) -> list[tuple[str, str]]:
    end = letter.project.end_date
    return [("The whole project", f"Due to finish in {end:%B %Y}")] if end and end >= letter.activity.end_date else []


def contact_line(contact: Contact) -> str:
    return ", ".join(filter(None, [contact.name, contact.phone, contact.email]))
