"""Freezing and calculating a comparison of surfaces, and a search for the best treatment."""

from typing import cast

import numpy as np
import shapely

from assessments.errors import InputError
from assessments.runs.kinds import Inputs, Progress, Result, RunKind, register
from surfaces.choice.models import Study, SurfaceComparison, Treatment
from surfaces.corrections.services import corrections_for
from surfaces.methods import ranking, stress
from surfaces.methods.assessment import heard_ppfs
from surfaces.methods.candidates import Engineering, Row, candidate_names, candidates, paved_width_m, present_surface
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.crtn import METHOD_VERSION
from surfaces.methods.governing import category_a_limits_db
from surfaces.methods.snapshot import RoadRow, Snapshot, is_in_project, line_of
from surfaces.methods.treatment.framing import TreatmentInputs
from surfaces.scenarios import scenes
from surfaces.scenarios.models import Scenario

MOST_BARRIERS = 20
_NOT_OURS = "the road is outside the project."
_SETTINGS = ("base_rate_per_m2", "house_price", "discount_pct", "period_years", "polymer", "strengthening")


def frozen_scenario(scenario: Scenario, field: str) -> Snapshot:
    """The scenario's snapshot, with any refusal put beside the field that chose it."""
    if scenario.archived_at:
        raise InputError({field: f"{scenario} is archived."})
    try:
        return scenes.snapshot(scenario)
    except InputError as error:
        raise InputError({field: error.messages}) from None


def _surfaces(study: Study, road: RoadRow, corrections: CorrectionSet, engineering: Engineering) -> list[Row]:
    """The present surface, then each candidate."""
    return [present_surface(road, study.rates, engineering), *candidates(road, corrections, study.rates, engineering)]


def _basis(study: Study) -> Row:
    return {name: getattr(study, name) for name in _SETTINGS} | {"setting": study.project.setting}


def _fingerprint(study: Study, scenario: Scenario) -> list[object]:
    corrections = corrections_for(study.project, scenario.correction_set)
    measured = [[row.label, row.car_db] for row in corrections.measured]
    return [study.version, scenes.fingerprints(study.project, [scenario])[scenario.pk], measured]


def comparison_snapshot(comparison: SurfaceComparison) -> Inputs:
    scenario = comparison.section.scenario
    snapshot = frozen_scenario(scenario, "section")
    road = next((road for road in snapshot["roads"] if road["id"] == comparison.section_id), None)
    if road is None:
        raise InputError({"section": "This road section is archived."})
    trucks = road["aadt"] * road["heavy_pct"] / 200 if comparison.trucks_a_lane is None else comparison.trucks_a_lane
    gradient = road["gradient_pct"] or 0 if comparison.gradient_pct is None else comparison.gradient_pct
    corrections = corrections_for(comparison.project, scenario.correction_set)
    return {
        **snapshot,
        "comparison": {
            "section": snapshot["roads"].index(road),
            "surfaces": _surfaces(comparison, road, corrections, comparison.engineering),
            "basis": _basis(comparison),
            "stress": {
                "gradient_pct": gradient,
                "advisory_speed_kmh": comparison.advisory_speed_kmh,
                "area": comparison.braking_area,
                "trucks_a_lane": trucks,
            },
        },
    }


def compare(inputs: Inputs, progress: Progress) -> Result:
    progress(0, "Predicting the level at each PPF")
    wanted = inputs["comparison"]
    road, (present, *others) = inputs["roads"][wanted["section"]], wanted["surfaces"]
    scene = cast(Snapshot, inputs)
    ppfs, _, energy = heard_ppfs(scene)
    exposed = ranking.Exposed(energy[:, wanted["section"]], energy.sum(axis=1), category_a_limits_db(scene, ppfs))
    length_m, stress_class = shapely.LineString(road["line"]).length, stress.stress_class(**wanted["stress"])
    terms = ranking.Terms(
        length_m * paved_width_m(road), road["speed_kmh"], stress_class, wanted["basis"]["house_price"]
    )
    rows = ranking.rank(present, others, exposed, terms)
    section = {name: road[name] for name in ("name", "aadt", "speed_kmh", "heavy_pct")}
    summary = {
        **{name: inputs[name] for name in ("correction_set", "criteria", "reach_m")},
        "basis": wanted["basis"],
        "section": section | {"surface": present["surface"], "length_m": length_m, "area_m2": terms.area_m2},
        "stress": wanted["stress"] | {"level": stress_class},
        "ppfs": len(energy),
        "best": rows[0]["surface"] if rows[0]["rank"] else "",
        "notes": list(dict.fromkeys(note for row in rows if row["rank"] for note in row["notes"])),
    }
    return Result(summary, documents={"candidates": rows})


def _section_decisions(treatment: Treatment) -> list[SurfaceComparison]:
    """The comparisons that set a limit on one of the scenario's sections."""
    own = SurfaceComparison.objects.active().filter(section__scenario=treatment.scenario_id, section__archived_at=None)
    return [comparison for comparison in own if comparison.engineering != Engineering()]


