"""Levels at the neighbours, and the plan that places them."""

from collections.abc import Sequence
from string import ascii_uppercase

import shapely

from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Block, Cell, Figure, Paragraph, Table
from assessments.maps.fields import shapes
from assessments.methods.counting import counted
from assessments.methods.premises import USES
from assessments.methods.wording import listed
from assessments.receivers.models import Receiver
from assessments.site.backdrop import plan_layers
from assessments.site.credits import credits
from construction.methods.addresses import delivery_order
from construction.noise.inputs import standing_barriers
from construction.noise.maps import places_of
from construction.noise.rows import Row
from construction.predictions.services import Result
from construction.schedules.parts.job import Job

WORST_SHOWN = 6
MOST_IN_APPENDIX = 120
_NEAREST_NAMED = 3
_MOST_CREWS_SHOWN = 5
_SENSITIVE_WITHIN_M = 200
_MOST_SENSITIVE_NAMED = 4
_ORDINARY_USES = ("dwelling", "commercial", "industrial", "other")


def _figure(value: float | None) -> str:
    return "–" if value is None else f"{value:,.0f}"


def worst_rows(result: Result, most: int = WORST_SHOWN) -> list[Row]:
    return [row for row in result.rows(limit=most) if row.level_db is not None]


def levels_table(job: Job, rows: list[Row], caption: str, *, numbered: bool = False, note: bool = True) -> list[Block]:
    if not rows:
        return []
    by_crew = job.levels_by_crew(rows)
    loudest = sorted(by_crew, key=lambda crew: -(crew[1][0] or 0))[:_MOST_CREWS_SHOWN]
    figures: list[tuple[str, list[str]]] = [
        ("Metres away", [_figure(row.distance_m) for row in rows]),
        *((name, [_figure(level) for level in levels]) for name, levels in by_crew if (name, levels) in loudest),
        ("Judged" if by_crew else "LAeq", [_figure(row.level_db) for row in rows]),
        ("Limit", [_figure(row.limit_db) for row in rows]),
    ]
    has_maxima = any((row.lafmax_shown_db or 0) >= (row.level_db or 0) and row.lafmax_limit_db for row in rows)
    if has_maxima:
        figures.append(("LAFmax / limit", [row.lafmax_in_brief.replace(" / ", "/") for row in rows]))
    body: list[list[str | Cell]] = [
        [
            f"{row.label} ({ascii_uppercase[at]})" if numbered else row.label,
            *(values[at] for _, values in figures),
            Cell(row.verdict, "bad") if row.over else row.verdict,
        ]
        for at, row in enumerate(rows)
    ]
    said = "Levels are LAeq(15 min), 1 m from the façade, with the work at its nearest."
    if has_maxima and not all(row.lafmax_complete for row in rows):
        said += " ≥ means at least: some machines have no maximum on record."
    if by_crew:
        said += " The level furthest over its limit is judged."
    widths = [3.6, *(max(1.15, 0.2 * max(map(len, name.split() or [""])) + 0.3) for name, _ in figures), 2.1]
    columns = ["Address", *(name for name, _ in figures), "Result"]
    return [Table(columns, body, caption, range(1, len(figures) + 1), widths, said if note else "")]


