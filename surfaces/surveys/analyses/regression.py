from functools import partial
from typing import TYPE_CHECKING

from assessments.documents.figures import AMBER, GREY, TEAL
from assessments.parsing.result import Row
from surfaces.methods.names import known_surface
from surfaces.methods.surface import Family
from surfaces.methods.surveys import cpx
from surfaces.surveys.findings import REPORT_2022, Findings, Listing, unknown_surfaces
from surfaces.surveys.models import Survey

if TYPE_CHECKING:
    from matplotlib.axes import Axes

METHOD = (
    f"This follows section 3.3 of the {REPORT_2022}: least squares of wayside sound exposure level (SEL) on CPX level, "
    f"with each site weighted by the inverse of its SEL's variance. A line needs {cpx.FEWEST_SITES} sites. "
    "To use these lines, choose this regression in a CPX survey."
)
_LINES = {"porous": ("Porous", TEAL), "chipseal": ("Non-porous", AMBER), "dense": ("All sites", GREY)}


def sites_in(rows: list[Row]) -> list[cpx.Site]:
    return [
        cpx.Site(
            r["cpx_db"], r["sel_db"], found.family is Family.POROUS, r["sel_uncertainty_db"], r["cpx_uncertainty_db"]
        )
        for r in rows
        if not r["leave_out"] and (found := known_surface(r["surface"]))
    ]


def analyse(survey: Survey, rows: list[Row]) -> Findings:
    sites = sites_in(rows)
    lines = cpx.refit(sites)
    warnings = unknown_surfaces(rows, "it is left out")
    warnings += [f"{name}: too few sites for a line." for group, (name, _) in _LINES.items() if group not in lines]
    fitted = [
        (_LINES[g][0], line.equation, line.r_squared, line.sites, cpx.PUBLISHED[g].equation)
        for g, line in lines.items()
    ]
    keys = ("site", "surface", "cpx_db", "sel_db", "cpx_uncertainty_db", "sel_uncertainty_db")
    headings = [
        "Site",
        "Surface",
        "CPX level (dB)",
        "SEL (dB)",
        "CPX uncertainty (dB)",
        "SEL uncertainty (dB)",
        "Leave out",
    ]
    whole = lines.get("dense")
    return Findings(
        f"Over all {whole.sites} sites, SEL = {whole.equation}, with r² of {whole.r_squared:.2f}."
        if whole
        else "There are too few sites to fit a line.",
        METHOD,
        [
            Listing("Fitted lines", ["Sites used", "SEL =", "r²", "Sites", "The 2022 report's"], fitted, places=2),
            Listing("Sites", headings, [[*(r[key] for key in keys), "Yes" if r["leave_out"] else "No"] for r in rows]),
        ],
        warnings,
        figures={f"{g}_{name}": getattr(line, name) for g, line in lines.items() for name in ("slope", "intercept")},
        draw=partial(_draw, sites, lines) if sites else None,
        plot_title="Wayside level against CPX level at each site, with 95% error bars and the fitted lines",
    )


def _draw(sites: list[cpx.Site], lines: dict[str, cpx.Line], axes: "Axes") -> None:
    for porous, group, marker in ((True, "porous", "o"), (False, "chipseal", "s")):
        if chosen := [site for site in sites if site.porous == porous]:
            x, y, _, y_error, x_error = zip(*chosen, strict=True)
            name, colour = _LINES[group]
            axes.errorbar(x, y, y_error, x_error, marker, color=colour, elinewidth=0.6, label=f"{name} site")
    for group, line in lines.items():
        ends, (name, colour) = (line.lowest_db, line.highest_db), _LINES[group]
        axes.plot(ends, [line.sel_db(end) for end in ends], "--" if group == "dense" else "-", color=colour, label=name)
    axes.set(xlabel="CPX level (dB)", ylabel="Wayside SEL (dB)")
