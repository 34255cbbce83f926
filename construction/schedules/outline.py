"""What a schedule holds: the contents that the construction guide (2019), section 5, lists."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse

from assessments.documents.model import Block, Bullets, Facts, Heading, Notice, Paragraph, Table, Tone
from assessments.errors import InputError
from assessments.issuing.choices import Choice, choice_blocks
from assessments.issuing.contacts import contact_blocks, contact_facts, contact_rows, contacts_check
from assessments.issuing.outline import Check, Gathered, Outline, Section, without_first_heading
from assessments.issuing.placeholders import says_nothing
from assessments.methods.counting import counted
from assessments.methods.premises import USES
from assessments.methods.wording import day, days
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.advice.blocks import advice_blocks
from construction.advice.commitments import adopted
from construction.methods.neighbours import Effect
from construction.methods.working_days import working_days_before
from construction.neighbours.effects import effects_of
from construction.neighbours.models import out_of_hours, shifts_to_json
from construction.neighbours.services import Recipient, first_shift, nearby_m_for, recipients
from construction.predictions import blocks as noise_blocks
from construction.predictions import services as predictions
from construction.predictions.location import location_figure
from construction.schedules import places, wording
from construction.schedules.models import NightRequest, Schedule, ScheduleRules
from construction.schedules.need import PREDICTION, need_of, prediction_fingerprint, summary_of
from construction.schedules.rests_on import choices_behind
from construction.vibration.blocks import vibration_blocks

_TONES: dict[bool | None, Tone] = {True: "bad", None: "warn", False: "good"}
_NEAREST_SHOWN = 8
_MOST_ADDRESSES_SHOWN = 150


class ScheduleOutline(Outline):
    sections = (
        Section("work", "The work"),
        Section("place", "Location and nearest neighbours"),
        Section("noise", "Predicted noise"),
        Section("vibration", "Predicted vibration"),
        Section("mitigation", "Mitigation"),
        Section("communication", "Communication with neighbours"),
        Section("monitoring", "Monitoring"),
        Section("contacts", "Contacts"),
        Section("rests_on", "What the result rests on", optional=True),
        Section("method", "How noise was predicted"),
    )

    def inputs(self, revision: Schedule) -> dict[str, Any]:
        activity = revision.activity
        return {
            PREDICTION: prediction_fingerprint(activity),
            "the activity's description": [activity.name, activity.description, _location(activity)],
            "the reason for night work": _justification(activity),
            "the traffic diversions": _diversions(activity),
            "the contacts": contact_rows(revision.project),
            "the notice that council needs": ScheduleRules.of(revision.project).notice_working_days,
        }

    def gather(self, revision: Schedule) -> Gathered:
        activity, rules = revision.activity, ScheduleRules.of(revision.project)
        if activity.archived_at:
            raise InputError({"activity": f"{activity} is archived. Restore it, or withdraw its schedule."})
        if not activity.current_plant():
            raise InputError({"activity": f"{activity} has no plant yet, so there is nothing to predict."})
        result = predictions.current(activity)
        effects = effects_of(result)
        to_tell = recipients(activity, nearby_m_for(activity), effects)
        fields = _own_columns(activity, rules) | {"summary": summary_of(result)}
        rests_on = choices_behind(result)
        figure, kept = location_figure([result]), places.places_of(revision.project, effects)
        return Gathered(
            parts={
                "opening": [
                    Notice(fields["summary"], _TONES[need_of(result).needed], "What is predicted"),
                    self._signpost(),
                ],
                "work": _work(activity),
                "place": [figure or Paragraph("This work is not mapped. Distances were entered."), *_nearest(effects)],
                "noise": [
                    *without_first_heading(noise_blocks.prediction_blocks([result])),
                    *_agreed_limits(activity),
                    *_diversions(activity),
                ],
                "vibration": without_first_heading(vibration_blocks(activity)),
                "mitigation": advice_blocks([activity]),
                "communication": _addresses(to_tell),
                "contacts": contact_blocks(revision.project),
                "rests_on": choice_blocks(rests_on),
                "method": without_first_heading(noise_blocks.method_blocks()),
            },
            facts=_facts(activity, fields, effects),
            fields=fields,
            rests_on=rests_on,
            data={"places": places.to_json(kept), "commitments": [each.wording for each in adopted(activity)]},
            addresses=places.searchable(kept),
            wording={
                "title": activity.name,
                "work": activity.description,
                "mitigation": wording.mitigation(activity),
                "communication": wording.communication(activity, to_tell),
                "monitoring": wording.monitoring(activity, effects),
            },
        )

    def rests_on(self, revision: Schedule) -> list[Choice]:
        try:
            return choices_behind(predictions.current(revision.activity))
        except InputError:
            return []

    def _signpost(self) -> Paragraph:
        """The crew's part comes after pages of predictions."""
        number = {section.key: at for at, section in enumerate(self.sections, start=1)}
        return Paragraph(
            f"What the crew must do is in section {number['mitigation']}, what is to be measured in section "
            f"{number['monitoring']}, and who to call in section {number['contacts']}."
        )

    def title_facts(self, revision: Schedule) -> list[tuple[str, str]]:
        return [
            ("Document", "Schedule to the construction noise and vibration management plan (CNVMP)"),
            ("Location", revision.location),
            ("Dates", days(revision.start_date, revision.end_date, weekday=True)),
            ("Hours", revision.hours),
            ("Due with council", day(revision.council_due, weekday=True)),
        ]

    def checks(self, revision: Schedule) -> list[Check]:
        activity, edit = revision.activity, revision.url_to("edit")
        checks = [
            Check(label, bool(getattr(revision, name).strip()), "Write this section.", edit)
            for name, label in [
                ("mitigation", "Mitigation"),
                ("communication", "Communication"),
                ("monitoring", "Monitoring"),
            ]
        ]
        described = not says_nothing(revision.work)
        checks.insert(0, Check("A description of the work", described, "Say what will be done.", edit, insisted=True))
        advice = "Choose a work area for the activity, so that one can be drawn."
        checks.append(Check("Location plan", bool(revision.geometry), advice, activity.get_absolute_url()))
        if activity.shifts().at_night:
            url = f"{reverse('night-requests:add', args=[revision.project_id])}?activity={activity.pk}"
            made = NightRequest.objects.active().filter(activity=activity).exists()
            checks.append(Check("The case for night work", made, "Make a night-work request.", url))
        return [*checks, contacts_check(revision.project, "Two people to call", ["site", "agency"])]


