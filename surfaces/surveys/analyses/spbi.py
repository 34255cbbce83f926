from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from assessments.parsing.result import Row
from surfaces.methods.names import known_surface
from surfaces.methods.surface import Family
from surfaces.methods.surveys import spbi
from surfaces.methods.wording import signed
from surfaces.surveys.findings import Findings, Listing, unknown_surfaces
from surfaces.surveys.models import Survey

if TYPE_CHECKING:
    from matplotlib.axes import Axes

METHOD = (
    "This follows The Queensland Department of Main Roads Pavement Surface Noise Resource Manual (Hall and Samuels, "
    "2005). Each site's index is worked out for the eight mixes of cars, medium trucks and heavy trucks, and averaged "
    "by surface. The reference is the average of the dense graded asphalt sites at the same speed. The index compares "
    "surfaces, and is not a correction to CRTN."
)
_MIXES = ["-".join(f"{pct:g}" for pct in mix) for mix in spbi.MIXES_PCT]

Indices = dict[tuple[str, str], list[float]]


def analyse(survey: Survey, rows: list[Row]) -> Findings:
    sites, dense = defaultdict(list), defaultdict(list)
    for row in rows:
        levels = [row[key] for key in ("car_db", "medium_truck_db", "heavy_truck_db")]
        sites[row["speed"], row["surface"]].append(
            found := [spbi.spbi_db(levels, m, row["speed"]) for m in spbi.MIXES_PCT]
        )
        if (surface := known_surface(row["surface"])) and surface.family is Family.DENSE:
            dense[row["speed"]].append(found)
    in_order = sorted(sites, key=lambda key: (list(spbi.SPEEDS_KMH).index(key[0]), key[1]))
    indices: Indices = {key: np.mean(sites[key], axis=0).tolist() for key in in_order}
    compared = [
        (
            surface,
            speed.title(),
            len(sites[speed, surface]),
            *spbi.difference_db(found, np.mean(dense[speed], axis=0).tolist()),
        )
        for (speed, surface), found in indices.items()
        if speed in dense
    ]
    warnings = unknown_surfaces(rows, "it is listed as typed, and is never the reference")
    if unmatched := [speed for speed in spbi.SPEEDS_KMH if speed not in dense and any(s == speed for s, _ in sites)]:
        warnings.append(f"There is no dense graded asphalt to compare with at {' or '.join(unmatched)} speed.")
    fastest = in_order[-1][0]
    return Findings(
        _answer(compared),
        METHOD,
        [
            Listing(
                "Against dense graded asphalt",
                ["Surface", "Speed", "Sites", "Mean difference (dB)", "Standard deviation (dB)"],
                compared,
                note="The mean and standard deviation are over the eight traffic mixes.",
            ),
            Listing(
                "Index by traffic mix (dB)",
                ["Surface", "Speed", *_MIXES],
                [(surface, speed.title(), *found) for (speed, surface), found in indices.items()],
                note="Each mix gives the percentages of cars, medium trucks and heavy trucks.",
            ),
        ],
        warnings,
        draw=partial(_draw, {surface: found for (speed, surface), found in indices.items() if speed == fastest}),
        plot_title=f"The index of each surface at {fastest} speed, by traffic mix",
    )


def _answer(compared: Sequence[tuple[str, str, int, float, float]]) -> str:
    if not compared:
        return "The indices are below. Add a dense graded asphalt site to compare them with."
    ranked = sorted(compared, key=lambda row: row[3])
    said = [
        f"{signed(row[3])} dB for {row[0]} at {row[1].lower()} speed" for row in dict.fromkeys((ranked[0], ranked[-1]))
    ]
    return f"Against dense graded asphalt, the index {'runs from' if said[1:] else 'is'} {' to '.join(said)}."


def _draw(indices: dict[str, list[float]], axes: "Axes") -> None:
    for (surface, found), marker in zip(indices.items(), cycle("os^Dv"), strict=False):
        axes.plot(_MIXES, found, marker=marker, label=surface)
    axes.set(xlabel="Cars, medium trucks and heavy trucks (%)", ylabel="Index (dB)")
