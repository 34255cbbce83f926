"""The report's sections on mitigation."""

from collections.abc import Iterator

from assessments.documents.location_plan import Layer
from assessments.documents.model import Block, Cell, Heading, Notice, Paragraph, Table
from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from surfaces.methods import nzs6806
from surfaces.methods.wording import dollars
from surfaces.mitigation import layers, wording
from surfaces.mitigation.findings import AreaFindings, Findings
from surfaces.mitigation.models import SCORES
from surfaces.scenarios.report.maps import Atlas

_OPTIONS_A_TABLE = 4
_PAVEMENT = (
    "Costs are estimates for comparing options. An asphalt surface needs a pavement design check, and on a new "
    "flexible pavement it usually follows up to a year of chipseal, during which levels are those of do-minimum."
)


def area_layer(found: Findings) -> Layer:
    records = [area.record for area in found.areas]
    names = [area.name.split(",")[0] for area in records]
    return Layer("Assessment area", [area.shape for area in records], "setback", names, layers.AREA.colour)


def road_works_layer(found: Findings) -> Layer:
    lines = [item.line for item in found.schedule if not item.is_barrier]
    return Layer("Recommended road works", lines, "barrier", colour=layers.RESURFACED.colour)


def options(found: Findings) -> Iterator[Block]:
    if not found.areas:
        return
    has_2014 = found.minimum and found.minimum.judged.has_2014
    yield Paragraph(
        f"The PPFs over Category A fall into {counted(len(found.areas), 'assessment area')}. Each option is predicted "
        "on its own, and its reduction is from do-minimum, averaged over the area's PPFs that were over Category A. "
        f"{wording.SCALE} {wording.IN_BRACKETS if has_2014 else ''}".strip()
    )
    for area in found.areas:
        yield from _area(area)


def _area(area: AreaFindings) -> Iterator[Block]:
    record = area.record
    yield Heading(record.name, 2)
    yield Paragraph(wording.area_headline(area))
    rows: list[list[str | Cell]] = [[row.heading, *row.cells] for row in wording.option_rows(area)]
    if any(score is not None for option in area.mitigating for score in option.scores):
        for index, name in enumerate(record.appraisal.criteria):
            rows.append([f"Score: {name}", *(_score(option.scores[index]) for option in area.options)])
        rows.append(["Total score", *(_score(option.total_score, toned=False) for option in area.options)])
    names = ["Option", *(f"{each.record}{' (chosen)' if each is area.chosen else ''}" for each in area.options)]
    for first in range(2, len(names), _OPTIONS_A_TABLE):
        shown = [0, 1, *range(first, min(first + _OPTIONS_A_TABLE, len(names)))]
        yield Table(
            [names[at] for at in shown],
            [[row[at] for at in shown] for row in rows],
            f"Options for {record.name}",
            widths=[4.2, 2.4, *(3 for _ in shown[2:])],
            note=f"Scored by {record.scored_by.rstrip('.')}." if record.scored_by else "",
        )
    if not area.mitigating:
        yield Paragraph("No surface or barrier was modelled for this area.")
    yield from (Paragraph(f"{each.record}: {each.record.notes}") for each in area.mitigating if each.record.notes)
    reasons = f"{record.reason} {wording.shortfall(area)}".strip() if area.is_settled else ""
    yield Notice(reasons, "info" if area.is_settled else "warn", wording.choice(area))


def _score(score: int | None, toned: bool = True) -> Cell:
    if not score:
        return Cell("–" if score is None else "0")
    text = SCORES.get(score) or f"{score:+}".replace("-", "−")
    return Cell(text, ("good" if score > 0 else "bad") if toned else None)


def recommended(found: Findings, atlas: Atlas) -> Iterator[Block]:
    if not (found.schedule and found.final):
        return
    rows = [
        [item.what[0].upper() + item.what[1:], item.where, f"{item.line.length:,.0f}", *_money(item.cost)]
        for item in found.schedule
    ]
    if found.other_cost:
        rows.append(["Other costs", "", "", *_money((found.other_cost, found.other_cost))])
    if len(rows) > 1:
        rows.append(["Total", "", "", *_money(found.cost)])
    headings = ["Works", "Where", "Length (m)", "Cost to build", "Whole-of-life cost"]
    has_surfaces = any(work["resurfaced"] for work in found.options.chosen["roads"])
    note = "Works that serve more than one area are counted once. Distances are along each road section."
    yield Table(headings, rows, "Recommended works", range(2, 5), [4, 5, 1.7, 2.2, 2.4], note)
    if has_surfaces:
        yield Paragraph(_PAVEMENT)
    drawn = [road_works_layer(found)]
    yield atlas.overview(found.final, "The recommended works, and each PPF's category with them", drawn)
    yield from atlas.change(found.final, "Change from do-minimum with the recommended works", drawn)


def _money(cost: tuple[float, float] | None) -> list[str]:
    return [dollars(amount) for amount in cost] if cost else ["Not priced", "Not priced"]


def treatment(found: Findings, atlas: Atlas) -> Iterator[Block]:
    if not found.category_c:
        return
    yield Paragraph(
        f"{wording.treatment(found.category_c)} Each needs inspecting first, since levels indoors are not predicted "
        "here. Where windows must stay shut to reach that level, the treatment includes ventilation. Its cost is not "
        "included in any figure above."
    )
    rows = [
        [
            atlas.name(ppf.id, ppf.label),
            str(ppf.floor),
            str(whole_db(ppf.level_db)),
            str(nzs6806.building_reduction_db(ppf.level_db)),
        ]
        for ppf in found.category_c
        if ppf.level_db is not None
    ]
    headings = ["Building", "Loudest floor", "Level outside (dB)", "Reduction needed (dB)"]
    yield Table(headings, rows, "Buildings in Category C", range(1, 4), [6, 2, 2.6, 3])
