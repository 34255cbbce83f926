"""A sheet's level, verdict and working, from what it stores. No queries, given its events."""

from dataclasses import dataclass, field

import numpy as np

from assessments.calculator_kit.spec import Step
from assessments.methods.decibels import whole_db
from construction.methods.monitoring import levels
from construction.methods.monitoring.verdicts import Verdict, sample_verdict
from construction.methods.monitoring.vibration import VERDICTS, VibrationLimits
from construction.methods.monitoring.wording import Finding, noise_against, vibration_against
from construction.methods.vibration.criteria import frequency_warnings, obligations
from construction.methods.vibration.wording import ppv_text
from construction.monitoring.models import NoiseSheet, VibrationSheet
from construction.monitoring.models.sheets import AnySheet

GUIDE = "Construction guide (2019)"
_UNCHECKED = "Not checked against NZS 6801 or NZS 6803"
_HEIGHTS_M = (1.2, 1.5)
_MACHINE = "It is a measurement of a machine, so it is not judged."


@dataclass(frozen=True)
class SheetResult:
    finding: Finding
    level: float | None = None
    """LAeq(15 min) from the works at the façade in dB, or the ppv that is judged in mm/s."""
    level_text: str = ""
    limit_text: str = ""
    upper_bound: bool = False
    lafmax_db: float | None = None
    warnings: list[str] = field(default_factory=list)
    working: list[Step] = field(default_factory=list)


def result_of(sheet: AnySheet) -> SheetResult:
    return _noise(sheet) if isinstance(sheet, NoiseSheet) else _vibration(sheet)


def _works_level(sheet: NoiseSheet) -> tuple[levels.WorksLevel, list[Step]]:
    residual_db, events = sheet.residual_db, sheet.current_events()
    steps = [] if residual_db is None else [Step(term="Residual sound, R", value=residual_db, unit="dB")]
    if events:
        for each in events:
            share = each.event().share(residual_db)
            less = "" if residual_db is None or share.upper_bound else " less the residual,"
            equation = f"{each.laeq_db:g} dB{less} + 10 lg({each.count} × {each.duration_s:g} s / 900 s)"
            steps.append(Step(term=each.description, equation=equation, value=share.level_db, unit="dB"))
        works = levels.from_events([each.event() for each in events], residual_db)
        added = Step(term="The works over 15 minutes", equation="10 lg Σ 10^(L/10)", value=works.level_db, unit="dB")
        return works, [*steps, added.model_copy(update={"source": f"{GUIDE}, equations 4 and 5"})]
    works = levels.without_residual(sheet.laeq_db or 0, residual_db)
    if residual_db is not None:
        equation = "L is within 3 dB of R, so L stands" if works.upper_bound else "10 lg(10^(L/10) − 10^(R/10))"
        steps.append(Step(term="The works", equation=equation, value=works.level_db, unit="dB", source=_UNCHECKED))
    return works, [Step(term="Measured, L", value=sheet.laeq_db, unit="dB"), *steps]


def _corrections(sheet: NoiseSheet) -> list[Step]:
    steps = []
    if sheet.position == "free-field":
        added = levels.facade_correction(sheet.position)
        steps.append(Step(term="From the open to the façade", value=added, unit="dB", source=_UNCHECKED))
    if sheet.distance_m and sheet.building_distance_m and sheet.position != "indoors":
        steps.append(
            Step(
                term="From the microphone to the building",
                equation=f"20 lg({sheet.distance_m:g} m / {sheet.building_distance_m:g} m)",
                value=levels.building_correction(sheet.distance_m, sheet.building_distance_m),
                unit="dB",
                source=f"{GUIDE}, equation 2",
            )
        )
    return steps