def _location(activity: Activity) -> str:
    return activity.work_area.name if activity.work_area else activity.project.route_position or activity.project.name


def _own_columns(activity: Activity, rules: ScheduleRules) -> dict[str, Any]:
    shifts, first = activity.shifts(), first_shift(activity)
    return {
        "location": _location(activity),
        "geometry": activity.work_area.geometry if activity.work_area else "",
        "start_date": first,
        "end_date": max(shifts.dates(), default=activity.end_date),
        "hours": activity.hours_in_words,
        "shift_pattern": shifts_to_json(shifts),
        "council_due": working_days_before(first, rules.notice_working_days),
    }


def _justification(activity: Activity) -> list[tuple[str, str]]:
    if not out_of_hours(activity):
        return []
    request = NightRequest.objects.active().filter(activity=activity).first()
    if request is None:
        return [("Reason", activity.night_reason or "None has been recorded.")]
    return [
        ("Reason", f"{request.get_reason_display()}. {request.explanation}"),
        ("Options considered", request.options),
        ("Why they are not feasible", request.feasibility),
        ("Taken into account", request.stakeholders),
    ]


def _work(activity: Activity) -> list[Block]:
    shifts = activity.shifts()
    about = f"It takes {counted(len(shifts.dates()), 'shift')}."
    if not activity.works_public_holidays:
        about += " No shift starts on a public holiday."
    if activity.moves_along:
        about += " The work moves along the road, so each neighbour has the highest levels for only part of that time."
    reasons = _justification(activity)
    title = f"Why it must be done {'at night' if shifts.at_night else 'at the weekend or on a holiday'}"
    return [Paragraph(about), Heading(title, 2), Facts(reasons)] if reasons else [Paragraph(about)]


