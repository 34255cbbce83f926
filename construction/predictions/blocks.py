"""Predictions as parts of a schedule or report. Headings start at level 2."""

import math
from collections.abc import Sequence
from typing import Any

import shapely
from django.utils.formats import date_format

from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Block, Bullets, Cell, Figure, Heading, Notice, Paragraph, Table
from assessments.maps.fields import shapes
from assessments.projects.models import Project
from assessments.site.backdrop import plan_layers
from construction.methods.addresses import delivery_order
from construction.methods.prediction.contours import FARTHEST_M
from construction.methods.wording import counted, days, listed
from construction.predictions import services, tables
from construction.predictions.criteria import agreed_limits, criteria_of
from construction.predictions.diversions import Effect
from construction.predictions.exposure import ExposureTable
from construction.predictions.maps import places_of
from construction.predictions.models import AgreedLimit, Diversion
from construction.predictions.results import Result
from construction.predictions.rows import Row
from construction.predictions.wording import METHOD, respite_rule, respite_verdict

MOST_ROWS = 200
_NUMBERED_ON_PLAN = 20


def _text(value: Any) -> str:
    return "–" if value is None else f"{value:,.0f}"


def _shown(result: Result, nearest: int) -> list[Row]:
    """Everyone who is over, up to a point, and at least `nearest` rows."""
    return result.rows(limit=max(nearest, min(result.over, MOST_ROWS)))


