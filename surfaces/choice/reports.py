"""The reports and workbooks of a comparison and of a search."""

from collections.abc import Sequence
from itertools import cycle

import shapely

from assessments.documents import figures
from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Block, Bullets, Facts, Figure, Heading, Notice, Paragraph, Table
from assessments.documents.spreadsheets import Sheet
from assessments.methods.decibels import whole_db
from assessments.runs.models import Run
from assessments.site.backdrop import plan_layers
from assessments.site.credits import credited
from surfaces.choice import charts, wording
from surfaces.choice.layers import NEW_SURFACE_COLOURS
from surfaces.choice.models import SurfaceComparison, Treatment
from surfaces.choice.plans import OUTCOMES, ShownPlan
from surfaces.methods.surface_warnings import SurfaceWarning
from surfaces.methods.wording import dollars, signed

_SOURCES = Paragraph(
    "Stress classes, costs, lives and the value of a decibel are from sections 3.2, 3.11 and 3.12 of the Guide to "
    "state highway road surface noise (NZ Transport Agency, 2014), which has been withdrawn. Skid resistance and "
    "pavement strength are not assessed: they are for the engineer. Levels are free-field 24-hour averages, "
    "LAeq(24h), predicted by the Calculation of Road Traffic Noise (CRTN).",
    small=True,
)
_CANDIDATE_COLUMNS = {
    "rank": "Rank",
    "surface": "Surface",
    "correction_db": "Correction (dB)",
    "change_db": "Change at the road (dB)",
    "in_category_a": "PPFs in Category A",
    "cost_per_m2": "Cost ($/m²)",
    "cost": "Cost to lay ($)",
    "life_years": "Life (years)",
    "whole_of_life": "Whole-of-life cost ($)",
    "extra_cost": "Extra over the present surface ($)",
    "benefit": "Value of the change in noise ($)",
    "benefit_cost_ratio": "Benefit-cost ratio",
}
_CURVE_COLUMNS = {
    "number": "Plan",
    "cost": "Cost ($)",
    "in_category_a": "PPFs in Category A",
    "resurfaced_m": "New surface (m)",
    "barrier_m": "Barrier (m)",
    "reduction_db": "Total reduction (dB)",
    "benefit": "Value of the reduction ($)",
}


def comparison_blocks(comparison: SurfaceComparison, run: Run) -> list[Block]:
    summary, rows, section = run.summary, run.document("candidates"), run.summary["section"]
    title, *rest = wording.comparison_answer(summary, rows)
    figures_of = [
        [f"{row['rank']}. {row['surface']}", signed(row["change_db"]), str(row["in_category_a"])]
        + [dollars(row[name]) for name in ("cost", "whole_of_life", "benefit")]
        for row in rows
        if row["rank"]
    ]
    headings = [
        "Surface",
        "Change at the road (dB)",
        "PPFs in Category A",
        "Cost to lay",
        "Whole-of-life cost",
        "Value of change",
    ]
    traffic = f"{section['aadt']:,} vehicles a day at {section['speed_kmh']:g} km/h, {section['heavy_pct']:g}% heavy"
    return [
        Notice(" ".join(rest), title=title),
        Heading("Ranking"),
        Table(
            headings, figures_of, "By the value of the change in noise, less whole-of-life cost", numeric=range(1, 6)
        ),
        Figure(charts.value_chart(run, figures.png), alt="Each surface's cost beside the value of its change in noise"),
        Heading("Reasons"),
        Table(["Surface", "Reasons"], [[row["surface"], " ".join(row["reasons"])] for row in rows], widths=[1, 4]),
        Heading("Basis"),
        Facts(
            [
                ("Section", f"{section['length_m']:,.0f} m of {section['surface']} ({section['area_m2']:,.0f} m²)"),
                ("Traffic", traffic),
                ("Stress", wording.stress_sentence(summary["stress"])),
                ("PPFs", f"{summary['ppfs']:,} within {summary['reach_m']} m of the scenario's roads"),
                ("Prices", wording.money_basis(summary["basis"])),
            ]
        ),
        Bullets(summary["notes"]),
        _SOURCES,
    ]


def comparison_sheets(comparison: SurfaceComparison, run: Run) -> list[Sheet]:
    rows = [[*(row[key] for key in _CANDIDATE_COLUMNS), " ".join(row["reasons"])] for row in run.document("candidates")]
    basis = [[wording.stress_sentence(run.summary["stress"])], [wording.money_basis(run.summary["basis"])]]
    return [Sheet("Surfaces", [*_CANDIDATE_COLUMNS.values(), "Reasons"], rows), Sheet("Basis", ["Basis"], basis)]


