"""Tables that pages, documents and spreadsheets share."""

from collections.abc import Iterable
from operator import attrgetter

from django.http import HttpResponse

from assessments.documents.responses import download
from assessments.documents.spreadsheets import Sheet, workbook
from assessments.records.columns import Column, sheet
from construction.methods.vibration.buildings import STOREY_RULES
from construction.methods.vibration.checks import SOUND_CHECKS, Rules
from construction.methods.vibration.criteria import AIRBLAST_LIMITS_DB, GROUND_BORNE_LIMITS_DB, Criteria, Limits
from construction.methods.vibration.soil import CLASS_NAMES
from construction.vibration.models import LIMIT_ROWS
from construction.vibration.results import VibrationResult
from construction.vibration.selectors import Survey, labels_of


def _columns(**headings: str) -> list[Column]:
    return [Column(heading, attrgetter(name)) for name, heading in headings.items()]


ROW_COLUMNS = [
    *_columns(label="Receiver", verdict="Result", machine="Machine", distance_m="Distance (m)", check_title="Check"),
    *_columns(level="Level", limit_a="Category A", limit_b="Category B"),
    Column("Unit", lambda row: "dB" if row.check in SOUND_CHECKS else "mm/s"),
    *_columns(
        free_field_mm_s="Open ground (mm/s)",
        foundation_mm_s="Foundation (mm/s)",
        floor_mm_s="Worst floor (mm/s)",
        perception="How it feels",
        together_mm_s="All machines at once, upper bound on open ground (mm/s)",
        airblast_db="Airblast (dB LZpeak)",
        ground_borne_db="Ground-borne noise (dB)",
        needs_survey="Needs a condition survey",
        x="Easting (NZTM)",
        y="Northing (NZTM)",
    ),
]
SETBACK_COLUMNS = [
    *_columns(name="Machine", method="Method", reference="Source"),
    Column("Category A setback (m)", lambda machine: machine.setbacks and machine.setbacks.category_a_m),
    Column("Category B setback (m)", lambda machine: machine.setbacks and machine.setbacks.category_b_m),
    Column("Condition survey distance (m)", lambda machine: machine.setbacks and machine.setbacks.survey_m),
    Column("Indicative largest charge (kg)", lambda machine: machine.charge and machine.charge.largest_kg),
]
FLAG_COLUMNS = _columns(label="Place", reason="Why", distance_m="Distance (m)", free_field_mm_s="Open ground (mm/s)")
SURVEY_COLUMNS = _columns(
    label="Building",
    foundation_mm_s="At the foundation (mm/s)",
    verdict="For damage",
    activities="Activities",
    start_date="Survey before",
    end_date="Survey again after",
)


def activity_workbook(shaking: VibrationResult, stale_reason: str) -> HttpResponse:
    found = shaking.findings
    notes = filter(None, [stale_reason, found.summary, *found.warnings])
    sheets = [
        sheet("Receivers", ROW_COLUMNS, shaking.rows(labels_of(shaking.activity.project_id))),
        sheet("Setbacks", SETBACK_COLUMNS, found.machines),
        sheet("Individual assessment", FLAG_COLUMNS, found.flags),
        Sheet("Notes", ["Note"], ([note] for note in notes)),
    ]
    return download(workbook(sheets), f"Vibration - {shaking.activity}.xlsx")


def survey_workbook(surveys: Iterable[Survey]) -> HttpResponse:
    return download(workbook([sheet("Condition surveys", SURVEY_COLUMNS, surveys)]), "Condition surveys needed.xlsx")


def limit_rows(criteria: Criteria) -> list[tuple[str, str, str, str]]:
    """What is judged, where, and its Category A and B limits."""

    def row(what: str, where: str, limits: Limits | None, unit: str = "mm/s") -> tuple[str, str, str, str]:
        assert limits
        return what, where, f"{limits.a:g} {unit}", f"{limits.b:g} {unit}"

    def damage(what: str, structure: str, din_class: str) -> tuple[str, str, str, str]:
        low, high, steady_low, steady_high = (
            criteria.building(structure, din_class, character, frequency_hz)
            for character in ("transient", "continuous")
            for frequency_hz in (None, 100)
        )
        transient, continuous = _span(low.b, high.b), _span(steady_low.b, steady_high.b)
        b = transient if transient == continuous else f"{transient} if transient; {continuous} if continuous"
        return f"Damage: {what}", "Foundation", _span(steady_low.a, high.a), b

    if criteria.din_4150:
        buildings = [damage(f"{name} buildings (DIN 4150-3)", "light", key) for key, name in _DIN_CLASSES.items()]
    else:
        buildings = [
            damage("houses and light buildings", "light", ""),
            damage("reinforced buildings", "reinforced", ""),
        ]
    return [
        row(f"{LIMIT_ROWS['night']} (8 pm to 6:30 am)", "Inside", criteria.occupants("occupied-ppf", "night", "")),
        row(LIMIT_ROWS["day"], "Inside", criteria.occupants("occupied-ppf", "day", "")),
        row(LIMIT_ROWS["blasting"], "Inside or just outside", criteria.occupants("occupied-ppf", "day", "blasting")),
        row(LIMIT_ROWS["other"], "Inside", criteria.occupants("occupied-other", "day", "")),
        *buildings,
        row("Airblast (A at occupied protected buildings, B at any)", "Outside", AIRBLAST_LIMITS_DB, "dB LZpeak"),
        row("Ground-borne noise at night", "Bedrooms", GROUND_BORNE_LIMITS_DB["night"], "dB"),
        row("Ground-borne noise by day", "Other rooms", GROUND_BORNE_LIMITS_DB["day"], "dB"),
    ]


_DIN_CLASSES = {"dwelling": "residential", "commercial": "commercial", "sensitive": "historic"}


def _span(low: float, high: float) -> str:
    return f"{low:g} mm/s" if low == high else f"{low:g} to {high:g} mm/s"


def assumptions(rules: Rules) -> list[tuple[str, str]]:
    soil, line = rules.ground.soil, rules.ground.fwd
    known = [
        f"Attenuation coefficient {soil.alpha_per_m:g} per metre" if soil.alpha_per_m is not None else "",
        f"Scala reading {soil.scala_blows:g} blows per 100 mm" if soil.scala_blows is not None else "",
        CLASS_NAMES.get(soil.soil_class, ""),
    ]
    fitted = f"ppv = {line.upper_b:.3g} × (scaled distance)^{line.m:.3g}, at 95% confidence" if line else "None"
    return [
        ("Soil", "; failing that, ".join(filter(None, known)) or "Not known, so no attenuation is allowed for"),
        ("FWD test", fitted),
        ("Chance of a prediction being exceeded", f"{rules.ground.exceedance_pct}%, where an equation offers a choice"),
        ("Rule for storeys", STOREY_RULES[rules.storey_rule]),
    ]