def _receiver_table(result: Result, nearest: int) -> Table:
    rows, screened = _shown(result, nearest), result.summary["screened"]
    columns: dict[str, list[Any]] = {
        "No.": [str(number) for number in range(1, len(rows) + 1)],
        "Neighbour": [row.label for row in rows],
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
        note += f" {counted(unlisted, 'more neighbour is', 'more neighbours are')} over by less."
    widths = {"No.": 0.6, "Neighbour": 3.2, "Unscreened (dB)": 1.45, "Result": 1.6, "LAFmax / limit (dB)": 1.9}
    return Table(
        list(columns),
        [list(row) for row in zip(*columns.values(), strict=True)],
        caption="Predicted noise, worst first",
        numeric=list(range(2, 5 + screened)),
        widths=[widths.get(heading, 1.1) for heading in columns],
        note=note,
    )


def _plant_table(result: Result) -> Table:
    rows = [[p.name, f"{p.lp10_db:g}", tables.how_it_works(p), p.source or "As stated"] for p in result.work.plant]
    headings = ["Machine", "At 10 m (dB)", "Taken as", "Source of the level"]
    return Table(headings, rows, caption="Plant, all working at once", numeric=[1], widths=[3, 1.2, 3, 3])


def _setback_paragraph(result: Result) -> list[Block]:
    if not result.summary["dominant"]:
        return []
    # Limits that differ only in LAFmax are given once, with the greater distance.
    in_order = sorted(tables.setbacks(result), key=lambda each: (each["limit_db"], each["setback_m"] or math.inf))
    by_limit = {each["limit_db"]: each["setback_m"] for each in in_order}
    distances = [f"{f'{away:,} m' if away else 'over 20 km'} for {limit} dB" for limit, away in by_limit.items()]
    return [
        Paragraph(
            f"“{result.summary['dominant']}” is the loudest machine at the worst-affected neighbour. With no barriers "
            f"or buildings between, the distance needed to meet the limit is {listed(distances)}."
        )
    ]


def prediction_blocks(results: Sequence[Result], nearest: int = 20) -> list[Block]:
    blocks: list[Block] = []
    for result in results:
        blocks += [Heading(f"Noise: {result.activity.name}", level=2)]
        if result.stale:
            blocks.append(Notice(result.stale_reason, tone="warn", title="Out of date"))
        blocks.append(Notice(result.sentence, tone=result.tone))  # type: ignore[arg-type]
        if result.work.plant:
            blocks += [*_setback_paragraph(result), _plant_table(result), _receiver_table(result, nearest)]
        if result.warnings:
            blocks.append(Bullets(result.warnings))
    return blocks


def location_figure(results: Sequence[Result], contours: bool = False) -> Figure | None:
    """The work and its neighbours. For one activity, the worst are numbered as in its table."""
    places = [place for result in results for place in places_of(result.work)]
    if not places:
        return None
    rows = [row for result in results for row in result.rows() if row.x is not None]
    numbers = {}
    if len(results) == 1:
        numbers = {row.receiver_id: str(n) for n, row in enumerate(results[0].rows(limit=_NUMBERED_ON_PLAN), 1)}
    rank = {"bad": 0, "good": 1}
    worst = {row.receiver_id: row for row in sorted(rows, key=lambda row: -rank.get(row.tone, 2))}

    def receivers(name: str, style: str, *tones: str) -> Layer:
        chosen = [row for row in worst.values() if row.tone in tones]
        points = [shapely.Point(row.x, row.y) for row in chosen]
        return Layer(name, points, style, [numbers.get(row.receiver_id, "") for row in chosen])

    nearest = [shapely.Point(row.x, row.y) for result in results for row in result.rows(limit=10) if row.x is not None]
    frame = shapely.GeometryCollection([*places, *nearest]).envelope.buffer(60)
    layers = [
        *plan_layers(results[0].results.project),
        Layer("Work", places, "work"),
        Layer("Barrier", _barriers(results), "barrier"),
        receivers("Over the limit", "bad", "bad"),
        receivers("Within the limit", "good", "good"),
        receivers("Not in use or not assessed", "receiver", "", "warn"),
        *(_contour_layer(result, frame) for result in results[: 1 if contours else 0]),
    ]
    caption = "Location plan" + (". Numbers are those in the table of predicted noise." if numbers else "")
    return Figure(location_plan(layers, frame), alt="Plan of the work and the neighbours round it", caption=caption)


def _barriers(results: Sequence[Result]) -> list[Any]:
    own = [screen.shape for result in results for screen in result.work.barriers]
    counted_on_site = any(result.work.use_site_screening for result in results)
    return own + list(shapes(results[0].results.now.standing_barriers) if counted_on_site else [])


def _contour_layer(result: Result, frame: Any) -> Layer:
    """Each level's outer lines, labelled where it is in view. The shadows of single buildings are left out."""
    bands, labelled, lines = result.contours(), {}, []
    # Bands stop at the edge of the map, which is not a contour.
    mapped = shapely.union_all(shapely.buffer(places_of(result.work), FARTHEST_M - 5, quad_segs=16))
    for position, band in enumerate(bands):
        louder = shapely.union_all([each.shape.buffer(0.1) for each in bands[position:]])
        line = shapely.union_all(shapely.get_exterior_ring(shapely.get_parts(louder))).intersection(mapped)
        lines.append(line)
        if not (in_view := line.intersection(frame)).is_empty:
            labelled[f"{band.low:g} dB"] = max(shapely.get_parts(in_view), key=lambda part: part.length)
    return Layer("Noise contour", [*labelled.values(), *lines], "contour", list(labelled))


def criteria_blocks(project: Project) -> list[Block]:
    criteria = criteria_of(project)
    headings = ["Days", "Hours", *(column.capitalize() for column in tables.limit_columns(criteria))]
    note = "LAeq(15 min) / LAFmax in dB, by how long the works affect the neighbour. After the construction guide's "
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
    """Each with the neighbours that it covers."""
    said = []
    for limit in agreed_limits(project).prefetch_related("receivers"):
        named = sorted((receiver.label for receiver in limit.receivers.all()), key=delivery_order)
        covers = f"only at {listed(named)}" if named else f"to: {limit.get_use_display()}"
        said.append(f"{limit}: {limit.in_words}. {limit.reason} It applies {covers}.")
    return said


def programme_blocks(project: Project, most: int = 30) -> list[Block]:
    if not (results := services.results_of(project)):
        return []
    summary, table = results.run.summary, ExposureTable(results)
    blocks: list[Block] = [Heading("The programme as a whole", level=2)]
    if results.stale_reason:
        blocks.append(Notice(results.stale_reason, tone="warn", title="Out of date"))
    blocks.append(Paragraph(f"{summary['sentence']} {respite_verdict(summary, results.site.criteria.respite)}"))
    rows = [
        [
            row.label,
            *map(_text, (row.day_db, row.night_db, row.days_over, row.nights_over, row.longest_run)),
            date_format(row.respite_breached_on, "j M Y") if row.respite_breached_on else "–",
        ]
        for row in table.rows_at(table.order(only_over=True)[:most])
    ]
    headings = ["Neighbour", "Loudest day (dB)", "Loudest night (dB)", "Days over", "Nights over", "Nights in a row"]
    worst = Table(
        [*headings, "Respite broken"],
        rows,
        caption="The worst-affected neighbours, with activities that overlap added together",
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
