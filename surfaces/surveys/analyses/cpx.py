from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

from assessments.documents.figures import GREY
from assessments.parsing.result import Row
from surfaces.methods.names import known_surface
from surfaces.methods.surface import Family
from surfaces.methods.surveys import cpx, pass_by, uncertainty
from surfaces.methods.wording import signed
from surfaces.surveys.analyses.regression import sites_in
from surfaces.surveys.findings import REPORT_2022, Findings, Listing, budget_listing, unknown_surfaces
from surfaces.surveys.models import Survey

if TYPE_CHECKING:
    from matplotlib.axes import Axes

METHOD = (
    f"This follows table 4-2 of the {REPORT_2022}, a draft method for light vehicles. A surface's upper quartile CPX "
    "level is turned into a wayside sound exposure level (SEL). That is adjusted by +0.04, +0.43 and −0.62 dB for the "
    "traffic mix, loud vehicles and posted speeds, and CRTN's own 75.3 dB is taken off. A wayside site's level "
    "weights the 220 m about it by table C-4."
)
_MOST_IN_LEGEND = 8

Rows = list[Row]
Carried = tuple[str, float, str, float, float, float]


def analyse(survey: Survey, rows: Rows) -> Findings:
    by_surface = defaultdict(list)
    for row in rows:
        by_surface[row["surface"]].append(row)
    summaries = {name: cpx.summarise([row["cpx_db"] for row in its]) for name, its in sorted(by_surface.items())}
    warnings = unknown_surfaces(rows, "it gets no correction")
    working = _carry_through(_representative(survey, summaries, warnings), _lines(survey, warnings), warnings)
    site_db = _at_the_site(survey, rows, warnings)
    corrections = {name: correction for name, *_, correction in working}
    return Findings(
        _answer(corrections, len(rows))
        + ("" if site_db is None else f" The wayside site's level is {site_db:.1f} dB."),
        METHOD,
        [
            Listing(
                "CPX by surface",
                ["Surface", "Segments", "Mean (dB)", "Standard deviation (dB)", "Upper quartile (dB)"],
                [(name, *summary) for name, summary in summaries.items()],
            ),
            Listing(
                "From CPX to a correction",
                ["Surface", "CPX (dB)", "SEL =", "SEL (dB)", "Adjusted (dB)", "Correction (dB)"],
                working,
            ),
            budget_listing("Uncertainty of a correction", uncertainty.CORRECTION),
        ],
        warnings,
        corrections,
        figures={"site_cpx_db": site_db},
        draw=partial(_draw, by_surface, survey.site_m),
        plot_title="CPX level along the road, by surface",
    )


def _lines(survey: Survey, warnings: list[str]) -> dict[str, cpx.Line]:
    if survey.regression is None:
        return cpx.PUBLISHED
    readings = survey.regression.latest_readings()
    own = cpx.refit(sites_in(readings.rows)) if readings else {}
    if missing := [line.source for group, line in cpx.PUBLISHED.items() if group not in own]:
        warnings.append(
            f"“{survey.regression}” has too few sites for some lines. The report's stand: {', '.join(missing)}."
        )
    return cpx.PUBLISHED | own


def _representative(survey: Survey, summaries: dict[str, cpx.Summary], warnings: list[str]) -> dict[str, float]:
    """Each surface's upper quartile, and porous asphalt's at the design thickness where that was not measured."""
    levels = {name: summary.upper_quartile_db for name, summary in summaries.items()}
    if not (wanted_mm := survey.design_thickness_mm):
        return levels
    for name, summary in summaries.items():
        if not (surface := known_surface(name)) or surface.family is not Family.POROUS:
            continue
        if surface.thickness_mm is None:
            warnings.append(f"{name} has no stated thickness, so it is not estimated at {wanted_mm:g} mm.")
        elif (designed := replace(surface, thickness_mm=wanted_mm).name) not in levels:
            levels[designed] = cpx.at_thickness_db(summary.upper_quartile_db, surface.thickness_mm, wanted_mm)
            warnings.append(f"{designed} was not measured: it is estimated from {name}, at −1 dB a centimetre.")
    return levels


def _carry_through(levels: dict[str, float], lines: dict[str, cpx.Line], warnings: list[str]) -> list[Carried]:
    working: list[Carried] = []
    for name, cpx_db in levels.items():
        if not (surface := known_surface(name)):
            continue
        if surface.family not in cpx.GROUPS:
            warnings.append(f"The 2022 report has no equation for {name}, so it gets no correction.")
            continue
        line = lines[cpx.GROUPS[surface.family]]
        if outside := line.range_warning(cpx_db):
            warnings.append(f"{name}: {outside}")
        sel_db = line.sel_db(cpx_db)
        working.append(
            (name, cpx_db, line.equation, sel_db, pass_by.adjusted_sel_db(sel_db), pass_by.correction_db(sel_db))
        )
    return working


def _lane(row: Row) -> str:
    return f"{row['road']} {row['lane']}".strip()


def _at_the_site(survey: Survey, rows: Rows, warnings: list[str]) -> float | None:
    if survey.site_m is None:
        return None
    wanted = survey.site_lane.casefold()
    chosen = [row for row in rows if not wanted or wanted in (_lane(row).casefold(), row["lane"].casefold())]
    if len({_lane(row) for row in chosen}) != 1:
        lanes = ", ".join(sorted({f"“{_lane(row)}”" for row in rows})[:20])
        warnings.append(f"The wayside site has no level until its lane is given as one of {lanes}.")
        return None
    starts, ends, levels = ([row[key] for row in chosen] for key in ("start_m", "end_m", "cpx_db"))
    level_db = cpx.site_level_db(starts, ends, levels, survey.site_m, not survey.travels_decreasing)
    if level_db is None:
        warnings.append("The wayside site has no level, because part of the 110 m on each side of it was not measured.")
    return level_db


def _answer(corrections: dict[str, float], segments: int) -> str:
    if not corrections:
        return "None of the surfaces has a correction."
    ranked = sorted(corrections, key=corrections.__getitem__)
    said = [f"{signed(corrections[name])} dB for {name}" for name in dict.fromkeys((ranked[0], ranked[-1]))]
    return (
        f"Over {segments:,} segments, the correction to CRTN {'runs from' if said[1:] else 'is'} {' to '.join(said)}."
    )


def _draw(by_surface: dict[str, Rows], site_m: float | None, axes: "Axes") -> None:
    commonest = sorted(by_surface.items(), key=lambda pair: -len(pair[1]))
    for number, ((name, rows), marker) in enumerate(zip(commonest, cycle("os^Dv"), strict=False)):
        middles = [(row["start_m"] + row["end_m"]) / 2 for row in rows]
        label, colour = (name, None) if number < _MOST_IN_LEGEND else (None, GREY)
        axes.plot(middles, [row["cpx_db"] for row in rows], marker, markersize=4, label=label, color=colour)
    if site_m is not None:
        axes.axvline(site_m, color=GREY, linestyle="--", label="Wayside site")
    axes.set(xlabel="Chainage (m)", ylabel="CPX level (dB)")
