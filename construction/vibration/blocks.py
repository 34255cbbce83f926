"""Vibration's part of schedules, plans and reports. Headings start at level 2."""

from collections.abc import Iterator, Sequence

import shapely

from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Block, Bullets, Cell, Facts, Figure, Heading, Notice, Paragraph, Table
from assessments.methods.wording import day
from assessments.projects.models import Project
from assessments.site.backdrop import plan_layers
from construction.activities.models import Activity
from construction.methods.vibration.checks import Rules
from construction.methods.vibration.criteria import CATEGORY_NAMES, OBLIGATIONS, OVER_A, OVER_B, TONES
from construction.methods.vibration.findings import Findings
from construction.vibration import selectors, tables
from construction.vibration.inputs import rules_of
from construction.vibration.layers import setback_rings
from construction.vibration.models import VibrationCriteria
from construction.vibration.results import Row, VibrationResult, VibrationResults

MOST_ROWS = 40
MOST_PLANS = 6
_FEWEST_ROWS = 5


def vibration_blocks(results: VibrationResults, activities: Sequence[Activity]) -> list[Block]:
    found = results.of(activities)
    blocks: list[Block] = []
    if missing := [activity.name for activity in activities if activity.pk not in results.held_in]:
        blocks.append(Notice(f"Vibration has not been predicted for: {', '.join(missing)}.", "warn"))
    if not found:
        return blocks or [
            Paragraph("No machine in this work is listed as a source of vibration, so none is predicted.")
        ]
    labels = selectors.labels_of(activities[0].project_id)
    worst = sorted(found, key=lambda each: (each.findings.over_b, each.findings.over), reverse=True)
    with_plans = {each.activity.pk for each in worst[:MOST_PLANS]}
    for shaking in found:
        blocks.append(Heading(f"Vibration from {shaking.activity}", 2))
        blocks += _activity_blocks(shaking, results, labels, shaking.activity.pk in with_plans)
    return [*blocks, *_survey_blocks(selectors.surveys_for(found)), *_method_blocks(found[0].assessed.site.rules)]


def _activity_blocks(
    shaking: VibrationResult, results: VibrationResults, labels: dict[int, str], with_plan: bool
) -> Iterator[Block]:
    findings = shaking.findings
    yield Notice(findings.summary, findings.tone)
    yield Bullets(findings.obligations)
    if rows := shaking.rows(labels, 0, min(max(findings.over, _FEWEST_ROWS), MOST_ROWS)):
        yield _receiver_table(rows, findings.over)
        yield Paragraph(f"On the worst floor at {rows[0].label}: {rows[0].perception.lower()}.")
    yield _setback_table(findings)
    yield Bullets([machine.charge_sentence for machine in findings.machines if machine.charge])
    if with_plan and findings.over and (figure := _plan(shaking, labels)):
        yield figure
    if findings.flags:
        flags = [[flag.label, flag.reason, f"{flag.distance_m:,.0f}", flag.level_text] for flag in findings.flags]
        headings = ["Place", "Why", "Distance (m)", "On open ground"]
        yield Table(headings, flags, "Places that a specialist must assess individually", numeric=[2, 3])
    together = [
        f"{each.activity} runs at the same time. Added together, the two could reach {each.sum_text} on "
        f"open ground at {labels[each.receiver]}, which is an upper bound."
        for each in selectors.at_the_same_time(shaking, results)
    ]
    for note in filter(None, (findings.together, *together, *findings.warnings)):
        yield Paragraph(note, small=True)


def _receiver_table(rows: list[Row], over: int) -> Table:
    left_out = f" Another {over - len(rows):,} are over Category A." if over > len(rows) else ""
    return Table(
        ["Building", "Machine", "Distance (m)", "Check", "Level", "Limits A / B", "Result"],
        [
            [
                r.label,
                r.machine,
                f"{r.distance_m:,.0f}",
                r.check_title,
                r.level_text,
                r.limits_text,
                Cell(r.verdict, r.tone),
            ]
            for r in rows
        ],
        caption="Predicted vibration at the most affected buildings",
        numeric=[2, 4, 5],
        note=f"Each row is the check that the building comes nearest to failing. Levels in mm/s are ppv.{left_out}",
    )


