"""Predictions as parts of a schedule or report. Headings start at level 2."""

import math
from collections.abc import Sequence
from typing import Any

from django.utils.formats import date_format

from assessments.documents.model import Block, Bullets, Cell, Heading, Notice, Paragraph, Table
from assessments.methods.counting import counted
from assessments.methods.wording import days, listed
from assessments.projects.models import Project
from construction.methods.addresses import delivery_order
from construction.noise import tables
from construction.noise.criteria import agreed_limits, criteria_of
from construction.noise.diversions import Effect
from construction.noise.exposure import ExposureTable
from construction.noise.models import AgreedLimit, Diversion
from construction.noise.results import NoiseResult, NoiseResults
from construction.noise.rows import Row, setback_in_words
from construction.noise.wording import METHOD, respite_rule, respite_verdict

MOST_ROWS = 200


def _text(value: Any) -> str:
    return "–" if value is None else f"{value:,.0f}"


def _shown(result: NoiseResult, nearest: int) -> list[Row]:
    """Everyone who is over, up to a point, and at least `nearest` rows."""
    return result.rows(limit=max(nearest, min(result.over, MOST_ROWS)))


def _receiver_table(result: NoiseResult, nearest: int) -> Table:
    rows, screened = _shown(result, nearest), result.summary["screened"]
    columns: dict[str, list[Any]] = {
        "No.": [str(number) for number in range(1, len(rows) + 1)],
        "Receiver": [row.label for row in rows],
        "Distance (m)": [_text(row.distance_m) for row in rows],
        **({"Unscreened (dB)": [_text(row.unscreened_db) for row in rows]} if screened else {}),
        "LAeq (dB)": [_text(row.level_db) for row in rows],
        "Limit (dB)": [_text(row.limit_db) for row in rows],
        "Result": [Cell(row.verdict, tone="bad") if row.over else row.verdict for row in rows],
    }
    if any(row.lafmax_shown_db for row in rows):
        columns["LAFmax / limit (dB)"] = [row.lafmax_in_brief for row in rows]
    note = "LAeq is the average over the loudest 15 minutes, 1 m from the façade, against the strictest limit among "
    note += "the periods worked while the building is in use."
    if any(row.lafmax_shown_db and not row.lafmax_complete for row in rows):
        note += " LAFmax is the loudest moment; ≥ means at least, as some machines have no maximum on record."
    if (unlisted := result.over - len(rows)) > 0:
        note += f" {counted(unlisted, 'more receiver is', 'more receivers are')} over by less."
    widths = {"No.": 0.6, "Receiver": 3.2, "Unscreened (dB)": 1.45, "Result": 1.6, "LAFmax / limit (dB)": 1.9}
    return Table(
        list(columns),
        [list(row) for row in zip(*columns.values(), strict=True)],
        caption="Predicted noise, worst first",
        numeric=list(range(2, 5 + screened)),
        widths=[widths.get(heading, 1.1) for heading in columns],
        note=note,
    )


def _plant_table(result: NoiseResult) -> Table:
    rows = [[p.name, f"{p.lp10_db:g}", tables.how_it_works(p), p.source or "As stated"] for p in result.work.plant]
    headings = ["Machine", "At 10 m (dB)", "Taken as", "Source of the level"]
    return Table(
        headings,
        rows,
        caption="Plant" if result.work.crews else "Plant, all working at once",
        numeric=[1],
        widths=[3, 1.2, 3, 3],
    )


def _setback_paragraph(result: NoiseResult) -> list[Block]:
    if not result.summary["dominant"]:
        return []
    # Limits that differ only in LAFmax are given once, with the greater distance.
    in_order = sorted(tables.setbacks(result), key=lambda each: (each["limit_db"], each["setback_m"] or math.inf))
    by_limit = {each["limit_db"]: each["setback_m"] for each in in_order}
    distances = [f"{setback_in_words(away)} for {limit} dB" for limit, away in by_limit.items()]
    return [
        Paragraph(
            f"“{result.summary['dominant']}” is the loudest machine at the worst-affected receiver. With no barriers "
            f"or buildings between, the distance needed to meet the limit is {listed(distances)}."
        )
    ]


def prediction_blocks(results: Sequence[NoiseResult], nearest: int = 20) -> list[Block]:
    blocks: list[Block] = []
    for result in results:
        blocks += [Heading(f"Noise: {result.activity.name}", level=2)]
        blocks.append(Notice(result.sentence, tone=result.tone))  # type: ignore[arg-type]
        if result.work.plant:
            blocks += [*_setback_paragraph(result), _plant_table(result), _receiver_table(result, nearest)]
        if result.warnings:
            blocks.append(Bullets(result.warnings))
    return blocks


def criteria_blocks(project: Project) -> list[Block]:
    criteria = criteria_of(project)
    headings = ["Days", "Hours", *(column.capitalize() for column in tables.limit_columns(criteria))]
    note = "LAeq(15 min) / LAFmax in dB, by how long the works affect the receiver. After the construction guide's "
    note += "table 1, from NZS 6803. An asterisk marks a limit agreed for this project."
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


def programme_blocks(results: NoiseResults | None, most: int = 30) -> list[Block]:
    if results is None:
        return []
    summary, table = results.run.summary, ExposureTable(results)
    blocks: list[Block] = [Heading("The programme as a whole", level=2)]
    blocks.append(Paragraph(f"{summary['sentence']} {respite_verdict(summary, results.site.criteria.respite)}"))
    rows = [
        [
            row.label,
            *map(_text, (row.day_db, row.night_db, row.days_over, row.nights_over, row.longest_run)),
            date_format(row.respite_breached_on, "j M Y") if row.respite_breached_on else "–",
        ]
        for row in table.rows_at(table.order(only_over=True)[:most])
    ]
    headings = ["Receiver", "Loudest day (dB)", "Loudest night (dB)", "Days over", "Nights over", "Nights in a row"]
    worst = Table(
        [*headings, "Respite broken"],
        rows,
        caption="The worst-affected receivers, with activities that overlap added together",
        numeric=[1, 2, 3, 4, 5],
        widths=[3, 1.2, 1.3, 1, 1, 1.1, 1.6],
    )
    return blocks + [worst] * bool(rows)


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


def method_blocks() -> list[Block]:
    return [Heading("How noise was predicted", level=2), Bullets(list(METHOD))]
