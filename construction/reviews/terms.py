"""The terms that every reviewed document explains at its end."""

from assessments.documents.model import Facts

TERMS = Facts(
    [
        ("dB", "Decibels, weighted as the ear hears them. A sound 10 dB higher seems about twice as loud."),
        ("LAeq", "The average level over a period, here the loudest 15 minutes."),
        ("LAFmax", "The level at the loudest moment."),
        ("ppv", "Peak particle velocity: the size of a vibration, in millimetres a second (mm/s)."),
        ("Category A and B", "Vibration limits. Over A, it must be assessed and managed; over B, monitored as well."),
        ("PPF", "Protected premises and facilities, such as homes, schools, marae and hospital wards."),
    ]
)
