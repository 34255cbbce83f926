"""What a management plan holds, and which of the guide's eleven contents it still lacks."""

import tomllib
from pathlib import Path
from typing import Any

from django.urls import reverse
from django.utils.text import capfirst

from assessments.documents.model import Block, Facts, Heading, Paragraph, Table
from assessments.issuing.choices import Choice, choice_blocks
from assessments.issuing.contacts import contact_blocks, contact_facts, contact_rows, contacts_check
from assessments.issuing.outline import Check, Gathered, Outline, Section
from assessments.methods.counting import counted
from assessments.methods.wording import bullets, day, listed
from assessments.projects.models import Project, Risk
from construction.advice.models import ResponseRules
from construction.complaints.models import Procedure
from construction.methods.responses import Response
from construction.noise import blocks as noise_blocks
from construction.plans.early_barriers import barrier_blocks, barrier_rows
from construction.plans.models import PeerReview, Plan
from construction.plans.programme import Programme
from construction.plans.respite import respite_checks
from construction.predictions import services as predictions
from construction.schedules.models import ScheduleRules
from construction.schedules.parts.method import method_blocks
from construction.vibration import blocks as vibration_blocks

_STANDARD = tomllib.loads(Path(__file__).with_name("standard_wording.toml").read_text(encoding="utf-8"))


class PlanOutline(Outline[Plan]):
    long = True
    sections = (
        Section("introduction", "Introduction"),
        Section("conditions", "Designation and consent conditions"),
        Section("criteria", "Noise and vibration criteria"),
        Section("works", "The works"),
        Section("neighbours", "The most affected neighbours"),
        Section("assessment", "Predicted noise and vibration"),
        Section("mitigation", "Mitigation"),
        Section("barriers", "Building permanent barriers early"),
        Section("schedules", "Schedules and night work"),
        Section("communication", "Neighbours and complaints"),
        Section("monitoring", "Monitoring and reporting"),
        Section("training", "Training"),
        Section("quality", "Inspections, audits and reviews"),
        Section("contacts", "Contacts"),
        Section("rests_on", "What the result rests on", optional=True, appendix=True),
        Section("method", "Method", optional=True, appendix=True),
    )

    def calculate(self, revision: Plan) -> None:
        predictions.refresh(revision.project)

    def inputs(self, revision: Plan) -> dict[str, object]:
        project, whole = revision.project, Programme(revision.project)
        return whole.inputs() | {
            "the contacts": contact_rows(project),
            "the complaint procedure": _complaint_times(project),
            "who gets which response": ResponseRules.of(project).grading,
            "the schedule rules": _schedule_wording(project),
            "the permanent barriers": _barrier_facts(barrier_rows(project, whole.activities)),
        }

    def gather(self, revision: Plan) -> Gathered:
        project, whole = revision.project, Programme(revision.project)
        barriers, summary = barrier_rows(project, whole.activities), whole.summary_blocks()
        details = [*whole.respite.blocks(), *_surveys(project)] if summary else []
        at_night = any(activity.shifts().at_night for activity in whole.activities)
        everywhere = bullets("These apply to all the work:", _site_rules(at_night, project.setting == "urban"))
        mitigation = [whole.respite.undertaking, _STANDARD["mitigation"], everywhere]
        grading = ResponseRules.of(project).grading
        return Gathered(
            parts={
                "opening": whole.headline(),
                "conditions": whole.condition_blocks(),
                "criteria": [*noise_blocks.criteria_blocks(project), *vibration_blocks.criteria_blocks(project)],
                "works": whole.works_blocks(),
                "neighbours": whole.neighbour_blocks(),
                "assessment": [*summary, *details, *noise_blocks.diversion_blocks(project)],
                "mitigation": whole.commitment_blocks(),
                "barriers": barrier_blocks(barriers),
                "communication": [
                    Heading("What each neighbour is offered", 2),
                    Facts([(step.label, grading.rule_for(step)) for step in Response if step]),
                    Heading("Times for handling a complaint", 2),
                    Facts([(step, capfirst(time)) for step, time in _complaint_times(project)]),
                ],
                "contacts": contact_blocks(project),
                "rests_on": choice_blocks(whole.rests_on) if whole.results else [],
                "method": method_blocks(whole.results) if whole.results else [],
            },
            rests_on=whole.rests_on,
            data={"breaks_respite": whole.respite.is_broken, "needs_specialist": whole.needs_specialist},
            facts=[*whole.facts(), *_complaint_times(project), *_barrier_facts(barriers), *contact_facts(project)],
            wording={
                **{name: _STANDARD[name] for name in ("communication", "monitoring", "training", "quality")},
                "title": "Construction noise and vibration management plan",
                "introduction": _STANDARD[project.kind],
                "works": project.description,
                "mitigation": "\n\n".join(filter(None, mitigation)),
                "barriers": "" if barriers else "No permanent noise barrier is proposed.",
                "schedules": _schedule_wording(project),
            },
        )

    def rests_on(self, revision: Plan) -> list[Choice]:
        return Programme(revision.project).rests_on_if_current()

    def title_facts(self, revision: Plan) -> list[tuple[str, str]]:
        review = _accepted_review(revision)
        reviewed = f"{review.reviewer}, {review.organisation}, on {day(review.reviewed_on)}" if review else ""
        return [*Programme(revision.project).title_facts(), ("Peer review", reviewed)]

    def checks(self, revision: Plan) -> list[Check]:
        """First the eleven contents of the construction guide (2019), section 5, in its order."""
        project, parts = revision.project, revision.content.parts
        edit = revision.url_to("edit")

        def written(label: str, name: str) -> Check:
            return Check(label, bool(getattr(revision, name).strip()), "Write this section.", edit)

        def filled(label: str, done: object, advice: str, route: str) -> Check:
            return Check(label, bool(done), advice, reverse(route, args=[project.pk]))

        has_conditions = parts["conditions"] or revision.conditions.strip()
        has_works = parts["works"] and revision.works.strip()
        predicted = parts["opening"]
        return [
            filled("Noise and vibration criteria", parts["criteria"], "Set the criteria.", "predictions:criteria"),
            filled("Designation conditions", has_conditions, "Add them, or say that none apply.", "conditions:list"),
            filled("Most affected neighbours", predicted, "Add receivers, and an activity.", "receivers:list"),
            filled(
                "Works, plant and durations", has_works, "Add the activities, and describe them.", "activities:list"
            ),
            filled("Predicted levels", predicted, "Give each activity its plant.", "activities:list"),
            written("Mitigation", "mitigation"),
            written("Quality programme", "quality"),
            written("Monitoring and reporting", "monitoring"),
            written("Staff training", "training"),
            written("Contact with neighbours, and complaints", "communication"),
            contacts_check(project, "Contact numbers", ["site", "acoustics", "council", "agency"]),
            *respite_checks(revision.content.data.get("breaks_respite"), revision.mitigation, edit),
            *_barrier_check(revision, edit),
            *([_peer_review_check(revision)] if project.risk == Risk.HIGH else []),
        ]


