"""Finds the best treatment of a scenario, describes each plan on the curve, and confirms the best by CRTN."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import shapely

from assessments.methods.decibels import whole_db_array
from surfaces.methods.assessment import exposure, levels_2014_db, prepared_scene
from surfaces.methods.candidates import Row
from surfaces.methods.economics import benefit_dollars
from surfaces.methods.snapshot import Snapshot
from surfaces.methods.stretches import part_of
from surfaces.methods.treatment.framing import Framed, TreatmentInputs, frame
from surfaces.methods.treatment.problem import Floats, Plan
from surfaces.methods.treatment.search import Target, search


@dataclass(frozen=True)
class Study:
    plans: list[Row]
    """The points of the curve, cheapest first."""
    best: int
    proven: bool
    ppfs: list[Row]
    levels_db: Floats
    """[PPF, plan]"""
    confirmed_db: Floats
    """[PPF], from a full CRTN run of the best plan."""
    with_2014_db: Floats
    """[PPF, untreated or with the best plan], with the 2014 corrections. NaN unless the draft set is in use."""
    limits_db: Floats
    stretch_m: float


def find_treatment(snapshot: TreatmentInputs, progress: Callable[[float, str], object]) -> Study:
    wanted = snapshot["treatment"]
    progress(0, "Predicting each stretch of road")
    framed = frame(snapshot, lambda done: progress(0.1 + 0.3 * done, "Trying each barrier"))
    progress(0.4, "Searching for the best treatment")
    found = search(framed.problem, Target(wanted["target"]), wanted["budget"] or 0)
    progress(0.9, "Confirming by a full prediction")
    plans = [_describe(snapshot, framed, plan) for plan in found.curve]
    best = found.curve.index(found.best)
    treated = snapshot | {"roads": plans[best]["sections"], "barriers": snapshot["barriers"] + plans[best]["barriers"]}
    confirmed_db, treated_2014_db = _predict(treated, framed)
    return Study(
        plans=plans,
        best=best,
        proven=found.proven,
        ppfs=[
            {"id": ppf["id"], "label": ppf["label"], "x": ppf["x"], "y": ppf["y"], "category_a_db": limit_db}
            for ppf, limit_db in zip(framed.ppfs, framed.limits_db.tolist(), strict=True)
        ],
        levels_db=np.column_stack([framed.problem.levels_db(plan) for plan in found.curve]),
        confirmed_db=confirmed_db,
        with_2014_db=np.column_stack([_predict(snapshot, framed)[1], treated_2014_db]),
        limits_db=framed.limits_db,
        stretch_m=float(np.median(framed.problem.lengths_m)),
    )


def _predict(snapshot: Snapshot, framed: Framed) -> tuple[Floats, Floats]:
    prepared = prepared_scene(snapshot)
    found = exposure(snapshot, framed.ppfs, prepared)
    levels_db = found.worst(found.level_db)
    return levels_db, levels_2014_db(snapshot, prepared, found.worst(found.points), levels_db)


def in_category_a(levels_db: Floats, category_a_db: Floats) -> int:
    return int((whole_db_array(levels_db) <= category_a_db).sum())


def _describe(snapshot: TreatmentInputs, framed: Framed, plan: Plan) -> Row:
    problem, wanted = framed.problem, snapshot["treatment"]
    sections = sorted(_sections(snapshot, framed, plan), key=lambda part: (part["id"], part["start_m"]))
    barriers = [
        barrier
        | {
            "height_m": wanted["heights_m"][option - 1],
            "length_m": shapely.LineString(barrier["line"]).length,
            "cost": float(choice.costs[option]),
        }
        for barrier, choice, option in zip(wanted["barriers"], problem.barriers, plan.barriers, strict=True)
        if option
    ]
    return {
        "cost": problem.cost(plan),
        "in_category_a": problem.protected(plan),
        "reduction_db": problem.reduction_db(plan),
        "benefit": benefit_dollars(problem.reduction_db(plan), wanted["house_price"]),
        "resurfaced_m": sum(part["end_m"] - part["start_m"] for part in sections if part["resurfaced"]),
        "barrier_m": sum(barrier["length_m"] for barrier in barriers),
        "sections": sections,
        "barriers": barriers,
    }


def _sections(snapshot: TreatmentInputs, framed: Framed, plan: Plan) -> Iterator[Row]:
    """The scenario's road sections, cut where the surface changes. Parts of one length of new surface share a `run`."""
    chosen = [(stretch.section, option) for stretch, option in zip(framed.stretches, plan.surfaces, strict=True)]
    runs = {index: run.start for run, _ in framed.problem.runs(plan.surfaces) for index in run}
    for (section, option), members in groupby(range(len(chosen)), chosen.__getitem__):
        indexes, road = list(members), snapshot["roads"][section]
        start_m = min(framed.stretches[index].start_m for index in indexes)
        end_m = max(framed.stretches[index].end_m for index in indexes)
        present, laid = framed.options[section][0], framed.options[section][option]
        part = {key: value for key, value in part_of(road, start_m, end_m).items() if key != "geometry"}
        yield part | {
            "start_m": start_m,
            "end_m": end_m,
            "resurfaced": bool(option),
            "was": present["surface"],
            "was_life_years": present["life_years"],
            "surface": laid["surface"] if option else road["surface"],
            "surface_correction_db": laid["correction_db"],
            "correction_2014_db": laid.get("correction_2014_db"),
            "change_db": laid["correction_db"] - present["correction_db"],
            "life_years": laid["life_years"],
            "notes": laid["notes"],
            "uncertainty_db": laid["uncertainty_db"],
            "run": runs.get(indexes[0]),
            "cost": float(framed.problem.costs[indexes, option].sum()),
        }
