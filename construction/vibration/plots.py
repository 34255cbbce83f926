"""Level against distance, and the FWD fit, as SVG."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from assessments.documents import figures
from construction.methods.vibration import fwd
from construction.methods.vibration.equations import Floats

_LIMIT_COLOURS = (figures.AMBER, figures.RED, figures.GREY, figures.GREY)
_LEAST_PPV_MM_S = 0.01


def against_distance(
    level: Callable[[Any], Floats],
    distance_m: float,
    limits: Mapping[str, float],
    label: str,
    in_range: Callable[[float], bool] = lambda distance_m: True,
) -> bytes:
    """The curve is dotted where the method is outside its range. Vibration gets a logarithmic scale."""
    distances = np.geomspace(min(2, distance_m / 2), max(200, distance_m * 4), 240)
    levels, here = level(distances), float(level(distance_m))
    valid = np.array([in_range(distance) for distance in distances])
    with figures.chart(15, 9) as (figure, axes):
        axes.plot(distances, np.where(valid, levels, np.nan), color=figures.TEAL, label="Predicted")
        if not valid.all():
            axes.plot(distances, levels, color=figures.TEAL, linestyle=":", label="Outside the method's range")
        for (name, limit), colour, dashes in zip(
            limits.items(), _LIMIT_COLOURS, ("--", "-.", "--", "-."), strict=False
        ):
            axes.axhline(limit, color=colour, linestyle=dashes, linewidth=1.1, label=name)
        axes.plot([distance_m], [here], "o", color="black", label=f"At {distance_m:g} m")
        axes.set(xscale="log", xlabel="Distance (m)", ylabel=label, xlim=(distances[0], distances[-1]))
        if "mm/s" in label and here > 0:
            axes.set_yscale("log")
            axes.set_ylim(bottom=min(here / 2, max(axes.get_ylim()[0], _LEAST_PPV_MM_S)))
            if axes.get_ylim()[1] < 1000 * axes.get_ylim()[0]:
                _round_ticks(axes.yaxis)
        _round_ticks(axes.xaxis)
        figure.legend(loc="outside lower center", ncols=3)
        return figures.svg(figure)


def fwd_fit(sensor_distances_m: Sequence[float], sensor_ppv_mm_s: Sequence[float], test_energy_j: float) -> bytes:
    line = fwd.fit(sensor_distances_m, sensor_ppv_mm_s, test_energy_j)
    measured = fwd.scaled_distance(sensor_distances_m, test_energy_j)
    scaled = np.geomspace(measured.min() / 1.5, measured.max() * 1.5, 2)
    with figures.chart(15, 9) as (figure, axes):
        axes.plot(measured, sensor_ppv_mm_s, "o", color="black", label="Sensors")
        axes.plot(scaled, line.b * scaled**line.m, label=f"Fit: {line.b:.3g} × SD^{line.m:.3g}")
        axes.plot(
            scaled, line.upper_b * scaled**line.m, "--", label=f"95% confidence: {line.upper_b:.3g} × SD^{line.m:.3g}"
        )
        axes.set(xscale="log", yscale="log", xlabel="Scaled distance, SD (m/√J)", ylabel="ppv (mm/s)")
        _round_ticks(axes.xaxis)
        _round_ticks(axes.yaxis)
        figure.legend(loc="outside lower center", ncols=3)
        return figures.svg(figure)


def _round_ticks(axis: Any) -> None:
    from matplotlib.ticker import LogLocator, NullFormatter

    axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_minor_formatter(NullFormatter())
