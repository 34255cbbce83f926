"""Road-traffic noise as a subject of the screening."""

from assessments.calculator_kit.spec import Step
from assessments.documents.model import Block, Bullets, Facts, Table
from assessments.pages.templatetags.pages import figure
from assessments.screenings.hooks import Finding, Subject
from assessments.screenings.wording import metres
from surfaces.road_screenings import questions
from surfaces.road_screenings.models import RoadScreening
from surfaces.road_screenings.services import nearest_ppf_differs

RULES = (
    "For road-traffic noise, PPFs are counted from the edge of the traffic lanes. Tier 1's bands have not been checked "
    "against a published text. Tier 2 is Roadnoise's own rule: it predicts the day's average noise level at the "
    "nearest PPF with hard ground and nothing in the way, and advises Tier 3 when that comes within 3 dB of Category "
    "A, the quietest band in NZS 6806. It passes a road with under 2,000 vehicles a day, one with no PPF within 100 m "
    "(urban) or 200 m (rural), and a change to an existing road that is clear of the altered-road test by over 0.5 dB. "
    "The level is uncertain by at least ± 4 dB."
)


def _counts(step: Step) -> bool:
    """A cross-section has many terms that the screen always leaves at 0 dB."""
    return step.value != 0 or step.term == "Change"


def _roads(road: RoadScreening) -> Table:
    """With the project, and without it where that was given."""

    def row(name: str, after: float | str | None, before: float | str | None) -> list[str]:
        values = [after if before in (None, "") else before, after] if compared else [after]
        return [name, *(f"{value:,}" if isinstance(value, int) else figure(value) for value in values)]

    before = [road.before_aadt, road.before_speed_kmh, road.before_heavy_pct, road.before_distance_m]
    compared = bool(road.before_surface) or any(value is not None for value in before)
    rows = [
        row("Vehicles a day in the design year", road.aadt, road.before_aadt),
        row("Speed (km/h)", road.speed_kmh, road.before_speed_kmh),
        row("Heavy vehicles (%)", road.heavy_pct, road.before_heavy_pct),
        row("Surface", road.surface, road.before_surface),
    ]
    if road.distance_m is not None:
        rows.append(row("Nearest PPF, from the lanes (m)", road.distance_m, road.before_distance_m))
    columns = ["Without the project", "With it"] if compared else ["With the project"]
    return Table([road.get_road_type_display(), *columns], rows, numeric=range(1, len(columns) + 1))


def finding(road: RoadScreening) -> Finding:
    facts = {
        "Tier 1": road.tier1_answer,
        "Opening year": f"{road.opening_aadt:,} vehicles a day" if road.opening_aadt else "",
        "PPFs within 200 m": f"{road.ppfs:,}",
        "Nearest PPF": road.nearest_ppf,
        "Lanes": f"{metres(road.width_m)} wide, on a gradient of {road.gradient_pct:g}%",
    }
    blocks: list[Block] = [_roads(road), Facts([(name, value) for name, value in facts.items() if value])]
    notice = road.tier2["correction_set"]["notice"] if road.tier2 else ""
    if road.tier2:
        steps = [
            [step.term, step.equation, f"{figure(step.value)} {step.unit}"] for step in road.working if _counts(step)
        ]
        blocks += [
            Bullets([warning for warning in road.tier2["warnings"] if warning != notice]),
            Table(["Term", "Equation", "Value"], steps, numeric=[2], widths=[3, 5, 2]),
        ]
    caution = f"{road.notes} {notice}".strip()
    return Finding(
        "Road-traffic noise", road.tier2_answer, blocks, RULES, "road-traffic noise", road.tier3_advised, caution
    )


SUBJECT = Subject(
    RoadScreening,
    "surfaces/road_screenings/_questions.html",
    questions.fields,
    questions.judge,
    finding,
    nearest_ppf_differs,
)
