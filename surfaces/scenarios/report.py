"""The Tier 3 road-traffic noise assessment."""

from collections.abc import Iterator

import shapely
from django.utils import timezone

from assessments.accounts.models import User
from assessments.documents.model import Block, Bullets, Cell, Document, Heading, Notice, Paragraph, Table
from assessments.methods.decibels import whole_db
from assessments.methods.premises import PPF_MEANING
from assessments.records.columns import as_text
from surfaces.methods.comparison import Cell as Result
from surfaces.scenarios import report_maps, wording
from surfaces.scenarios.results import Calculated, SideBySide

MOST_ROWS = 1_500
_METHOD = (
    "Levels are predicted by the Calculation of Road Traffic Noise (CRTN, 1988), with the annual average daily traffic "
    "(AADT) as the 18-hour flow and LAeq(24h) taken as L10(18h) less 3 dB. LAeq(24h) is the average noise level over "
    "a day. Levels are free field, with no reflection from the building's own wall.",
    "NZS 6806 protects homes, schools, marae and hospital wards, which it calls protected premises and facilities "
    "(PPFs). Where a PPF has a building outline, every wall of every floor is calculated and the loudest is reported. "
    "Levels are judged to the whole decibel, halves up, and changes are between those whole levels.",
)
_LIMITS = [
    "Reflections in retained cuttings and between facing barriers are not modelled.",
    "Indoor levels are not predicted. Each Category C building needs an assessment of its own.",
    "The texts of CRTN and NZS 6806 were not available when these methods were written. CRTN's rules for skewed and "
    "double barriers and for dual carriageways are unchecked, as are the distances and tests taken from NZS 6806.",
    "Choosing the best practicable option also weighs cost, safety and appearance, which this report does not.",
]


def report(compared: SideBySide, user: User) -> Document:
    project = compared.base.scenario.project
    facts = [
        ("Project", project.name),
        ("Location", ", ".join(filter(None, [project.route_position, project.region, project.setting]))),
        ("Prepared by", str(user)),
        ("Date", as_text(timezone.localdate())),
        (
            "Surface corrections",
            "; ".join(f"{label['title']} ({label['status_label'].lower()})" for label in compared.labels),
        ),
    ]
    parts = (_summary, _method, _scenarios, _tests, _measurements, report_maps.blocks, _limits, _levels)
    return Document(
        title="Tier 3 road-traffic noise assessment",
        subtitle=project.name,
        reference=", ".join(
            dict.fromkeys(f"Corrections: {label['status_label'].lower()}" for label in compared.labels)
        ),
        facts=facts,
        mark="Out of date" if any(result.stale for result in compared.results) else "",
        contents=True,
        blocks=[block for part in parts for block in part(compared)],
    )


def _summary(compared: SideBySide) -> Iterator[Block]:
    comparison, base = compared.comparison, compared.base
    yield Heading("Summary")
    yield Notice(wording.headline(base.summary), tone=wording.tone(base.summary), title=base.scenario.name)
    yield Paragraph(PPF_MEANING)
    if compared.others:
        yield Paragraph(f"Compared with {base.scenario}:")
        yield Bullets([wording.change(comparison, result.outcome) for result in compared.others])
    rows = [
        [
            result.scenario.name,
            "{} / {}".format(*result.summary["criteria"]),
            *(f"{count:,}" for count in comparison.counts(result.outcome).values()),
        ]
        for result in compared.results
    ]
    headings = ["Scenario", "Criteria A / B (dB)", "Category A", "Category B", "Category C", "No result"]
    yield Table(
        headings, rows, caption="Number of PPFs in each category", numeric=[1, 2, 3, 4, 5], widths=[4, 2, 2, 2, 2, 1.5]
    )
    yield Paragraph(wording.uncertainty(compared.uncertainty_db))
    for label in compared.labels:
        yield Notice(label["notice"], tone="info" if label["status"] == "current" else "warn")
    for caution in compared.cautions:
        yield Notice(caution, tone="warn")


def _method(compared: SideBySide) -> Iterator[Block]:
    yield Heading("Method and criteria")
    yield from map(Paragraph, _METHOD)
    yield Paragraph(
        f"PPFs within {compared.base.summary['reach_m']} m of the edge of the road in any scenario are assessed."
    )
    for road_type, *criteria in dict.fromkeys(
        (r.summary["road_type"], *r.summary["criteria"]) for r in compared.results
    ):
        yield Paragraph(f"{road_type.capitalize()} road: {wording.categories(criteria)}")


