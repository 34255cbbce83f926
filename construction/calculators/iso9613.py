"""Octave-band levels at many receivers, among barriers, buildings, ground and terrain."""

from collections.abc import Iterator
from typing import NotRequired

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from typing_extensions import TypedDict

from assessments.calculator_kit.spec import Calculator, Output, Step
from construction.calculators._iso9613_input import PropagationInput
from construction.methods.iso9613.bands import a_weighted_db
from construction.methods.iso9613.engine import Points, PreparedScene
from construction.methods.iso9613.scene import ACCURACY, HIGHEST_M, RANGE_M
from construction.methods.iso9613.working import TERMS, Ray

MOST_NAMED = 5


class ListenerResult(TypedDict):
    """Free field and downwind, from all the sources. The octaves are unweighted, from 63 Hz to 8 kHz."""

    laeq_db: float
    octaves_db: list[float]
    rays: NotRequired[list[list[Ray]]]


class PropagationOutput(Output):
    receivers: list[ListenerResult] = Field(title="Receivers", description="In the order given.")
    accuracy: str = Field(title="Accuracy")


def calculate(given: PropagationInput) -> PropagationOutput:
    prepared = PreparedScene(given.scene())
    starts = [(each.x, each.y, each.height_m) for each in given.sources]
    ends = [(each["x"], each["y"], each.get("height_m", 1.5)) for each in given.receivers]
    sources, receivers = prepared.place(starts), prepared.place(ends)
    octaves = prepared.levels(sources, [each.lw_octaves_db for each in given.sources], receivers)
    results: list[ListenerResult] = [
        {"laeq_db": laeq_db, "octaves_db": octaves_db}
        for laeq_db, octaves_db in zip(a_weighted_db(octaves).tolist(), octaves.tolist(), strict=True)
    ]
    working = []
    if given.working:
        working = [Step(term=term, equation=equation, source="ISO 9613-2") for term, equation in TERMS.items()]
        for result, end in zip(results, ends, strict=True):
            result["rays"] = [prepared.explain(start, end) for start in starts]
    warnings = [*_about_points(sources, receivers), *_about_scene(prepared)]
    return PropagationOutput.model_construct(receivers=results, warnings=warnings, working=working, accuracy=ACCURACY)


def _named(field: str, marked: NDArray[np.bool_], message: str) -> Iterator[str]:
    if len(numbers := np.flatnonzero(marked)):
        others = f" and {len(numbers) - MOST_NAMED:,} more" if len(numbers) > MOST_NAMED else ""
        yield f"{', '.join(f'{field}.{number}' for number in numbers[:MOST_NAMED])}{others}: {message}"


def _about_points(sources: Points, receivers: Points) -> Iterator[str]:
    for field, points in (("sources", sources), ("receivers", receivers)):
        yield from _named(field, points.indoors, "inside a building, so that building is left out of its paths.")
        message = "outside the terrain or in a gap, where the ground takes the nearest known height."
        yield from _named(field, points.off_terrain, message)
    nearest_m, at = np.full(len(receivers), np.inf), receivers.at
    for x, y, z, _ in sources.at.tolist():
        np.minimum(nearest_m, np.sqrt((at["x"] - x) ** 2 + (at["y"] - y) ** 2 + (at["z"] - z) ** 2), out=nearest_m)
    yield from _named("receivers", nearest_m < 1, "within 1 m of a source, and taken as 1 m from it.")
    message = f"over {RANGE_M:,.0f} m from every source, beyond the range for which ISO 9613-2 states an accuracy."
    yield from _named("receivers", nearest_m > RANGE_M, message)
    message = f"the path's mean height is over {HIGHEST_M:.0f} m, above the range that ISO 9613-2 states."
    yield from _named("receivers", (at["height_m"] + sources.at["height_m"].max()) / 2 > HIGHEST_M, message)


def _about_scene(prepared: PreparedScene) -> Iterator[str]:
    scene = prepared.scene
    for field, count in (("buildings", len(scene.buildings)), ("barriers", len(scene.barriers))):
        used = [outline.number for outline in prepared.outlines if outline.is_building == (field == "buildings")]
        yield from _named(field, ~np.isin(np.arange(count), used), "left out, having no size above the ground.")
    if scene.terrain and np.isnan(scene.terrain.heights_m).any():
        yield "terrain: it has gaps, where the ground takes the nearest known height."
    if not -20 <= scene.temperature_c <= 50 or scene.humidity_pct < 10:
        yield "Air absorption is less certain outside −20 to 50 °C, or under 10% humidity."


CALCULATOR = Calculator(
    title="Sound propagation by ISO 9613-2",
    summary="Octave-band levels from point sources among barriers, buildings, ground and terrain, in NZTM metres.",
    input=PropagationInput,
    output=PropagationOutput,
    calculate=calculate,
    example={
        "sources": [
            {"x": 1570000, "y": 5180000, "height_m": 1.5, "lw_octaves_db": [108, 106, 102, 101, 100, 97, 92, 85]}
        ],
        "receivers": [{"x": 1570060, "y": 5180010, "height_m": 1.5}],
        "ground_factor": 0.5,
        "buildings": [
            {"outline": [[1570020, 5179995], [1570032, 5179995], [1570032, 5180008], [1570020, 5180008]], "height_m": 5}
        ],
    },
    page=None,
)