def _diversions(activity: Activity) -> list[Block]:
    """Diversions are assessed for the night, so they bear only on night work."""
    if not activity.shifts().at_night:
        return []
    return noise_blocks.diversion_blocks(activity.project, activity.start_date, activity.end_date)


def _agreed_limits(activity: Activity) -> list[Block]:
    """A reader who knows the standard's limits would otherwise take these for mistakes."""
    agreed = noise_blocks.agreed_limits_in_words(activity.project)
    return [Heading("Limits agreed for this project", 2), Bullets(agreed)] if agreed else []


def _nearest(effects: Sequence[Effect]) -> list[Block]:
    placed = sorted((effect for effect in effects if effect.distance_m is not None), key=lambda e: e.distance_m or 0)
    nearest = placed[:_NEAREST_SHOWN]
    uses = dict(Receiver.objects.filter(pk__in=[effect.receiver_id for effect in nearest]).values_list("pk", "use"))
    # Why someone is sensitive can be personal, so council is told only that they are.
    rows = [
        [
            effect.label,
            USES[uses[effect.receiver_id]].label + (" (particularly sensitive)" if effect.sensitivity else ""),
            f"{effect.distance_m:,.0f}",
        ]
        for effect in nearest
    ]
    return [Table(["Address", "Use", "Distance (m)"], rows, "The nearest receivers", numeric=[2], widths=[3, 3, 1.2])]


def _addresses(to_tell: Sequence[Recipient]) -> list[Block]:
    if not to_tell:
        return []
    shown = "; ".join(recipient.effect.label for recipient in to_tell[:_MOST_ADDRESSES_SHOWN])
    more = len(to_tell) - _MOST_ADDRESSES_SHOWN
    return [Paragraph(f"Addresses to be told: {shown}{f'; and {more:,} more' if more > 0 else ''}.", small=True)]


def _facts(activity: Activity, fields: dict[str, Any], effects: Sequence[Effect]) -> list[tuple[str, str]]:
    over = [effect for effect in effects if effect.over_noise]
    area = activity.work_area.shape if activity.work_area else None
    return [
        ("Location", fields["location"]),
        (
            "Extent (NZTM)",
            "E {:.0f} to {:.0f}, N {:.0f} to {:.0f}".format(*area.bounds[::2], *area.bounds[1::2]) if area else "",
        ),
        ("Dates", days(fields["start_date"], fields["end_date"])),
        ("Hours", fields["hours"]),
        ("Work on public holidays", "Yes" if activity.works_public_holidays else "No"),
        ("Neighbours over the noise limit", str(len(over))),
        ("Neighbours over Category A for vibration", str(sum(effect.vibration_category > 0 for effect in effects))),
        *[(f"Plant: {item.name}", _plant_in_words(item)) for item in activity.current_plant()],
        ("Temporary barriers", "; ".join(f"{barrier['height_m']:g} m high" for barrier in activity.barriers)),
        *((f"Night work: {name.lower()}", value) for name, value in _justification(activity)),
        *contact_facts(activity.project),
        *[(f"Noise at {e.label}", f"{e.level_db} dB, {e.excess_db:g} dB over") for e in over],
    ]


def _plant_in_words(item: Any) -> str:
    details = [
        f"{item.vehicles_per_hour:g} an hour" if item.motion == "fast" else f"{item.quantity:g} in use",
        item.lp10_db is not None and f"{item.lp10_db:g} dB at 10 m",
        item.on_time_pct < 100 and f"{item.on_time_pct:g}% of the time",
        item.screening_db and f"screened by {item.screening_db:g} dB",
        item.setback_m and f"at least {item.setback_m:g} m from neighbours",
    ]
    return ", ".join(detail for detail in details if detail)