def _scenarios(compared: SideBySide) -> Iterator[Block]:
    yield Heading("Scenarios")
    for result in compared.results:
        yield Heading(result.scenario.name, level=2)
        yield Paragraph(_setting(result))
        rows = [
            [
                road["name"],
                f"{shapely.from_wkt(road['geometry']).length:,.0f}",
                f"{road['aadt']:,}",
                f"{road['speed_kmh']:g}",
                f"{road['heavy_pct']:g}",
                road["surface"],
                wording.signed(road["surface_correction_db"], 1) + " (typed)" * road["own_correction"],
            ]
            for road in result.site["roads"][:MOST_ROWS]
        ]
        headings = ["Section", "Length (m)", "AADT", "Speed (km/h)", "Heavy (%)", "Surface", "Correction (dB)"]
        yield Table(
            headings,
            rows,
            numeric=[1, 2, 3, 4, 6],
            widths=[3.5, 1.5, 1.5, 1.5, 1.4, 2.6, 2],
            note=_cut(len(result.site["roads"])),
        )


def _setting(result: Calculated) -> str:
    scenario, summary = result.scenario, result.summary
    barriers = [f"{b['name']} ({b['height_m']:g} m, {b['status']})" for b in result.site["barriers"]]
    return (
        f"{scenario.get_kind_display()}{f', {scenario.year}' * bool(scenario.year)}. "
        f"Calculated on {as_text(result.run.finished_at)}, with {summary['buildings']:,} buildings, "
        f"{'a terrain model' if summary['has_terrain'] else 'flat ground'}, and {summary['soft_ground_pct']:g}% soft "
        f"ground outside any drawn areas. Barriers: {'; '.join(barriers) or 'none'}."
    )


def _tests(compared: SideBySide) -> Iterator[Block]:
    comparison = compared.comparison
    if comparison.altered_road_tests:
        yield Heading("Altered-road test")
        for test in comparison.altered_road_tests:
            yield Notice(wording.altered_road(test), tone="warn" if test.altered else "good")
        yield Paragraph(wording.ALTERED_ROAD_RULE, small=True)
    if comparison.clusters:
        yield Heading("Effect of mitigation")
        rows: list[list[str | Cell]] = [
            [
                cluster.option,
                wording.cluster_name(cluster),
                f"{whole_db(cluster.reduction_db)}",
                f"{cluster.needed_db}",
                Cell("Enough", tone="good") if cluster.effective else Cell("Not enough", tone="warn"),
            ]
            for cluster in comparison.clusters
        ]
        headings = ["Option", "PPFs", "Average reduction (dB)", "Needed (dB)", "Verdict"]
        yield Table(headings, rows, numeric=[2, 3], widths=[3, 4, 2, 1.5, 2], note=wording.MITIGATION_RULE)


def _measurements(compared: SideBySide) -> Iterator[Block]:
    rows: list[list[str | Cell]] = [
        [
            result.scenario.name,
            check.measurement.receiver.label,
            f"{check.measurement.free_field_db:.1f}",
            "–" if check.predicted_db is None else f"{check.predicted_db:.1f}",
            wording.signed(check.difference_db, 1),
            Cell(check.verdict, tone="good" if check.agrees else "warn"),
        ]
        for result in compared.results
        for check in result.checks
    ]
    if rows:
        yield Heading("Check against measurements")
        headings = ["Scenario", "Receiver", "Measured (dB)", "Predicted (dB)", "Difference (dB)", "Check"]
        note = "Measurements taken 1 m from a wall have had 2.5 dB taken off."
        yield Table(headings, rows, numeric=[2, 3, 4], widths=[2.5, 3, 2, 2, 2, 2.5], note=note)


def _limits(compared: SideBySide) -> Iterator[Block]:
    yield Heading("Warnings and limits")
    yield Bullets([*compared.warnings, *_LIMITS])


def _levels(compared: SideBySide) -> Iterator[Block]:
    comparison = compared.comparison
    if not comparison.ppfs:
        return
    yield Heading("Level at each PPF")
    yield Paragraph(
        "Each cell gives LAeq(24h) in dB and the category"
        + (f", and in brackets the change from {comparison.base.name}." if compared.others else ".")
    )
    yield Table(
        ["PPF", *(outcome.name for outcome in comparison.outcomes)],
        [
            [ppf.label, *(_level(comparison.cell(outcome, ppf.id)) for outcome in comparison.outcomes)]
            for ppf in comparison.ppfs[:MOST_ROWS]
        ],
        widths=[1.6, *[1] * len(comparison.outcomes)],
        note=_cut(len(comparison.ppfs)),
    )


def _level(cell: Result) -> Cell | str:
    if cell.level_db is None:
        return "No result"
    text = f"{whole_db(cell.level_db)} {cell.category}" + f" ({wording.signed(cell.change_db)})" * (
        cell.change_db is not None
    )
    return text if cell.category == "A" else Cell(text, tone=wording.TONES[cell.category])


def _cut(rows: int) -> str:
    return f"The first {MOST_ROWS:,} of {rows:,} are shown. The Excel download has them all." * (rows > MOST_ROWS)
