"""A reseal check's chart, map, report and workbook."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import shapely

from assessments.documents import figures, location_plan
from assessments.documents.model import Block, Bullets, Cell, Figure, Heading, Notice, Paragraph, Table
from assessments.documents.spreadsheets import Sheet
from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.methods.decibels import whole_db
from assessments.runs.models import Run
from assessments.site.backdrop import backdrop_layers, plan_layers
from assessments.site.credits import credited
from surfaces.methods.candidates import Row
from surfaces.methods.reseal.impact import NOTICED_DB, VERDICTS
from surfaces.methods.wording import signed
from surfaces.reseals import results
from surfaces.reseals.models import ResealCheck

if TYPE_CHECKING:
    from matplotlib import figure as drawing

MOST_REPORTED = 100
_LINES = {
    "quieter": Style("#1b6ca8", weight=5),
    "same": Style("#66757d", weight=4),
    "similar": Style("#37474f", weight=4),
    "unknown": Style("#b26a00", weight=5, dashed=True),
    "noisier": Style("#b42318", weight=9),
}
_PPFS = {
    "PPF, little change": (Style("#66757d", radius=3.5), "receiver"),
    "PPF, quieter": (Style("#1a7f45", marker="square", radius=5), "good"),
    "PPF, louder": (Style("#b42318", marker="triangle", radius=6.5), "bad"),
}
_COLUMNS = {
    "rank": "Rank",
    "row": "Row in the file",
    "road": "Road",
    "lane": "Lane",
    "start_m": "Start (m)",
    "end_m": "End (m)",
    "date": "Date",
    "before": "Existing surface",
    "after": "Proposed surface",
    "change_db": "Change at the road (dB)",
    "ppfs": "PPFs affected",
    "most_db": "Largest change at a PPF (dB)",
    "condition": "Condition",
    "reading": "Impact",
}


def chart(run: Run, save: Callable[["drawing.Figure"], bytes] = figures.svg) -> bytes:
    changes = [change for change, _ in run.summary["lengths_m"]]
    colours = [figures.RED if change > 0 else figures.TEAL if change else figures.GREY for change in changes]
    with figures.chart(height_cm=6.5) as (figure, axes):
        bars = axes.bar(changes, [length / 1000 for _, length in run.summary["lengths_m"]], 0.8, color=colours)
        axes.bar_label(bars, fmt=lambda km: f"{km:,.2f}" if km < 10 else f"{km:,.0f}")
        ticks = range(min([*changes, 0]) - 1, max([*changes, 0]) + 2)
        axes.set_xticks(ticks, [signed(tick).removesuffix(".0") for tick in ticks])
        axes.set(
            xlabel="Change in noise at the road (dB): quieter to the left, noisier to the right", ylabel="Length (km)"
        )
        axes.grid(axis="x", visible=False)
        axes.margins(y=0.12)
        return save(figure)


def _grouped_ppfs(run: Run) -> dict[str, list[Row]]:
    steady, quieter, louder = _PPFS
    groups: dict[str, list[Row]] = {name: [] for name in _PPFS}
    for ppf in run.document("ppfs"):
        change_db = ppf["after_db"] - ppf["before_db"]
        groups[louder if change_db >= NOTICED_DB else quieter if change_db <= -NOTICED_DB else steady].append(ppf)
    return groups


def _levels(ppf: Row) -> str:
    return f"{whole_db(ppf['before_db'])} dB before, {whole_db(ppf['after_db'])} dB after every reseal"


def changes_map(check: ResealCheck, run: Run) -> Map:
    lines: dict[str, list[Feature]] = {verdict: [] for verdict in _LINES}
    for change in run.document("placed"):
        label, detail = (
            f"{change['rank']}. {results.where(change)}",
            f"{results.what(change)}: {signed(change['change_db'])} dB",
        )
        lines[change["verdict"]].append(
            Feature(shapely.LineString(change["line"]), f"change-{change['rank']}", label, detail)
        )
    ppfs = [
        Layer(name, _PPFS[name][0], [Feature((p["x"], p["y"]), label=p["label"], detail=_levels(p)) for p in members])
        for name, members in _grouped_ppfs(run).items()
    ]
    reseals = [Layer(VERDICTS[verdict], style, lines[verdict], fit=True) for verdict, style in _LINES.items()]
    return Map("Reseals", [*backdrop_layers(check.project), *reseals, *ppfs])


def _plan(check: ResealCheck, run: Run) -> bytes:
    placed = run.document("placed")
    lines = []
    for verdict, style in _LINES.items():
        own = [change for change in placed if change["verdict"] == verdict]
        shapes, ranks = [shapely.LineString(change["line"]) for change in own], [str(change["rank"]) for change in own]
        lines.append(location_plan.Layer(VERDICTS[verdict], shapes, "work", ranks, style.colour))
    ppfs = [
        location_plan.Layer(name, [shapely.Point(ppf["x"], ppf["y"]) for ppf in members], _PPFS[name][1])
        for name, members in _grouped_ppfs(run).items()
    ]
    return location_plan.location_plan([*plan_layers(check.project), *lines, *ppfs])


def _table_row(change: Row) -> list[str | Cell]:
    size = "" if change["change_db"] is None else f"\n{signed(change['change_db'])} dB"
    homes = change["nearby"] if change["ppfs"] is None else change["ppfs"]
    return [
        str(change["rank"]),
        "\n".join(filter(None, (results.where(change), results.what(change), results.when(change)))),
        Cell(VERDICTS[change["verdict"]] + size, results.TONES.get(change["verdict"])),
        "–" if homes is None else str(homes),
        f"{change['condition']} {change['reading']} {results.with_2014(change)}".strip(),
        change["action"],
    ]


def blocks(check: ResealCheck, run: Run) -> list[Block]:
    summary, (title, *rest) = run.summary, results.answer(run)
    rows = [_table_row(change) for change in results.Changes(run)[:MOST_REPORTED]]
    note = f"The first {MOST_REPORTED}; the workbook has all of them." if summary["changes"] > MOST_REPORTED else ""
    found: list[Block] = [Notice(" ".join(rest), title=title), Paragraph(f"From {' and '.join(summary['files'])}.")]
    if cautions := results.cautions(summary):
        found.append(Bullets(cautions))
    if summary["placed"]:
        alt = "Plan of the reseals by rank, and the PPFs that they affect"
        found.append(Figure(_plan(check, run), alt, credited("The reseals, by rank", check.project)))
    if rows:
        headings = ["Rank", "Reseal", "Change", "PPFs", "Impact", "Action"]
        table = Table(headings, rows, numeric=[3], widths=[1.2, 4, 2, 1.2, 4.4, 4], note=note)
        found += [Heading("Reseals, the most serious first"), table]
        found.append(Figure(chart(run, figures.png), alt="Length of road by its change in noise"))
    source = (
        "Impacts are read from section 4.4 of the Guide to state highway road surface noise (NZ Transport Agency, "
        "2014). A PPF is affected when its level changes by a whole decibel, after rounding."
    )
    return [*found, Paragraph(source, small=True)]


def _advice(change: Row) -> list[object]:
    instead = change["alternative"] or {}
    return [change["nearby"], change["action"], instead.get("surface"), instead.get("extra_cost")]


def sheets(check: ResealCheck, run: Run) -> list[Sheet]:
    changes, ppfs = list(results.Changes(run)), run.document("ppfs")
    rows = ([*(change[key] for key in _COLUMNS), VERDICTS[change["verdict"]], *_advice(change)] for change in changes)
    affected = ([c["rank"], ppfs[at]["label"], old, new, new - old] for c in changes for at, old, new in c["affected"])
    together = ([p["label"], p["before_db"], p["after_db"], p["after_db"] - p["before_db"]] for p in ppfs)
    advice = ["PPFs nearby", "Action", "Quieter surface", "Its extra cost ($)"]
    levels = ["PPF", "Before (dB)", "After (dB)", "Change (dB)"]
    return [
        Sheet("Reseals", [*_COLUMNS.values(), "Verdict", *advice], rows),
        Sheet("PPFs by reseal", ["Rank", *levels], affected),
        Sheet("PPFs, all reseals together", levels, together),
        Sheet("Cautions", ["Caution"], [[said] for said in results.cautions(run.summary)]),
    ]
