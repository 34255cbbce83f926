"""The terms that a document explains at its end."""

import re
from collections.abc import Mapping, Sequence

from assessments.documents.model import Block, Facts, Heading

# How to spot each term in the text, its name, and what it means.
_TERMS = [
    ("dB", "dB", "Decibels. A sound 10 dB higher seems about twice as loud."),
    ("LAeq", "LAeq", "The average level over a period, here the loudest 15 minutes."),
    ("LAFmax", "LAFmax", "The level at the loudest moment."),
    ("[Rr]eceivers?", "Receiver", "A building where a level is judged."),
    ("façade", "Façade", "A building's outside wall."),
    ("on-time", "On-time", "The share of the loudest 15 minutes for which a machine runs."),
    ("[Rr]espite", "Respite", "Quiet nights between runs of noisy ones."),
    ("ppv", "ppv", "Peak particle velocity: the size of a vibration."),
    (
        "Category [AB]",
        "Category A and B",
        "Vibration limits. Over A, it must be assessed and managed; over B, monitored as well.",
    ),
    ("[Ss]etbacks?", "Setback", "The distance from a machine beyond which a limit is met."),
    ("LZpeak", "LZpeak", "The peak air pressure from a blast, with no weighting for the ear."),
    ("FWD", "FWD", "Falling weight deflectometer: a test that drops a weight on the ground and records its response."),
    ("CRTN", "CRTN", "Calculation of Road Traffic Noise, the method used to predict noise from traffic."),
    ("L10", "L10", "The level that is exceeded for a tenth of the time."),
    ("PPFs?", "PPF", "Protected premises and facilities, such as homes, schools, marae and hospital wards."),
]


def terms_in(blocks: Sequence[Block], own: Mapping[str, str] | None = None) -> list[Block]:
    """A section that explains those which the blocks use."""
    text = repr(blocks)
    used = [
        (name, (own or {}).get(name, meaning))
        for spotted, name, meaning in _TERMS
        if re.search(rf"(?:\b|\\n){spotted}\b", text)
    ]
    return [Heading("Terms"), Facts(used)] if used else []