def other_addresses(result: Result, shown: Sequence[Row]) -> list[Block]:
    """The rest of those that are over, in three columns."""
    named = {row.receiver_id for row in shown}
    order = result.order(only_over=True)
    rest = [row for row in result.rows_at(order[: MOST_IN_APPENDIX + len(shown)]) if row.receiver_id not in named]
    if not rest:
        return []
    rest.sort(key=lambda row: delivery_order(row.label))
    limits = {row.limit_db for row in rest}
    cells = [[row.label, f"{row.level_db}" if len(limits) == 1 else f"{row.level_db}/{row.limit_db}"] for row in rest]
    length = -(-len(cells) // 3)
    cells += [["", ""]] * (3 * length - len(cells))
    rows = [[text for column in range(3) for text in cells[column * length + at]] for at in range(length)]
    note = f"LAeq, against a limit of {limits.pop()} dB." if len(limits) == 1 else "LAeq/limit."
    if (more := len(order) - len(rest) - sum(row.over for row in shown)) > 0:
        note += f" Another {more:,} are over by less; council can look up any address in Roadnoise."
    return [Table(["Address", "dB"] * 3, rows, numeric=[1, 3, 5], widths=[3.4, 1.2] * 3, note=note)]


def nearest_neighbours(job: Job) -> list[Block]:
    placed = sorted((each for each in job.effects if each.distance_m is not None), key=lambda e: e.distance_m or 0)
    if not placed:
        return []
    near = [each for each in placed if (each.distance_m or 0) <= _SENSITIVE_WITHIN_M]
    special = Receiver.objects.active_in(job.activity.project).exclude(use="dwelling")
    uses = dict(special.values_list("pk", "use"))

    def named(at: int, label: str, metres: float | None) -> str:
        use = USES[uses[at]].label.lower().partition(" (")[0] if at in uses else ""
        is_plain = not use or any(word in label.lower() for word in use.replace(",", "").split() if word != "or")
        return f"{label} ({'' if is_plain else f'{use}, '}{metres:,.0f} m)"

    first = [named(each.receiver_id, each.label, each.distance_m) for each in placed[:_NEAREST_NAMED]]
    said = [f"The nearest {'neighbours are' if first[1:] else 'neighbour is'} {listed(first)}."]
    others = [each for each in near[_NEAREST_NAMED:] if uses.get(each.receiver_id, "dwelling") not in _ORDINARY_USES]
    if others:
        names = [named(each.receiver_id, each.label, each.distance_m) for each in others[:_MOST_SENSITIVE_NAMED]]
        said.append(f"Also near: {listed(names)}.")
    # Who is sensitive, and why, can be personal.
    if sensitive := sum(bool(each.sensitivity) for each in near):
        are = counted(sensitive, "neighbour", "neighbours")
        said.append(
            f"Within {_SENSITIVE_WITHIN_M} m, {are} {'is' if sensitive == 1 else 'are'} particularly sensitive."
        )
    return [Paragraph(" ".join(said))]


def plan_of(results: Sequence[Result], numbered: Sequence[Row] = ()) -> list[Block]:
    """The work and its receivers. Empty if none of the work is mapped."""
    places = [place for result in results for place in places_of(result.work)]
    if not places:
        return []
    rank = {"bad": 2, "good": 1}
    rows = [row for result in results for row in result.rows() if row.x is not None]
    worst = {row.receiver_id: row for row in sorted(rows, key=lambda row: rank.get(row.tone, 0))}
    numbers = {row.receiver_id: letter for letter, row in zip(ascii_uppercase, numbered, strict=False)}

    def receivers(name: str, style: str, *tones: str) -> Layer:
        chosen = [row for row in worst.values() if row.tone in tones]
        points = [shapely.Point(row.x, row.y) for row in chosen]
        return Layer(name, points, style, [numbers.get(row.receiver_id, "") for row in chosen])

    nearest = [shapely.Point(row.x, row.y) for result in results for row in result.rows(limit=10) if row.x is not None]
    project = results[0].results.project
    barriers = [screen.shape for result in results for screen in result.work.barriers]
    if any(result.work.use_site_screening for result in results):
        barriers += list(shapes(standing_barriers(project)))
    layers = [
        *plan_layers(project),
        Layer("Work", places, "work"),
        Layer("Barrier", barriers, "barrier"),
        receivers("Over the limit", "bad", "bad"),
        receivers("Within the limit", "good", "good"),
        receivers("Not in use or not assessed", "receiver", "", "warn"),
    ]
    png = location_plan(layers, shapely.GeometryCollection([*places, *nearest]).envelope.buffer(60))
    caption = ["Location plan", *(["Letters are those in Table 1"] if numbers else []), *credits(project)]
    return [Figure(png, "Plan of the work and the receivers round it", ". ".join(caption) + ".")]