def _site_rules(at_night: bool, urban: bool) -> list[str]:
    alarms = [
        "Every vehicle working at night has a broadband reversing alarm, including subcontractors' and deliveries."
    ]
    return [*(alarms if at_night and urban else []), *_STANDARD["site_rules"]]


def _schedule_wording(project: Project) -> str:
    rules = ScheduleRules.of(project)
    notice = counted(rules.notice_working_days, "working day")
    return "\n\n".join(
        filter(
            None,
            [
                f"An activity needs a schedule to this plan when {rules.trigger_in_words}. It sets out the best "
                f"practicable option, and goes to council at least {notice} before the work, where practicable.",
                rules.agreement,
                "Night work needs a request first, which records why it cannot be done by day, what else was "
                "considered, and whether it needs a schedule.",
            ],
        )
    )


def _complaint_times(project: Project) -> list[tuple[str, str]]:
    procedure = Procedure.of(project.pk)
    return [
        ("Act and call back", f"Within {counted(procedure.respond_hours, 'hour')} of receipt"),
        ("Investigate", f"Within {counted(procedure.investigate_days, 'day')}"),
        ("Follow up", f"Within {counted(procedure.follow_up_days, 'day')}"),
        ("Close", f"Within {counted(procedure.close_days, 'day')}"),
        ("If not satisfied, it goes to", procedure.escalate_to or "The Waka Kotahi contact"),
    ]


def _surveys(project: Project) -> list[Block]:
    rows = [
        [each.label, each.verdict, listed(each.activities), day(each.start_date)]
        for each in predictions.condition_surveys(project)
    ]
    said = "These are predicted to be over Category A for damage. Each is surveyed before the work and again after."
    table = Table(["Building", "For damage", "Activities", "Survey before"], rows)
    return [Heading("Building condition surveys", 2), Paragraph(said), table] if rows else []


def _barrier_facts(rows: list[Any]) -> list[tuple[str, str]]:
    return [
        (f"Barrier: {each}", f"{each.height_m:g} m, {'' if each.built_early else 'not '}built early, {count} behind it")
        for each, count, _ in rows
    ]


def _barrier_check(plan: Plan, edit_url: str) -> list[Check]:
    rows = barrier_rows(plan.project, Programme(plan.project).activities)
    left_late = any(count and not barrier.built_early for barrier, count, _ in rows)
    advice = "A permanent barrier would screen the works. Mark it as built early, or say why it cannot be."
    return (
        [Check("Barriers built early", not left_late or bool(plan.barriers.strip()), advice, edit_url)] if rows else []
    )


def _accepted_review(plan: Plan) -> PeerReview | None:
    review = plan.peer_review()
    passed = (
        review and review.outcome == PeerReview.Finding.ACCEPTED and review.reviewed_fingerprint == plan.substance()
    )
    return review if passed else None


def _peer_review_check(plan: Plan) -> Check:
    review = plan.peer_review()
    if review is None:
        advice = "This is high-risk work. Agency staff record the review."
    elif review.outcome == PeerReview.Finding.CHANGES:
        advice = "The reviewer asked for changes. Record their acceptance once those are made."
    else:
        advice = "The plan has changed since it was reviewed. Record the reviewer's acceptance of this version."
    url = reverse("peer-reviews:list", args=[plan.project_id])
    return Check("An independent peer review", bool(_accepted_review(plan)), advice, url, required=True)
