"""Road-traffic noise at many receivers, among roads, barriers, buildings and terrain."""

import math
from collections import Counter
from dataclasses import replace
from typing import NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from assessments.calculator_kit.spec import Calculator, Output, Step
from surfaces.calculators._scene_input import SceneInput
from surfaces.methods.crtn.engine import PreparedScene
from surfaces.methods.crtn.equations import FACADE_DB, L10_TO_LAEQ_DB
from surfaces.methods.crtn.flags import MESSAGES, names
from surfaces.methods.crtn.segments import TERMS, Segment
from surfaces.methods.crtn.sources import joined


class ReceiverResult(TypedDict):
    """Levels are null where there is no result, and LAeq(24h) is also null for hourly traffic."""

    laeq_24h_db: float | None
    l10_db: float | None
    warnings: list[str]
    segments: NotRequired[list[Segment]]


class SceneOutput(Output):
    receivers: list[ReceiverResult] = Field(title="Receivers", description="In the order given.")


def calculate(given: SceneInput) -> SceneOutput:
    scene = given.scene()
    prepared = PreparedScene(scene)
    warnings = prepared.warnings
    # The working, and gradients taken from the terrain, are by section. Otherwise fewer, longer roads are quicker.
    if not given.working and not scene.terrain and len(roads := joined(scene.roads)) < len(scene.roads):
        prepared = PreparedScene(replace(scene, roads=roads))
    points = np.array([(each["x"], each["y"], each.get("height_m", 1.5)) for each in given.receivers])
    levels = prepared.levels(points)
    flags = levels.flags.tolist()
    receivers = [
        _result(level, flag, scene.hourly, receiver.get("facade", False))
        for level, flag, receiver in zip(levels.laeq_24h_db.tolist(), flags, given.receivers, strict=True)
    ]
    working = []
    if given.working:
        working = [Step(term=f"{term} ({name})", equation=equation) for name, (term, equation) in TERMS.items()]
        for receiver, point in zip(receivers, points, strict=True):
            receiver["segments"] = prepared.explain(point)
    return SceneOutput.model_construct(receivers=receivers, warnings=warnings + _summary(flags), working=working)


def _result(level_db: float, flags: int, hourly: bool, facade: bool) -> ReceiverResult:
    if math.isnan(level_db):
        return {"laeq_24h_db": None, "l10_db": None, "warnings": names(flags)}
    l10_db = level_db - (0 if hourly else L10_TO_LAEQ_DB) + (FACADE_DB if facade else 0)
    return {"laeq_24h_db": None if hourly else level_db, "l10_db": l10_db, "warnings": names(flags)}


def _summary(flags: list[int]) -> list[str]:
    counts: Counter[str] = Counter()
    for flag, count in Counter(flags).items():
        counts.update(dict.fromkeys(names(flag), count))
    return [
        f"{count:,} receiver{'' if count == 1 else 's'} marked {name}: {MESSAGES[name]}"
        for name, count in counts.items()
    ]


CALCULATOR = Calculator(
    title="Road-traffic noise in a scene",
    summary="The level at each receiver from roads, barriers, buildings, ground and terrain, in NZTM metres.",
    input=SceneInput,
    output=SceneOutput,
    calculate=calculate,
    example={
        "roads": [
            {
                "line": [[1570000, 5180000], [1572000, 5180000]],
                "width_m": 10,
                "aadt": 12000,
                "speed_kmh": 100,
                "heavy_pct": 10,
            }
        ],
        "barriers": [{"line": [[1570900, 5180009], [1571100, 5180009]], "height_m": 2.5}],
        "receivers": [{"x": 1571000, "y": 5180040, "height_m": 1.5}],
    },
    page=None,
)
