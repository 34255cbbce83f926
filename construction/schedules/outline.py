"""What a schedule holds: the answer on its first page, then the six parts of the construction guide (2019)."""

from collections.abc import Mapping, Sequence

from django.urls import reverse
from django.utils import timezone

from assessments.documents.model import Block, Bullets, Notice, Paragraph, Tone
from assessments.errors import InputError
from assessments.issuing.changes import tidy
from assessments.issuing.choices import Choice, choice_blocks
from assessments.issuing.contacts import contact_blocks, contact_rows, contacts_check
from assessments.issuing.outline import Check, Gathered, Outline, Section
from assessments.issuing.placeholders import says_nothing
from assessments.methods.counting import counted
from assessments.methods.wording import day
from assessments.projects.models import Contact
from construction.activities.models import Activity
from construction.advice import commitments
from construction.methods.responses import Response
from construction.methods.working_days import working_days_before
from construction.neighbours.effects import grading_for
from construction.neighbours.models import shifts_to_json
from construction.neighbours.services import first_shift
from construction.noise import blocks as noise_blocks
from construction.predictions import services as predictions
from construction.schedules import places, wording
from construction.schedules.facts import facts_of
from construction.schedules.models import NightRequest, Schedule, ScheduleRules
from construction.schedules.need import PREDICTION, need_of, prediction_fingerprint, summary_of
from construction.schedules.parts import limits, neighbours, noise, options, vibration
from construction.schedules.parts.job import Job, how_it_runs, plant_table, when
from construction.schedules.parts.method import method_blocks
from construction.schedules.rests_on import choices_behind, hidden_in_words
from construction.vibration.results import SOIL_UNKNOWN

_TONES: dict[bool | None, Tone] = {True: "bad", None: "warn", False: "good"}


class ScheduleOutline(Outline[Schedule]):
    sections = (
        Section("work", "The job"),
        Section("condition", "The condition", optional=True),
        Section("result", "The result", optional=True),
        Section("mitigation", "Commitments", text_last=True),
        Section("place", "Location and nearest neighbours"),
        Section("noise", "Predicted noise"),
        Section("vibration", "Predicted vibration"),
        Section("options", "Options ruled out", optional=True),
        Section("communication", "Communication with neighbours"),
        Section("monitoring", "Monitoring"),
        Section("contacts", "Who to call"),
        Section("rests_on", "What the result rests on", optional=True, appendix=True),
        Section("plant", "Plant", optional=True, appendix=True),
        Section("addresses", "Other addresses over the limit", optional=True, appendix=True),
        Section("method", "Method", appendix=True),
    )

    def calculate(self, revision: Schedule) -> None:
        predictions.refresh(revision.project)

    def inputs(self, revision: Schedule) -> dict[str, object]:
        activity, project = revision.activity, revision.project
        return {
            PREDICTION: prediction_fingerprint(activity),
            "the activity's description": [activity.name, activity.description, _location(activity)],
            "the reason for night work": options.night_case(activity),
            "the traffic diversions": _diversions(activity),
            "the contacts": contact_rows(project),
            "the notice that council needs": ScheduleRules.of(project).notice_working_days,
            "the commitments": [each.wording for each in commitments.adopted(activity)],
            "the reasons for ruling options out": commitments.reasons(activity),
            "the conditions": limits.conditions_answered(project),
            "who gets which response": grading_for(activity),
        }

    def gather(self, revision: Schedule) -> Gathered:
        activity, project = revision.activity, revision.project
        if activity.archived_at:
            raise InputError({"activity": f"{activity} is archived. Restore it, or withdraw its schedule."})
        if not activity.current_plant():
            raise InputError({"activity": f"{activity} has no plant yet, so there is nothing to predict."})
        job = Job(predictions.current(activity))
        fields = _own_columns(activity) | {"summary": summary_of(job.result)}
        rests_on, not_taken = choices_behind(job.result), options.not_taken(job)
        promised = [*(each.wording for each in job.commitments), *neighbours.response_commitments(job)]
        worst, kept = noise.worst_rows(job.result), places.places_of(project, job.effects)
        plan = noise.plan_of([job.result], worst)
        return Gathered(
            parts={
                "work": how_it_runs(job),
                "condition": limits.condition_blocks(job),
                "result": _result(job, rests_on),
                "mitigation": [Bullets(promised)] if promised else [],
                "place": [*(plan or [Paragraph("The work is not mapped.")]), *noise.nearest_neighbours(job)],
                "noise": [
                    *noise.levels_table(job, worst, "Noise at the worst-affected addresses (dB)", numbered=bool(plan)),
                    *limits.agreed_limits(project),
                    *_diversions(activity),
                ],
                "vibration": vibration.vibration_blocks(job.result) or [Paragraph(_no_vibration(job))],
                "options": [
                    *options.night_case_blocks(activity),
                    *(options.options_table(not_taken) or options.nothing_more(job)),
                ],
                "communication": neighbours.responses_table(job),
                "contacts": contact_blocks(project),
                "rests_on": choice_blocks(rests_on),
                "plant": plant_table(job),
                "addresses": noise.other_addresses(job.result, worst),
                "method": method_blocks([job.result]),
            },
            facts=facts_of(activity, fields, job.effects),
            fields=fields,
            rests_on=rests_on,
            data={
                "places": places.to_json(kept),
                "commitments": [*promised],
                "write_to": [effect.receiver_id for effect in job.effects if effect.response >= Response.LETTER],
                "unmitigated": job.is_over and not job.commitments and bool(not_taken),
                "unexplained": sum(not reason for _, _, reason in not_taken),
                "needs_specialist": job.result.needs_specialist,
                "breaks_respite": wording.breaks_respite(job),
            },
            addresses=places.searchable(kept),
            wording={
                "title": activity.name,
                "work": activity.description,
                "mitigation": wording.mitigation(job),
                "communication": wording.communication(job),
                "monitoring": wording.monitoring(job),
            },
        )

    def rests_on(self, revision: Schedule) -> list[Choice]:
        result = predictions.latest(revision.activity)
        return choices_behind(result) if result and not result.stale_reason else []

    def as_of_today(self, revision: Schedule) -> Mapping[str, Sequence[Block]]:
        write_to, at = revision.content.data.get("write_to", ()), revision.issued_at or timezone.now()
        return {"communication": neighbours.consultation(revision.activity, write_to, at)}

    def title_facts(self, revision: Schedule) -> list[tuple[str, str]]:
        on_site = Contact.objects.active_in(revision.project).filter(kind=Contact.Kind.SITE).first()
        notice = counted(ScheduleRules.of(revision.project).notice_working_days, "working day")
        late = f"Less than the {notice} asked for"
        due = late if revision.late else f"Due by {day(revision.council_due, weekday=True)}"
        is_settled = not revision.late and (revision.issued_at or revision.council_due < timezone.localdate())
        return [
            ("Document", "Schedule to the construction noise and vibration management plan (CNVMP)"),
            ("Where", revision.location),
            ("When", when(revision.shifts())),
            ("Call on site", f"{on_site.name}, {on_site.phone}" if on_site else ""),
            ("Notice to council", "" if is_settled else due),
        ]

    def checks(self, revision: Schedule) -> list[Check]:
        activity, edit, data = revision.activity, revision.url_to("edit"), revision.content.data
        job_page = activity.get_absolute_url()
        checks = [
            Check(
                "A description of the work",
                not says_nothing(revision.work),
                "Say what will be done.",
                edit,
                insisted=True,
            ),
            Check(
                "Mitigation",
                _is_mitigated(revision),
                "Tick a commitment on the job's page, or write what will be done about this job's levels.",
                job_page if data.get("unmitigated") else edit,
            ),
            Check("Communication", not says_nothing(revision.communication), "Write this section.", edit),
            Check("Monitoring", not says_nothing(revision.monitoring), "Write this section.", edit),
            Check("Location plan", bool(revision.geometry), "Mark the work on the map.", job_page),
        ]
        if unexplained := data.get("unexplained"):
            advice = f"{counted(unexplained, 'option has', 'options have')} none."
            url = reverse("jobs:draft", args=[revision.project_id, activity.pk])
            checks.append(Check("Reasons for options not taken", False, advice, url))
        if data.get("breaks_respite"):
            answered = "respite" in revision.mitigation.lower()
            checks.append(Check("The respite rule", answered, "It is broken. Say what will be done about that.", edit))
        if activity.shifts().at_night:
            checks.append(_night_case_check(activity))
        return [*checks, contacts_check(revision.project, "Two people to call", ["site", "agency"])]


