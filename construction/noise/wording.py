"""Sentences that pages and documents share."""

from collections.abc import Iterable, Mapping
from typing import Any

from assessments.methods.counting import counted
from assessments.methods.wording import listed
from construction.methods.noise_criteria import Respite
from construction.methods.prediction.detailed.outdoors import Outdoors
from construction.methods.prediction.inputs import Work

METHOD = (
    "Levels follow section 4 of the State highway construction and maintenance noise and vibration guide (2019). They "
    "are for the loudest 15 minutes, 1 m from the façade. Crews take turns and the loudest is judged, with its "
    "machines in line 10 m apart. Plant with no crew works all at once, at its nearest point.",
    "The method leaves out absorption by the ground and the air. Measured levels are often several decibels lower, "
    "and more so beyond 200 m.",
    "A level is rounded to the whole decibel and judged in every period that the shifts touch while the building is "
    "in use. Public holidays count as Sundays.",
    "The limits depend on the days from the first to the last of all the works that affect the receiver.",
    "Where screening is counted, it follows ISO 9613-2 at 500 Hz, which has not been checked against the standard's "
    "text. It is at most 15 dB, is taken on the most exposed floor, and needs a barrier of 10 kg/m² with no gaps.",
)
DETAILED_METHOD = (
    "Levels follow ISO 9613-2:1996 in eight octave bands, downwind, with absorption by the ground and the air and "
    "screening by buildings, barriers and terrain. They are for the loudest 15 minutes, 1 m from the loudest wall and "
    "floor, with 3 dB added for that wall. Other reflections are left out.",
    "Crews take turns and the loudest is judged, with its machines in line 10 m apart where they are heard most. Each "
    "has its own spectrum or its type's. A temporary barrier is credited with at most 15 dB.",
    "The standard states ± 3 dB up to 1,000 m, and less certainty behind screens. Roadnoise was checked against the "
    "test cases of ISO/TR 17534-3, but not against the standard's text.",
    *METHOD[2:4],
)


def method_of(works: Iterable[Work], outdoors: Outdoors | None = None) -> list[str]:
    """How some activities were predicted."""
    works = list(works)
    if not (detailed := [work.name for work in works if work.is_detailed]):
        return list(METHOD)
    said = list(DETAILED_METHOD)
    if outdoors:
        weather = f"{outdoors.temperature_c:g} °C and {outdoors.humidity_pct:g}% humidity"
        ground = f"Roads and the work are hard ground, and other ground is {100 * outdoors.ground_factor:.0f}% soft"
        said.insert(1, f"{ground}{' except where it is mapped' if outdoors.areas else ''}. The air is at {weather}.")
    if len(detailed) == len(works):
        return said
    return [
        f"For {listed(detailed)}: {' '.join(said[:-2])}",
        f"For the other work: {' '.join(METHOD[:2])}",
        *METHOD[2:],
    ]


def respite_rule(respite: Respite | None) -> str:
    if respite is None:
        return "The project has no respite rule."
    level = "their night limit" if respite.above_db is None else f"{respite.above_db} dB"
    return (
        f"No neighbour is to be over {level} for more than {counted(respite.most_nights, 'night')} "
        f"without a break of {counted(respite.nights_off, 'quiet night')}."
    )


def respite_verdict(summary: Mapping[str, Any], respite: Respite | None) -> str:
    if not summary["longest_run"]:
        return "No neighbour is disturbed at night."
    longest = f"The longest run at any receiver is {counted(summary['longest_run'], 'disturbed night')} in a row."
    if respite is None:
        return longest
    if not summary["respite_breached"]:
        return f"The respite rule is met. {longest}"
    return f"The respite rule is broken at {counted(summary['respite_breached'], 'receiver')}. {longest}"