def treatment_blocks(treatment: Treatment, run: Run) -> list[Block]:
    summary, shown = run.summary, ShownPlan(treatment, run)
    title, *rest = wording.treatment_answer(summary)
    works = [[work.where, work.what, f"{work.length_m:,.0f}", dollars(work.cost)] for work in shown.works]
    total = ["Total", "", "", dollars(shown.plan["cost"])]
    warnings = [*(f"{w.title} ({w.where}). {w.message}" for w in shown.warnings), *shown.cautions]
    curve = [
        [
            str(p["number"]),
            wording.plan_works(p).capitalize(),
            dollars(p["cost"]),
            str(p["in_category_a"]),
            dollars(p["benefit"]),
        ]
        for p in summary["curve"]
    ]
    over = [ppf for ppf in shown.ppfs if ppf.outcome != OUTCOMES[2]]
    levels = [[ppf.label, str(whole_db(ppf.before_db)), str(whole_db(ppf.after_db)), ppf.outcome] for ppf in over]
    return [
        Notice(" ".join([*rest, *shown.breaches]), title=title),
        Paragraph(wording.assurance(summary)),
        Heading(f"Plan {summary['best']}"),
        *([Table(["Where", "What", "Length (m)", "Cost"], [*works, total], numeric=[2, 3])] if works else []),
        Figure(
            _plan_figure(shown),
            "Plan of the new surfaces and barriers, with each PPF's outcome",
            credited("The works", treatment.project),
        ),
        *([Heading("Warnings")] if warnings else []),
        Bullets(warnings),
        Heading("Cost against PPFs protected"),
        Figure(charts.curve_chart(run, figures.png), alt="PPFs in Category A against cost, as in the table below"),
        Table(["Plan", "Works", "Cost", "PPFs in Category A", "Value of quiet"], curve, numeric=[2, 3, 4]),
        *([Heading("PPFs over Category A if untreated")] if levels else []),
        *([Table(["PPF", "Untreated (dB)", "Treated (dB)", "Outcome"], levels, numeric=[1, 2])] if levels else []),
        Heading("Basis"),
        Facts([("Scenario", treatment.scenario.name), *wording.search_basis(summary)]),
        _SOURCES,
    ]


def _plan_figure(shown: ShownPlan) -> bytes:
    roads = [shapely.LineString(part["line"]) for part in shown.plan["sections"]]
    paved, walls = ([work for work in shown.works if bool(work.surface) == wanted] for wanted in (True, False))
    surfaces = [
        Layer(f"New {name}", [work.line for work in paved if work.surface == name], "work", colour=colour)
        for name, colour in zip(dict.fromkeys(work.surface for work in paved), cycle(NEW_SURFACE_COLOURS))
    ]
    ppfs = [
        Layer(outcome, [shapely.Point(ppf.x, ppf.y) for ppf in shown.ppfs if ppf.outcome == outcome], style)
        for outcome, style in zip(OUTCOMES, ("bad", "good", "receiver"), strict=True)
    ]
    return location_plan(
        [
            *plan_layers(shown.treatment.project),
            Layer("Road", roads, "alignment"),
            *surfaces,
            Layer("New barrier", [work.line for work in walls], "barrier"),
            *ppfs,
        ]
    )


def treatment_sheets(treatment: Treatment, run: Run) -> list[Sheet]:
    curve = run.summary["curve"]
    works = [
        [
            plan["number"],
            work.where,
            work.what,
            work.length_m,
            work.cost,
            shapely.to_wkt(work.line, rounding_precision=2),
        ]
        for plan in curve
        for work in ShownPlan(treatment, run, plan["number"]).works
    ]
    levels = zip(run.document("ppfs"), run.array("levels_db").round(2).tolist(), strict=True)
    return [
        Sheet("Plans", list(_CURVE_COLUMNS.values()), [[plan[key] for key in _CURVE_COLUMNS] for plan in curve]),
        Sheet("Works", ["Plan", "Where", "What", "Length (m)", "Cost ($)", "Geometry (WKT)"], works),
        Sheet(
            "Levels",
            ["PPF", *(f"Plan {p['number']} (dB)" for p in curve)],
            [[ppf["label"], *own] for ppf, own in levels],
        ),
        Sheet("Basis", ["Item", "Basis"], wording.search_basis(run.summary)),
    ]


def warnings_sheet(warnings: Sequence[SurfaceWarning]) -> Sheet:
    rows = [
        [warning.title, warning.where, warning.message, shapely.to_wkt(warning.shape, rounding_precision=2)]
        for warning in warnings
    ]
    return Sheet("Warnings", ["Warning", "Where", "Detail", "Geometry (WKT)"], rows)
