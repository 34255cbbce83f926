"""What the Tier 3 assessment report holds, after the construction guide (2019), section 3."""

from django.urls import reverse

from assessments.documents.model import Block, Bullets, Heading, Paragraph
from assessments.errors import InputError
from assessments.issuing.choices import Choice, choice_blocks
from assessments.issuing.outline import Check, Gathered, Outline, Section
from assessments.issuing.placeholders import says_nothing
from construction.noise import blocks as noise_blocks
from construction.plans.models import AssessmentReport
from construction.plans.programme import Programme
from construction.plans.respite import respite_checks
from construction.predictions import services as predictions
from construction.schedules.need import need_of, need_under_rules
from construction.schedules.parts import noise, options, vibration
from construction.schedules.parts.job import Job, plant_table
from construction.schedules.parts.method import method_blocks
from construction.schedules.parts.neighbours import response_commitments
from construction.vibration import blocks as vibration_blocks
from construction.vibration.results import SOIL_UNKNOWN

_WORST_SHOWN = 5
_HOW_TO_READ = "The tables below give the worst-affected addresses: LAeq(15 min) in dB, 1 m from the façade."
_INTRODUCTION = (
    "This report assesses noise and vibration from the works. It sets out the criteria that apply, predicts levels at "
    "each receiver, and examines what would reduce them where the criteria are not met. It is a Tier 3 assessment as "
    "described in the State highway construction and maintenance noise and vibration guide (2019)."
)


class ReportOutline(Outline[AssessmentReport]):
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
        Section("rests_on", "What the result rests on", optional=True, appendix=True),
        Section("plant", "Plant", optional=True, appendix=True),
        Section("method", "Method", appendix=True),
    )

    def calculate(self, revision: AssessmentReport) -> None:
        predictions.refresh(revision.project)

    def inputs(self, revision: AssessmentReport) -> dict[str, object]:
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
                    *whole.summary_blocks(),
                    *([Paragraph(_HOW_TO_READ, small=True)] if whole.any_over else []),
                    *(block for job in whole.jobs for block in _noise(job)),
                    *whole.respite.blocks(),
                    *noise_blocks.diversion_blocks(project),
                ],
                "vibration": [block for job in whole.jobs for block in _vibration(job)]
                or [Paragraph("No machine in the programme is listed as a source of vibration.")],
                "mitigation": [block for job in whole.jobs for block in _options(job)]
                or [Paragraph("No activity is predicted to be over a limit, so no option was tested.")],
                "rests_on": choice_blocks(whole.rests_on),
                "plant": [block for job in whole.jobs for block in plant_table(job, job.activity.name)],
                "method": method_blocks(whole.results),
            },
            rests_on=whole.rests_on,
            data={"breaks_respite": whole.respite.is_broken, "needs_specialist": whole.needs_specialist},
            facts=whole.facts(),
            wording={
                "title": "Construction noise and vibration assessment",
                "introduction": _INTRODUCTION,
                "works": project.description,
                "mitigation": whole.respite.undertaking,
                "alternative_criteria": "" if whole.any_over else "None is proposed.",
                "conclusions": _conclusions(whole),
            },
        )

    def rests_on(self, revision: AssessmentReport) -> list[Choice]:
        return Programme(revision.project).rests_on_if_current()

    def title_facts(self, revision: AssessmentReport) -> list[tuple[str, str]]:
        return [("Document", "Tier 3 technical assessment report"), *Programme(revision.project).title_facts()]

    def checks(self, revision: AssessmentReport) -> list[Check]:
        edit = reverse("assessment-reports:edit", args=[revision.project_id, revision.pk])
        return respite_checks(revision.content.data.get("breaks_respite"), revision.mitigation, edit) + [
            Check(label, _is_written(name, getattr(revision, name)), advice, edit, insisted=name == "works")
            for name, label, advice in [
                ("works", "A description of the works", "Write this section."),
                (
                    "alternative_criteria",
                    "Alternative criteria",
                    "Limits are exceeded. Propose others, or say why not.",
                ),
                ("conclusions", "Conclusions", "Write this section."),
            ]
        ]


def _is_written(name: str, text: str) -> bool:
    return not says_nothing(text) if name == "works" else bool(text.strip())


def _noise(job: Job) -> list[Block]:
    """Work that is within its limits is in the summary alone."""
    if need_of(job.result).needed is False:
        return []
    table = (
        noise.levels_table(job, noise.worst_rows(job.result, _WORST_SHOWN), "", note=False) if job.result.over else []
    )
    said = [job.result.sentence, *(each for each in job.result.warnings if "when this work is added" in each)]
    return [Heading(job.activity.name, 2), Paragraph(" ".join(said)), *table]


def _vibration(job: Job) -> list[Block]:
    if not job.result.vibration:
        return []
    said = job.result.vibration["summary"].removesuffix(SOIL_UNKNOWN).strip()
    said = f"{said} {vibration.likely(job)}".strip()
    return [Heading(job.activity.name, 2), Paragraph(said), *vibration.vibration_blocks(job.result, "")]


def _options(job: Job) -> list[Block]:
    if not job.is_over:
        return []
    adopted = [each.wording for each in job.commitments]
    opening: list[Block] = [Paragraph("Adopted, and allowed for in the predictions:"), Bullets(adopted)]
    return [
        Heading(job.activity.name, 2),
        *(opening if adopted else []),
        *(options.options_table(options.not_taken(job), "", "Not yet decided") or options.nothing_more(job)),
        *(
            [Paragraph(" ".join(["For neighbours, as it stands:", *said]))]
            if (said := response_commitments(job))
            else []
        ),
    ]


def _conclusions(whole: Programme) -> str:
    needs = [(result.activity.name, need_under_rules(result).needed) for result in whole.results]
    over, unknown, within = ([name for name, need in needs if need is answer] for answer in (True, None, False))
    said = [
        over
        and f"As planned, a criterion is predicted to be exceeded by: {'; '.join(over)}. The options in this "
        "report should be taken up through a management plan and schedules, and neighbours told in good time.",
        unknown and f"These could not be fully assessed, and should be once more is known: {'; '.join(unknown)}.",
        within and f"No exceedance is predicted for: {'; '.join(within)}.",
    ]
    return "\n\n".join(filter(None, said))  # type: ignore[arg-type]