def _is_mitigated(revision: Schedule) -> bool:
    """The suggested site rules lower no level, so do not count where something else would."""
    is_written = not says_nothing(revision.mitigation)
    if revision.content.data.get("unmitigated"):
        return is_written and tidy(revision.mitigation) != tidy(revision.content.wording.get("mitigation", ""))
    return is_written or bool(commitments.adopted(revision.activity))


def _night_case_check(activity: Activity) -> Check:
    if request := NightRequest.objects.active().filter(activity=activity).first():
        is_whole = all(text.strip() for text in (request.explanation, request.options, request.feasibility))
        advice, url = "Give the details, the alternatives and why they were ruled out.", request.get_absolute_url()
        return Check("The case for night work", is_whole, advice, url)
    url = f"{reverse('night-requests:add', args=[activity.project_id])}?activity={activity.pk}"
    return Check("The case for night work", False, "Make a night-work request.", url)


def _result(job: Job, rests_on: Sequence[Choice]) -> list[Block]:
    likely = vibration.likely(job)
    summary = summary_of(job.result).removesuffix(SOIL_UNKNOWN).strip() if likely else summary_of(job.result)
    said = [summary, likely, wording.respite(job)]
    if job.commitments:
        said.append("These figures allow for the commitments below.")
    elif job.is_over:
        said.append("No option that was tested has been adopted.")
    blocks: list[Block] = [Notice(" ".join(filter(None, said)), _TONES[need_of(job.result).needed])]
    return [*blocks, Paragraph(f"{hidden} See Appendix A.")] if (hidden := hidden_in_words(rests_on)) else blocks


def _no_vibration(job: Job) -> str:
    if any(each.kind == "static-rolling" for each in job.commitments):
        return "The rollers will not vibrate near buildings, and no other machine is listed as a source of vibration."
    return "No machine in this job is listed as a source of vibration."


def _location(activity: Activity) -> str:
    return activity.work_area.name if activity.work_area else activity.project.route_position or activity.project.name


def _own_columns(activity: Activity) -> dict[str, object]:
    shifts, first = activity.shifts(), first_shift(activity)
    return {
        "location": _location(activity),
        "geometry": activity.work_area.geometry if activity.work_area else "",
        "start_date": first,
        "end_date": max(shifts.dates(), default=activity.end_date),
        "hours": activity.shifts_in_words,
        "shift_pattern": shifts_to_json(shifts),
        "council_due": working_days_before(first, ScheduleRules.of(activity.project).notice_working_days),
    }


def _diversions(activity: Activity) -> list[Block]:
    """Diversions are assessed for the night, so they bear only on night work."""
    if not activity.shifts().at_night:
        return []
    return noise_blocks.diversion_blocks(activity.project, activity.start_date, activity.end_date)
