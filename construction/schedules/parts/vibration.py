"""A job's vibration, in brief."""

from assessments.documents.model import Block, Cell, Paragraph, Table
from assessments.methods.counting import counted
from assessments.methods.wording import listed, some_of
from construction.methods.vibration.criteria import OVER_A
from construction.methods.vibration.findings import Findings
from construction.predictions.services import Result
from construction.schedules.parts.job import Job
from construction.vibration import selectors

WORST_SHOWN = 3
_MOST_NAMED = 8
_MOST_SETBACKS = 3

METHOD = (
    "Vibration is predicted for each machine alone, from its nearest point, by the guide's methods A to D. It is "
    "carried to each building's foundation and worst floor at the top of the guide's ranges."
)


def vibration_blocks(
    result: Result, caption: str = "Predicted vibration at the most affected buildings"
) -> list[Block]:
    """Empty if nothing in the job shakes the ground. The verdict itself is left to the caller."""
    if not (outcome := result.shaking):
        return []
    findings, labels = outcome.findings, selectors.labels_of(result.activity.project_id)
    blocks: list[Block] = []
    if rows := [row for row in outcome.rows(labels, 0, WORST_SHOWN) if row.category >= OVER_A]:
        body: list[list[str | Cell]] = [
            [row.label, row.machine, row.check_title, row.level_text, row.limits_text, Cell(row.verdict, row.tone)]
            for row in rows
        ]
        more = (
            f"{counted(findings.over - len(rows), 'more is', 'more are')} over Category A or B."
            if findings.over > len(rows)
            else ""
        )
        columns = ["Building", "Machine", "Check", "Level (ppv)", "Limits A / B", "Result"]
        blocks.append(Table(columns, body, caption, [3, 4], [2.8, 3, 2.4, 1.8, 2.1, 2.8], more))
    together = [
        f"With {each.activity}, which runs at the same time, it could reach {each.sum_text} on open ground at "
        f"{labels[each.receiver]}."
        for each in selectors.at_the_same_time(outcome, result.results.vibration)
    ]
    said = [*_setbacks(findings), *(machine.charge_sentence for machine in findings.machines), *together]
    if findings.survey:
        said.append(f"Over Category A for damage: {some_of([each.label for each in findings.survey], _MOST_NAMED)}.")
    elif findings.complete:
        said.append("No building is over Category A for damage.")
    if flagged := list(dict.fromkeys(flag.label for flag in findings.flags)):
        said.append(f"A specialist must assess these individually: {some_of(flagged, _MOST_NAMED)}.")
    return [*blocks, Paragraph(" ".join(filter(None, said)))] if any(said) else blocks


def likely(job: Job) -> str:
    """Empty unless neighbours' responses follow lower figures than the guide's."""
    found = job.result.vibration or {"over": 0, "over_b": 0}
    over, over_b = (sum(each.vibration_category > below for each in job.effects) for below in (0, 1))
    if (over, over_b) == (found["over"], found["over_b"]):
        return ""
    return (
        f"That count is cautious, as the soil is untested: {over:,} over Category A and {over_b:,} over B is more "
        "likely, and what neighbours are offered follows that."
    )


def _setbacks(findings: Findings) -> list[str]:
    known = {each.name: each for each in findings.machines if each.setbacks}
    furthest = sorted(known.values(), key=lambda each: -((each.setbacks and each.setbacks.category_a_m) or 1e9))
    said = [f"{each.setback_texts[0].lower()} for {each.name}" for each in furthest[:_MOST_SETBACKS]]
    return [f"The distance needed to meet Category A is {listed(said)}."] if said else []


def cautions(result: Result) -> list[str]:
    outcome = result.shaking
    if not outcome:
        return []
    # Its last sentence is advice to the contractor.
    together = outcome.findings.together.partition(" Near buildings")[0]
    return [each for each in (together, *outcome.findings.warnings) if each]
