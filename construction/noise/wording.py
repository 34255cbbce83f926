"""Sentences that pages and documents share."""

from collections.abc import Mapping
from typing import Any

from assessments.methods.counting import counted
from construction.methods.noise_criteria import Respite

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
