"""Predictions as parts of a schedule or report. Headings start at level 2."""

from datetime import date

from assessments.documents.model import Block, Bullets, Heading, Paragraph
from assessments.methods.wording import days
from assessments.projects.models import Project
from construction.methods.addresses import by_street
from construction.noise.criteria import agreed_limits, criteria_of
from construction.noise.diversions import Effect
from construction.noise.limit_tables import limit_tables
from construction.noise.models import Diversion
from construction.noise.wording import respite_rule


def criteria_blocks(project: Project) -> list[Block]:
    criteria = criteria_of(project)
    blocks: list[Block] = [Heading("Noise limits", level=2), *limit_tables(criteria)]
    if agreed := agreed_limits_in_words(project):
        blocks.append(Bullets(agreed))
    return [*blocks, Paragraph(respite_rule(criteria.respite))]


def agreed_limits_in_words(project: Project) -> list[str]:
    """Each with the receivers that it covers."""
    said = []
    for limit in agreed_limits(project).prefetch_related("receivers"):
        named = by_street(receiver.label for receiver in limit.receivers.all())
        covers = f"only at {'; '.join(named)}" if named else f"to: {limit.get_use_display()}"
        said.append(f"{limit}: {limit.in_words}. {limit.reason} It applies {covers}.")
    return said


def diversion_blocks(project: Project, first: date | None = None, last: date | None = None) -> list[Block]:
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