def _noise(sheet: NoiseSheet) -> SheetResult:
    events = sheet.current_events()
    if sheet.method == "events" and not events:
        return SheetResult(Finding(Verdict.NOT_JUDGED, "There is no level yet. Add the events that you measured."))
    works, working = _works_level(sheet)
    judged = sheet.purpose != "machine" and sheet.position != "indoors"
    corrections = _corrections(sheet) if judged else []
    added_db = sum(float(step.value or 0) for step in corrections)
    level_db, at_most = works.level_db + added_db, ("at most " if works.upper_bound else "")
    maxima = [each for each in (sheet.lafmax_db, *(event.lafmax_db for event in events)) if each is not None]
    lafmax_db = max(maxima) + added_db if maxima else None
    text, warnings = f"{at_most}{whole_db(level_db)} dB", _noise_warnings(sheet, works)
    if not judged:
        why = _MACHINE if sheet.purpose == "machine" else "The limits apply outdoors, so it is not judged."
        finding = Finding(Verdict.NOT_JUDGED, f"The works measured {text} at the microphone. {why}")
        return SheetResult(finding, level_db, text, "", works.upper_bound, lafmax_db, warnings, working)
    verdict = sample_verdict(level_db, works.upper_bound, lafmax_db, sheet.limit_db, sheet.lafmax_limit_db)
    against = noise_against(level_db, sheet.limit_db, lafmax_db, sheet.lafmax_limit_db)
    excess_db = whole_db(level_db) - sheet.limit_db
    if lafmax_db is not None and sheet.lafmax_limit_db is not None:
        excess_db = max(excess_db, whole_db(lafmax_db) - sheet.lafmax_limit_db)
    elif sheet.lafmax_limit_db is not None:
        warnings.append("The loudest moment (LAFmax) was not measured, so that limit is not assessed.")
    working += [
        *corrections,
        Step(term="LAeq(15 min) at the façade", value=level_db, unit="dB"),
        Step(term="Limit", equation=sheet.period, value=sheet.limit_db, unit="dB", source=sheet.limit_source),
    ]
    finding = Finding(verdict, f"{verdict.words}: the works were {at_most}{against}.", excess_db)
    return SheetResult(finding, level_db, text, f"{sheet.limit_db} dB", works.upper_bound, lafmax_db, warnings, working)


def _noise_warnings(sheet: NoiseSheet, works: levels.WorksLevel) -> list[str]:
    held = {
        "The total was no more than 3 dB above the residual sound, so the works cannot be told from it and may be "
        "quieter. Measure again nearer the work, or between vehicles.": works.upper_bound,
        "No residual sound was measured, so everything heard is counted as the works.": sheet.residual_db is None,
        f"The {sheet.duration_minutes:g}-minute sample is taken to stand for the loudest 15 minutes.": (
            sheet.method == "sample" and sheet.duration_minutes != 15 and sheet.purpose != "machine"
        ),
        "The microphone should be 1.2 to 1.5 m above the floor.": not _HEIGHTS_M[0] <= sheet.height_m <= _HEIGHTS_M[1],
        "The meter should be on a tripod, not held.": not sheet.on_tripod,
    }
    return [*(said for said, holds in held.items() if holds), *_empty_warning(sheet)]


def _empty_warning(sheet: AnySheet) -> list[str]:
    return [] if sheet.occupied else ["The building is recorded as empty at this time, but is judged as if occupied."]


def _vibration(sheet: VibrationSheet) -> SheetResult:
    night = np.array([False, True])[[sheet.by_day, sheet.by_night]]
    ppv_mm_s, frequency_hz = np.full(len(night), sheet.peak_mm_s), sheet.frequency_hz or np.nan
    judged = VibrationLimits.from_json(sheet.limits).judge(ppv_mm_s, frequency_hz, night)
    if sheet.purpose == "machine" or np.isnan(judged["rank"]).all():
        why = _MACHINE if sheet.purpose == "machine" else "No limit applies at this position at that time."
        text = f"{ppv_text(sheet.peak_mm_s)} mm/s"
        return SheetResult(Finding(Verdict.NOT_JUDGED, f"The largest ppv was {text}. {why}"), sheet.peak_mm_s, text)
    worst = {name: values[np.nanargmax(judged["rank"])].item() for name, values in judged.items()}
    verdict, level, a, b = (
        Verdict(VERDICTS[worst["category"]]),
        *(worst[n] for n in ("judged_mm_s", "limit_a", "limit_b")),
    )
    where, tables = ("at the foundation", "tables 3 and 4") if worst["for_damage"] else ("indoors", "table 3")
    source = f"{GUIDE}, {tables}, unless the project has its own"
    working = [
        Step(term="Largest ppv measured", value=sheet.peak_mm_s, unit="mm/s"),
        Step(term=f"Factor to the level {where}", value=worst["factor"], source=f"{GUIDE}, tables 9 to 11"),
        Step(term=f"Level {where}", equation="ppv × factor", value=level, unit="mm/s"),
        Step(term="Category A", value=a, unit="mm/s", source=source),
        Step(term="Category B", value=b, unit="mm/s", source=source),
    ]
    return SheetResult(
        Finding(verdict, f"{verdict.words}: {vibration_against(worst)}.", worst["rank"]),
        level,
        f"{ppv_text(level, a, b)} mm/s {where}",
        f"{a:.3g} / {b:.3g} mm/s",
        warnings=[*obligations(worst["category"]), *_vibration_warnings(sheet)],
        working=working,
    )


def _vibration_warnings(sheet: VibrationSheet) -> list[str]:
    said = frequency_warnings(sheet.frequency_hz)
    if sheet.location == "floor":
        said.append("A reading on a floor says nothing about building damage. Measure at the foundation for that.")
    elif sheet.frequency_hz is None:
        said.append("No frequency was recorded, so the lowest limit for building damage is used.")
    return said + _empty_warning(sheet)
