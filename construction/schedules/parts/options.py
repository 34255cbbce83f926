"""Why the work is out of hours, and the options that were not taken."""

from assessments.documents.model import Block, Cell, Facts, Paragraph, Table
from construction.activities.models import Activity
from construction.advice import commitments
from construction.neighbours.models import out_of_hours
from construction.schedules.models import NightRequest
from construction.schedules.parts.job import Job


def night_case(activity: Activity) -> list[tuple[str, str]]:
    """Stored fingerprints include this, so rewording it would put schedules out of date."""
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


def night_case_blocks(activity: Activity) -> list[Block]:
    why = "Why at night" if activity.shifts().at_night else "Why on these days"
    labels = {"Reason": why, "Options considered": "Alternatives", "Why they are not feasible": "Ruled out because"}
    said = [(labels.get(label, label), text.strip()) for label, text in night_case(activity) if text.strip()]
    return [Facts(said)] if said else []


def not_taken(job: Job) -> list[tuple[str, str, str]]:
    """Each option's wording, what it would do, and why it was ruled out."""
    offers = commitments.offers(job.activity) if job.is_over else []
    found = [(each.wording, each.effect, each.reason) for each in offers if not each.adopted]
    offered = {each.wording for each in offers}
    earlier = commitments.reasons(job.activity)
    return found + [(wording, "", reason) for wording, reason in earlier.items() if wording not in offered]


def options_table(
    options: list[tuple[str, str, str]], caption: str = "Options tested and not taken", undecided: str = ""
) -> list[Block]:
    """`undecided` is said of one with no reason, where it may yet be taken."""
    if not options:
        return []
    blank = undecided or Cell("No reason is recorded.", "warn")
    rows: list[list[str | Cell]] = [[wording, effect or "–", reason or blank] for wording, effect, reason in options]
    if undecided and not any(reason for _, _, reason in options):
        return [Table(["Option", "What it would do"], [row[:2] for row in rows], caption, widths=[3, 2])]
    return [Table(["Option", "What it would do", "Why it was ruled out"], rows, caption, widths=[4, 4, 3.4])]


def nothing_more(job: Job) -> list[Block]:
    said = "No further change to the hours, plant or screening that was tested would help those over a limit."
    return [Paragraph(said)] if job.is_over else []
