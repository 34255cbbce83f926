"""A job's vibration, in brief."""

from assessments.documents.model import Block, Cell, Paragraph, Table
from assessments.methods.counting import counted
from assessments.methods.wording import listed, some_of
from construction.methods.vibration.criteria import CATEGORY_NAMES, OVER_A, OVER_B
from construction.methods.vibration.findings import Findings
from construction.methods.vibration.likely import likely_setbacks
from construction.neighbours.effects import grading_for
from construction.predictions.services import Result
from construction.schedules.parts.job import Job
from construction.vibration import selectors
from construction.vibration.results import VibrationResult

WORST_SHOWN = 3
_MOST_NAMED = 8
_MOST_SETBACKS = 3
_FAR_M = 100_000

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
    charges = [machine.charge_sentence for machine in findings.machines]
    said = [*_damage(findings), *_setbacks(outcome), *charges, *together]
    if flagged := list(dict.fromkeys(flag.label for flag in findings.flags)):
        said.append(f"A specialist must assess these individually: {some_of(flagged, _MOST_NAMED)}.")
    return [*blocks, Paragraph(" ".join(filter(None, said)))] if any(said) else blocks


def likely_counts(job: Job) -> str:
    """Empty unless neighbours' responses follow lower figures than the guide's."""
    shaking = job.result.shaking
    return shaking.likely_counts if shaking and grading_for(job.activity).by_likely_vibration else ""


def likely(job: Job) -> str:
    if not (counts := likely_counts(job)):
        return ""
    return f"That is cautious, as the soil is untested. Offers to neighbours follow the likely result: {counts}."


def _setbacks(outcome: VibrationResult) -> list[str]:
    """Untested soil gives a kilometre for a small breaker, so the likely distance leads where the two differ."""
    reaches = {
        machine.name: (usual.category_a_m or _FAR_M, machine)
        for machine, usual in zip(outcome.findings.machines, likely_setbacks(outcome.assessed), strict=True)
        if machine.setbacks and usual
    }
    said = []
    for metres, machine in sorted(reaches.values(), key=lambda each: -each[0])[:_MOST_SETBACKS]:
        cautious = machine.setback_texts[0].lower()
        if machine.setbacks and metres < (machine.setbacks.category_a_m or _FAR_M):
            said.append(f"likely to be {metres:,} m for {machine.name} ({cautious} on the guide's cautious figures)")
        else:
            said.append(f"{cautious} for {machine.name}")
    return [f"The distance needed to meet Category A is {listed(said)}."] if said else []


def _damage(findings: Findings) -> list[str]:
    said = [
        f"{CATEGORY_NAMES[category]} for damage: {some_of(labels, _MOST_NAMED)}."
        for category in (OVER_B, OVER_A)
        if (labels := [each.label for each in findings.survey if max(each.category, OVER_A) == category])
    ]
    return said if said or not findings.complete else ["No building is over Category A for damage."]


def cautions(result: Result) -> list[str]:
    outcome = result.shaking
    if not outcome:
        return []
    # Its last sentence is advice to the contractor.
    together = outcome.findings.together.partition(" Near buildings")[0]
    return [each for each in (together, *outcome.findings.warnings) if each]