def _setback_table(findings: Findings) -> Table:
    rows = [
        [each.name, ". ".join(filter(None, [each.method, each.reference])), *each.setback_texts]
        for each in findings.machines
    ]
    return Table(
        ["Machine", "Method and data", "Category A", "Category B", "Condition survey"],
        rows,
        caption="Setbacks: the distance beyond which each machine is within the limits",
        numeric=[2, 3, 4],
        widths=[3, 5, 1.8, 1.8, 1.8],
    )


def _plan(shaking: VibrationResult, labels: dict[int, str]) -> Figure | None:
    places = [place for place in shaking.job.places.values() if place]
    rows = [row for row in shaking.rows(labels) if row.x is not None]
    if not (places and rows):
        return None
    layers = [*plan_layers(shaking.activity.project), Layer("Where the machines work", places, "work")]
    for which, title, colour in (("category_a_m", "Category A", ""), ("category_b_m", "Category B", "#b42318")):
        zones = [shapely.build_area(ring) for _, _, ring in setback_rings(shaking, which)]
        outline = [shapely.boundary(shapely.union_all(zones))] if zones else []
        layers.append(Layer(f"{title} setback", outline, "setback", colour=colour))
    points = {tone: [shapely.Point(row.x, row.y) for row in rows if row.category == key] for key, tone in TONES.items()}
    layers += [Layer(CATEGORY_NAMES[category], points[tone], tone) for category, tone in TONES.items()]
    frame = shapely.GeometryCollection([*places, *points["warn"], *points["bad"]])
    caption = f"Vibration from {shaking.activity}, with the largest setbacks"
    return Figure(location_plan([layer for layer in layers if layer.geometries], frame), f"Plan. {caption}.", caption)


def _survey_blocks(surveys: Sequence[selectors.Survey]) -> list[Block]:
    heading = Heading("Building condition surveys", 2)
    if not surveys:
        return [heading, Paragraph("The predictions put no building over Category A for damage.")]
    rows = [
        [
            each.label,
            each.level_text,
            each.verdict,
            ", ".join(each.activities),
            day(each.start_date),
        ]
        for each in surveys
    ]
    said = (
        "These buildings are predicted to be over Category A for damage. Survey each before the work and again after."
    )
    headings = ["Building", "At the foundation", "For damage", "Activities", "Survey before"]
    return [heading, Paragraph(said), Table(headings, rows, "Buildings that need a condition survey", numeric=[1])]


def criteria_blocks(project: Project) -> list[Block]:
    rules, settings = rules_of(project), VibrationCriteria.of(project)
    note = (
        "Vibration limits are peak particle velocities. They are those of the construction guide (2019), tables 3 to 5"
    )
    note += f", except where the project has its own: {settings.authority}" if rules.criteria.has_own_limits else "."
    note += " The DIN 4150-3 values have not been checked against its text." if settings.din_4150 else ""
    headings = ["What", "Where", "Category A", "Category B"]
    return [
        Heading("Vibration criteria", 2),
        Table(headings, tables.limit_rows(rules.criteria), "Vibration, airblast and ground-borne noise", note=note),
        Facts([("Over Category A", OBLIGATIONS[OVER_A]), ("Over Category B", OBLIGATIONS[OVER_B])]),
    ]


def _method_blocks(rules: Rules) -> list[Block]:
    return [
        Heading("How vibration is predicted", 2),
        Paragraph(
            "Vibration on open ground is predicted for each machine from its nearest point, by methods A to D of the "
            "construction guide (2019). It is then carried to each building's foundation and worst floor at the top of "
            "the guide's ranges. A building of unknown construction gets no reduction and a floor that resonates. "
            "Machines are judged one at a time. Vibration is less predictable than noise, so measure it as work starts."
        ),
        Facts(tables.assumptions(rules)),
    ]
