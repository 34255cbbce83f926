"""A report's tables of traffic, tests and levels."""

from collections.abc import Iterator, Sequence

import shapely

from assessments.documents.model import Block, Cell, Table
from assessments.methods.decibels import whole_db
from surfaces.methods.applicability import AlteredRoadTest
from surfaces.methods.comparison import Comparison
from surfaces.methods.levels import ScenarioLevels
from surfaces.methods.snapshot import OUTSIDE, RoadRow
from surfaces.methods.wording import signed
from surfaces.scenarios import wording
from surfaces.scenarios.report.maps import MOST_ROWS, Atlas
from surfaces.scenarios.results import Calculated, SideBySide
from surfaces.scenarios.summary import governed_of

_MOST_TRIGGERS = 5


def _with_year(result: Calculated) -> str:
    name, year = result.scenario.name, str(result.scenario.year or "")
    return name if year in name else f"{name} {year}"


def traffic(results: Sequence[Calculated]) -> Table:
    rows = [
        [
            _with_year(result) if first else "",
            _section(road, len(like)),
            f"{sum(shapely.from_wkt(each['geometry']).length for each in like):,.0f}",
            f"{road['aadt']:,}",
            f"{road['speed_kmh']:g}",
            f"{road['heavy_pct']:g}",
            _surface(road),
        ]
        for result in results
        for first, road, like in ((at == 0, like[0], like) for at, like in enumerate(_grouped(result.site["roads"])))
    ]
    headings = [
        "Scenario",
        "Section",
        "Length (m)",
        "Vehicles a day",
        "Speed (km/h)",
        "Heavy (%)",
        "Surface (correction)",
    ]
    return Table(
        headings, rows[:MOST_ROWS], "Roads and traffic", range(2, 6), [3, 5, 1.6, 1.8, 1.6, 1.5, 3.8], _cut(len(rows))
    )


def _grouped(roads: Sequence[RoadRow]) -> list[list[RoadRow]]:
    """Lengths outside the project that carry the same traffic on the same surface share a row."""
    groups: dict[object, list[RoadRow]] = {}
    for road in roads:
        alike = (road["aadt"], road["speed_kmh"], road["heavy_pct"], _surface(road))
        groups.setdefault(alike if road.get("road_type") == OUTSIDE else road["id"], []).append(road)
    return list(groups.values())


def _surface(road: RoadRow) -> str:
    return f"{road['surface']} ({signed(road['surface_correction_db'])} dB{', own' if road['own_correction'] else ''})"


def _section(road: RoadRow, lengths: int) -> str:
    if lengths > 1:
        return f"{lengths} lengths outside the project"
    kind = road.get("road_type")
    return f"{road['name']} ({'outside the project' if kind == OUTSIDE else kind})" if kind else road["name"]


def criteria(result: Calculated) -> Table:
    rows = [
        [wording.road_name(kind).capitalize(), f"{kind['ppfs']:,}", *(f"{db} dB" for db in kind["criteria"]), "40 dB"]
        for kind in governed_of(result.summary)
    ]
    headings = ["Criteria for", "PPFs", "Category A, outside", "Category B, outside", "Category C, inside"]
    return Table(headings, rows, "NZS 6806 criteria, LAeq(24h)", numeric=range(1, 5))


def altered_road(test: AlteredRoadTest, atlas: Atlas) -> Iterator[Block]:
    if not test.closest:
        return
    rows: list[list[str | Cell]] = [
        [
            atlas.name(ppf.id, ppf.label),
            "–" if ppf.do_nothing_db is None else f"{ppf.do_nothing_db:.1f}",
            f"{ppf.do_minimum_db:.1f}",
            signed(ppf.change_db),
            str(ppf.needed_db or "–"),
            f"{'Met' if ppf.met else 'Not met'}{' (marginal)' if ppf.marginal else ''}",
        ]
        for ppf in test.triggers[:_MOST_TRIGGERS] or [test.closest]
    ]
    headings = ["PPF", f"{test.do_nothing} (dB)", f"{test.do_minimum} (dB)", "Change (dB)", "Needed (dB)", "Test"]
    caption = "The altered-road test, " + ("where it is met most clearly" if test.altered else "where it comes nearest")
    yield Table(headings, rows, caption, range(1, 5), [5, 2.4, 2.5, 1.8, 1.8, 3], wording.ALTERED_ROAD_RULE)