def _candidate_barriers(treatment: Treatment) -> list[Row]:
    proposed = treatment.barriers.filter(archived_at=None, status="proposed")
    # `absorptive` appears only when set, so that the fingerprints of stored searches still match.
    rows = proposed.values("id", "name", "kind", "geometry", "absorptive")
    return [{name: value for name, value in row.items() if value is not False} for row in rows]


def treatment_snapshot(treatment: Treatment) -> Inputs:
    snapshot, barriers = frozen_scenario(treatment.scenario, "scenario"), _candidate_barriers(treatment)
    _check_barriers(treatment, len(barriers))
    corrections = corrections_for(treatment.project, treatment.scenario.correction_set)
    untouched = Engineering(ruled_out=dict.fromkeys(candidate_names(treatment.own_rates), _NOT_OURS))
    limits = {road["id"]: treatment.engineering if is_in_project(road) else untouched for road in snapshot["roads"]}
    for comparison in _section_decisions(treatment):
        limits[comparison.section_id] |= comparison.engineering
    chosen = {barrier["id"] for barrier in barriers}
    return {
        **snapshot,
        "barriers": [barrier for barrier in snapshot["barriers"] if barrier["id"] not in chosen],
        "treatment": {
            **{name: getattr(treatment, name) for name in ("target", "budget", "cost_basis", "minimum_length_m")},
            **{name: getattr(treatment, name) for name in ("heights_m", "barrier_rate_per_m2")},
            **_basis(treatment),
            "rate": "cost_per_m2" if treatment.cost_basis == Treatment.CostBasis.LAYING else "whole_of_life_per_m2",
            "surfaces": [_surfaces(treatment, road, corrections, limits[road["id"]]) for road in snapshot["roads"]],
            "barriers": [b | {"line": line_of(b["geometry"])} for b in barriers],
        },
    }


def _check_barriers(treatment: Treatment, count: int) -> None:
    if count > MOST_BARRIERS:
        raise InputError({"barriers": f"Choose up to {MOST_BARRIERS} barriers."})
    if count and treatment.barrier_rate_per_m2 is None:
        raise InputError({"barrier_rate_per_m2": "Give a rate for the barriers. The guide has none."})
    if count and not treatment.heights_m:
        raise InputError({"heights_m": "Give at least one height to try."})


def search(inputs: Inputs, progress: Progress) -> Result:
    # The solver takes a second to import, which no page should wait for.
    from surfaces.methods.treatment.study import find_treatment, in_category_a

    wanted, study = inputs["treatment"], find_treatment(cast(TreatmentInputs, inputs), progress)
    figures = [
        {key: value for key, value in plan.items() if key not in ("sections", "barriers")} for plan in study.plans
    ]
    summary = {
        **{name: inputs[name] for name in ("correction_set", "criteria", "reach_m")},
        "basis": {key: value for key, value in wanted.items() if key not in ("surfaces", "barriers", "rate")},
        "ppfs": len(study.ppfs),
        "curve": [{"number": number} | plan for number, plan in enumerate(figures)],
        "best": study.best,
        "proven": study.proven,
        "confirmed_in_category_a": in_category_a(study.confirmed_db, study.limits_db),
        "category_a_db": sorted(set(study.limits_db.tolist())),
        "with_2014": [
            in_category_a(column, study.limits_db) for column in study.with_2014_db.T if np.isfinite(column).all()
        ],
        "confirmed_within_db": float(np.nanmax(np.abs(study.confirmed_db - study.levels_db[:, study.best]))),
        "stretch_m": study.stretch_m,
        "uncertainty_db": max(road["uncertainty_db"] for road in study.plans[study.best]["sections"]),
        "left_out": _left_out(wanted["surfaces"]),
    }
    plans = {f"plan-{number}": plan for number, plan in enumerate(study.plans)}
    return Result(summary, {"levels_db": study.levels_db}, {"ppfs": study.ppfs, **plans})


def _left_out(surfaces: list[list[Row]]) -> list[list[str]]:
    """Each reason for which a surface was not tried somewhere, with those surfaces."""
    reasons: dict[str, dict[str, None]] = {}
    for row in (row for own in surfaces for row in own[1:] if row["unusable"] and _NOT_OURS not in row["unusable"]):
        reasons.setdefault(row["unusable"], {})[row["surface"]] = None
    return [[", ".join(names), reason] for reason, names in reasons.items()]


COMPARISON = register(
    RunKind(
        name="surface-comparison",
        title="Surface comparison",
        version=f"1.{METHOD_VERSION}",
        snapshot=comparison_snapshot,
        fingerprint=lambda comparison: _fingerprint(comparison, comparison.section.scenario),
        compute=compare,
    )
)
SEARCH = register(
    RunKind(
        name="treatment-search",
        title="Treatment search",
        version=f"1.{METHOD_VERSION}",
        snapshot=treatment_snapshot,
        fingerprint=lambda treatment: [
            _fingerprint(treatment, treatment.scenario),
            _candidate_barriers(treatment),
            [[each.section_id, vars(each.engineering)] for each in _section_decisions(treatment)],
        ],
        compute=search,
    )
)
