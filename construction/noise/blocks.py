"""Predictions as parts of a schedule or report. Headings start at level 2."""

from typing import Any

from assessments.documents.model import Block, Bullets, Heading, Paragraph, Table
from assessments.methods.wording import days, listed
from assessments.projects.models import Project
from construction.methods.addresses import delivery_order
from construction.noise import tables
from construction.noise.criteria import agreed_limits, criteria_of
from construction.noise.diversions import Effect
from construction.noise.models import AgreedLimit, Diversion
from construction.noise.wording import respite_rule


def criteria_blocks(project: Project) -> list[Block]:
    criteria = criteria_of(project)
    headings = ["Days", "Hours", *(column.capitalize() for column in tables.limit_columns(criteria))]
    note = "LAeq(15 min) / LAFmax in dB, by how long the works affect the receiver. After the construction guide's "
    note += "table 1, from NZS 6803:1999. An asterisk marks a limit agreed for this project."
    blocks: list[Block] = [Heading("Noise limits", level=2)]
    for use, caption in AgreedLimit.USES.items():
        limits = tables.limit_rows(criteria, use)  # type: ignore[arg-type]
        rows = [[row.days, row.hours + " *" * row.agreed, *row.limits] for row in limits]
        widths = [2.2, 1.3, *[1.3] * (len(headings) - 2)]
        blocks.append(Table(headings, rows, caption=caption, widths=widths, note=note * (use == "commercial")))
    agreed = agreed_limits_in_words(project)
    return blocks + [Bullets(agreed)] * bool(agreed) + [Paragraph(respite_rule(criteria.respite))]


def agreed_limits_in_words(project: Project) -> list[str]:
    """Each with the receivers that it covers."""
    said = []
    for limit in agreed_limits(project).prefetch_related("receivers"):
        named = sorted((receiver.label for receiver in limit.receivers.all()), key=delivery_order)
        covers = f"only at {listed(named)}" if named else f"to: {limit.get_use_display()}"
        said.append(f"{limit}: {limit.in_words}. {limit.reason} It applies {covers}.")
    return said


def diversion_blocks(project: Project, first: Any = None, last: Any = None) -> list[Block]:
    """Every diversion, or those in use between two dates."""
    found = Diversion.objects.active().filter(project=project)
    blocks: list[Block] = []
    for diversion in found.filter(start_date__lte=last, end_date__gte=first) if first and last else found:
        effect = Effect(diversion)
        blocks += [
            Heading(f"Traffic diversion: {diversion.name}", level=2),
            Paragraph(
                f"{days(diversion.start_date, diversion.end_date)}: {diversion.diverted_per_hour:g} vehicles an "
                f"hour join the usual {diversion.usual_per_hour:g}. {effect.sentence} By CRTN, the level there goes "
                f"from {effect.before_db:.1f} to {effect.during_db:.1f} dB L10(1h) at a façade."
            ),
            *(Paragraph(warning, small=True) for warning in effect.warnings),
        ]
    return blocks