def counts(compared: SideBySide) -> Table:
    comparison = compared.comparison
    shown = [
        "A",
        "B",
        "C",
        *(["none"] if any(comparison.counts(each)["none"] for each in comparison.scenarios) else []),
    ]

    def figures(scenario: ScenarioLevels, with_2014: bool = False) -> list[str]:
        loudest_db = max((scenario.level_db(ppf.id, with_2014) or 0 for ppf in comparison.ppfs), default=0)
        tally = comparison.counts(scenario, with_2014)
        return [*(f"{tally[name]:,}" for name in shown), str(whole_db(loudest_db) or "–")]

    def row(scenario: ScenarioLevels) -> list[str]:
        if not scenario.has_2014:
            return [scenario.name, *figures(scenario)]
        return [
            scenario.name,
            *(f"{now} ({then})" for now, then in zip(figures(scenario), figures(scenario, True), strict=True)),
        ]

    headings = ["Scenario", *("No result" if name == "none" else f"Category {name}" for name in shown), "Loudest (dB)"]
    has_2014 = any(scenario.has_2014 for scenario in comparison.scenarios)
    note = (
        "Figures in brackets are with the withdrawn 2014 surface corrections, in place of the draft."
        if has_2014
        else ""
    )
    rows = [row(scenario) for scenario in comparison.scenarios]
    return Table(headings, rows, "PPFs in each category", range(1, len(headings)), note=note)


def clusters(comparison: Comparison) -> Iterator[Block]:
    rows: list[list[str | Cell]] = [
        [
            cluster.option,
            wording.cluster_name(cluster),
            f"{cluster.reduction_db:.1f}",
            str(cluster.needed_db),
            Cell(wording.enough(cluster.effective, cluster.marginal), "good" if cluster.effective else "warn"),
        ]
        for cluster in comparison.clusters
    ]
    if rows:
        headings = ["Option", "PPFs", "Average reduction (dB)", "Needed (dB)", "Verdict"]
        yield Table(headings, rows, "Effect of mitigation", [2, 3], [3, 4, 2, 1.5, 2], wording.MITIGATION_RULE)


def measurements(results: Sequence[Calculated]) -> Iterator[Block]:
    rows: list[list[str | Cell]] = [
        [
            result.scenario.name,
            check.measurement.receiver.label,
            f"{check.measurement.free_field_db:.1f}",
            "–" if check.predicted_db is None else f"{check.predicted_db:.1f}",
            signed(check.difference_db),
            Cell(check.verdict, tone="good" if check.agrees else "warn"),
        ]
        for result in results
        for check in result.checks
    ]
    if rows:
        headings = ["Scenario", "Receiver", "Measured (dB)", "Predicted (dB)", "Difference (dB)", "Check"]
        note = "Measurements taken 1 m from a wall have had 2.5 dB taken off."
        yield Table(headings, rows, "Check against measurements", [2, 3, 4], [2.5, 3, 2, 2, 2, 2.5], note)


def levels(atlas: Atlas, stepwise: bool = False) -> Table:
    """Changes are from the base scenario, or with `stepwise` from the one in the column before."""
    comparison, last = atlas.compared.comparison, atlas.compared.results[-1]
    scenarios = comparison.scenarios
    since = [Comparison(scenarios, before) if stepwise else comparison for before in (scenarios[0], *scenarios[:-1])]
    is_mixed = len({tuple(ppf.criteria) for ppf in comparison.ppfs}) > 1
    rows: list[list[str | Cell]] = [
        [
            str(each.number),
            each.ppf.label,
            str(each.sheet),
            *(["{} / {}".format(*last.judged.levels.get(pk, each.ppf).criteria)] if is_mixed else []),
            *(_level(*column, pk) for column in zip(since, scenarios, strict=True)),
        ]
        for pk, each in atlas.numbered.items()
    ]
    about = ["PPF", "Address", "Sheet", *(["A / B (dB)"] if is_mixed else [])]
    names = [scenario.name for scenario in comparison.scenarios]
    caption = "LAeq(24h) in dB and category at each PPF"
    if len(names) > 1:
        caption += f", with the change from {'the column before' if stepwise else comparison.base.name}"
    note = f"{len(rows):,} of {len(comparison.ppfs):,} PPFs are mapped and listed, the loudest among them."
    widths = [1, 4, 1.2, 1.8][: len(about)] + [2.6 for _ in names]
    return Table([*about, *names], rows, caption, [0, 2], widths, note if len(rows) < len(comparison.ppfs) else "")


def _level(comparison: Comparison, scenario: ScenarioLevels, receiver: int) -> Cell | str:
    cell = comparison.cell(scenario, receiver)
    if cell.level_db is None:
        return "No result" if receiver in scenario.levels else "Removed"
    text = f"{whole_db(cell.level_db)} {cell.category}"
    if cell.exact_change_db is not None:
        text += f" ({signed(cell.exact_change_db)})"
    return text if cell.category == "A" else Cell(text, tone=wording.TONES[cell.category])


def _cut(rows: int) -> str:
    return f"The first {MOST_ROWS:,} of {rows:,} are shown." if rows > MOST_ROWS else ""
