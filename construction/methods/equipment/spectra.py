"""The shape of a machine's sound across the octave bands from 63 Hz to 8 kHz."""

from collections.abc import Sequence

from assessments.methods.decibels import energy_sum
from construction.methods.equipment.types import SPECTRA, type_named

A_WEIGHTING_DB = (-26.2, -16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1)


def normalised(bands_db: Sequence[float]) -> tuple[float, ...]:
    """Unweighted bands moved so that their A-weighted sum is 0 dB. Adding a level then gives that level's bands."""
    total = float(energy_sum([band + weight for band, weight in zip(bands_db, A_WEIGHTING_DB, strict=True)]))
    return tuple(band - total for band in bands_db)


def spectrum_of(type_slug: str) -> tuple[float, ...]:
    """A machine of unknown type is taken as a diesel loader.

    >>> round(spectrum_of("concrete-saw")[0] + 91)
    72
    """
    return normalised(SPECTRA[type_named(type_slug).spectrum].bands)
