"""What the Tier 3 assessment report holds, after the construction guide (2019), section 3."""

from typing import Any

from django.urls import reverse

from assessments.documents.model import Block, Bullets, Heading, Paragraph
from assessments.errors import InputError
from assessments.issuing.outline import Check, Gathered, Outline, Section, without_first_heading
from assessments.methods.wording import listed
from construction.advice import services as advice
from construction.advice.blocks import advice_blocks, good_practice
from construction.noise import blocks as noise_blocks
from construction.plans.models import AssessmentReport
from construction.plans.programme import Programme
from construction.predictions import services as predictions
from construction.predictions.services import Result
from construction.schedules.need import need_of
from construction.vibration import blocks as vibration_blocks

_WORST_SEARCHED = 2
_INTRODUCTION = (
    "This report assesses noise and vibration from the works. It sets out the criteria that apply, predicts levels at "
    "each receiver, and examines what would reduce them where the criteria are not met. It is a Tier 3 assessment as "
    "described in the State highway construction and maintenance noise and vibration guide (2019)."
)


class ReportOutline(Outline):
    long = True
    sections = (
        Section("introduction", "Introduction"),
        Section("works", "The works"),
        Section("neighbours", "Neighbours"),
        Section("criteria", "Criteria"),
        Section("noise", "Predicted noise"),
        Section("vibration", "Predicted vibration"),
        Section("mitigation", "Mitigation options"),
        Section("alternative_criteria", "Alternative criteria"),
        Section("conclusions", "Conclusions"),
        Section("method", "How noise was predicted"),
    )

    def calculate(self, revision: AssessmentReport) -> None:
        predictions.refresh(revision.project)

    def inputs(self, revision: AssessmentReport) -> dict[str, Any]:
        return Programme(revision.project).inputs()

    def gather(self, revision: AssessmentReport) -> Gathered:
        project, whole = revision.project, Programme(revision.project)
        if not whole.results:
            raise InputError({"": "There is nothing to report yet. Add receivers, and an activity with its plant."})
        return Gathered(
            parts={
                "opening": whole.headline(),
                "works": whole.works_blocks(),
                "neighbours": whole.neighbour_blocks(),
                "criteria": [
                    *whole.condition_blocks(),
                    *noise_blocks.criteria_blocks(project),
                    *vibration_blocks.criteria_blocks(project),
                ],
                "noise": [
                    *noise_blocks.prediction_blocks(whole.results),
                    *whole.programme_blocks(),
                    *noise_blocks.diversion_blocks(project),
                ],
                "vibration": whole.vibration_blocks(),
                "mitigation": [
                    *_options(whole),
                    Heading("Good practice for this plant", 2),
                    Bullets(good_practice(whole.activities)),
                ],
                "conclusions": whole.summary_blocks(),
                "method": without_first_heading(noise_blocks.method_blocks()),
            },
            facts=whole.facts(),
            wording={
                "title": "Construction noise and vibration assessment",
                "introduction": _INTRODUCTION,
                "works": project.description,
                "alternative_criteria": "" if whole.any_over else "None is proposed.",
                "conclusions": _conclusions(whole),
            },
        )

    def title_facts(self, revision: AssessmentReport) -> list[tuple[str, str]]:
        return [("Document", "Tier 3 technical assessment report"), *Programme(revision.project).title_facts()]

    def checks(self, revision: AssessmentReport) -> list[Check]:
        edit = reverse("assessment-reports:edit", args=[revision.project_id, revision.pk])
        return [
            Check(label, bool(getattr(revision, name).strip()), advice, edit)
            for name, label, advice in [
                ("works", "Description of the works", "Write this section."),
                (
                    "alternative_criteria",
                    "Alternative criteria",
                    "Limits are exceeded. Propose others, or say why not.",
                ),
                ("conclusions", "Conclusions", "Write this section."),
            ]
        ]


def _options(whole: Programme) -> list[Block]:
    """A search for fixes takes seconds, so only the worst activities get one here. Those already searched are added."""
    over = sorted((result for result in whole.results if need_of(result).needed), key=_seriousness, reverse=True)
    activities = [result.activity for result in over]
    searched = [each for rank, each in enumerate(activities) if rank < _WORST_SEARCHED or advice.current_run(each)]
    others = [each.name for each in activities if each not in searched]
    note = [Paragraph(f"Options have not yet been tested for: {listed(others)}.")] if others else []
    return [*advice_blocks(searched), *note]


def _seriousness(result: Result) -> tuple[int, int]:
    excess_db = (result.summary["worst_db"] or 0) - (result.summary["worst_limit_db"] or 0)
    return bool((result.vibration or {}).get("over_b")), excess_db


def _conclusions(whole: Programme) -> str:
    needs = [(result.activity.name, need_of(result).needed) for result in whole.results]
    over, unknown, within = ([name for name, need in needs if need is answer] for answer in (True, None, False))
    said = [
        over
        and f"As planned, a criterion is predicted to be exceeded by: {listed(over)}. The options in this "
        "report should be taken up through a management plan and schedules, and neighbours told in good time.",
        unknown and f"These could not be fully assessed, and should be once more is known: {listed(unknown)}.",
        within and f"No exceedance is predicted for: {listed(within)}.",
    ]
    return "\n\n".join(filter(None, said))  # type: ignore[arg-type]
