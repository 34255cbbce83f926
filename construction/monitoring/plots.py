"""Measurements drawn against their limits, as PNG."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import AbstractContextManager
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from assessments.documents import figures
from assessments.documents.figures import AMBER, GREY, RED, TEAL
from assessments.methods.calendar import TIME_ZONE
from assessments.methods.wording import days
from construction.methods.monitoring.combining import MINUTE_MS, Arrays, Floats
from construction.methods.monitoring.verdicts import EXCEEDING
from construction.methods.monitoring.vibration import CURVE_HZ, Damage, VibrationLimits
from construction.methods.monitoring.wording import moment_at
from construction.monitoring.logs.services import JUDGED_MINUTES, excluded_spans
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import VibrationSheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DAY_MS = 24 * 60 * MINUTE_MS
_PREDICTED, _MAXIMUM = "#7a4fa3", "#9aa7ad"
_DAY_FIRST = ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%H:%M:%S"]

Points = tuple[Damage, Floats, Floats]
"""A curve, and the ppv and frequency of the readings that are held to it."""


def _chart(narrow: bool) -> AbstractContextManager[tuple["Figure", "Axes"]]:
    return figures.chart(10, 10) if narrow else figures.chart(21, 9)


def _finished(figure: "Figure", narrow: bool) -> bytes:
    if keys := figure.axes[0].get_legend_handles_labels()[0]:
        figure.legend(
            loc="outside lower center", ncols=2 if narrow else 5 if len(keys) == 5 else 4, fontsize=8 if narrow else 9
        )
    return figures.png(figure, dpi=150)


def _steps(axes: "Axes", periods: Arrays, minutes: int, values: Floats, label: str, **style: Any) -> None:
    """A level across each period. A period with no value leaves a gap."""
    if not np.isnan(values).all():
        edges_ms = np.column_stack([periods["start_ms"], periods["start_ms"] + minutes * MINUTE_MS]).ravel()
        axes.plot(edges_ms / _DAY_MS, np.repeat(values, 2), label=label, **style)


def over_time(view: View, narrow: bool = False) -> bytes:
    periods, judged, spans = view.periods, view.judged, excluded_spans(view.log)
    with _chart(narrow) as (figure, axes):
        if len(periods["start_ms"]):
            marked = _noise(axes, view) if view.log.kind == "noise" else _vibration(axes, view)
            _steps(axes, judged, JUDGED_MINUTES, judged["predicted"], "Predicted", color=_PREDICTED, linestyle=":")
            if view.minutes == JUDGED_MINUTES and (over := np.isin(judged["verdict"], EXCEEDING)).any():
                middles = (judged["start_ms"][over] + JUDGED_MINUTES * MINUTE_MS / 2) / _DAY_MS
                axes.plot(middles, marked[over], "^", color=RED, markersize=4, label="Over a limit")
            if spans:
                bars = [(start / _DAY_MS, (end - start) / _DAY_MS) for start, end in spans]
                limits = axes.get_ylim()
                axes.broken_barh(
                    bars, (0, 1), color=GREY, alpha=0.25, label="Excluded", transform=axes.get_xaxis_transform()
                )
                axes.set_ylim(limits)
            _time_axis(axes, periods["start_ms"][0], periods["start_ms"][-1] + view.minutes * MINUTE_MS, narrow)
        else:
            _say(axes, "Nothing was logged between those times")
        return _finished(figure, narrow)


def _say(axes: "Axes", words: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, words, ha="center", transform=axes.transAxes)


def _noise(axes: "Axes", view: View) -> Floats:
    periods, judged = view.periods, view.judged
    _steps(axes, periods, view.minutes, periods["lafmax_db"], "LAFmax", color=_MAXIMUM, linewidth=0.7)
    _steps(axes, judged, JUDGED_MINUTES, judged["lafmax_limit_db"], "LAFmax limit", color=GREY, linewidth=0.7, ls="-.")
    _steps(axes, judged, JUDGED_MINUTES, judged["limit_db"], "LAeq(15 min) limit", color=RED, linewidth=1.1, ls="--")
    _steps(axes, periods, view.minutes, periods["laeq_db"], f"LAeq({view.minutes} min)", color=TEAL, linewidth=1.3)
    axes.set_ylabel("Level indoors (dB)" if view.log.position == "indoors" else "Level at the façade (dB)")
    by_maximum = judged["lafmax_db"] - judged["lafmax_limit_db"] > judged["laeq_db"] - judged["limit_db"]
    return np.where(by_maximum, judged["lafmax_db"], judged["laeq_db"])


def _vibration(axes: "Axes", view: View) -> Floats:
    """Limits are shown as the reading at the transducer that would reach them."""
    periods, judged = view.periods, view.judged
    for name, colour, dashes in (("a", AMBER, "--"), ("b", RED, "-.")):
        reached = judged[f"limit_{name}"] / judged["factor"]
        _steps(
            axes, judged, JUDGED_MINUTES, reached, f"Category {name.upper()}", color=colour, linewidth=1.1, ls=dashes
        )
    _steps(axes, periods, view.minutes, periods["peak_mm_s"], "Highest ppv", color=TEAL, linewidth=1.3)
    axes.set_ylabel("ppv at the transducer (mm/s)")
    axes.set_ylim(bottom=0, auto=True)
    return judged["ppv_mm_s"]


def _time_axis(axes: "Axes", first_ms: int, last_ms: int, narrow: bool) -> None:
    from matplotlib import dates

    locator = dates.AutoDateLocator(TIME_ZONE, minticks=3, maxticks=6 if narrow else 10)
    at_midnight = ["", "%Y", "%d %b", "%d %b", "%H:%M", "%H:%M"]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(
        dates.ConciseDateFormatter(locator, TIME_ZONE, _DAY_FIRST, zero_formats=at_midnight, show_offset=False)
    )
    first_day, last_day = (moment_at(ms).astimezone(TIME_ZONE).date() for ms in (first_ms, last_ms - 1))
    axes.set_xlabel(days(first_day, last_day))
    axes.set_xlim(first_ms / _DAY_MS, last_ms / _DAY_MS)


def log_on_the_curve(view: View, narrow: bool = False) -> bytes:
    """Each period's highest reading and its worst one."""
    judged, damage = view.judged, None
    if view.log.kind == "vibration":
        damage = VibrationLimits.from_json(view.log.result.limits).damage
    if damage is None:
        return _on_the_curve([], narrow)
    ppv_mm_s = np.concatenate([judged["peak_mm_s"], judged["ppv_mm_s"]]) * damage.factor
    return _on_the_curve([(damage, ppv_mm_s, np.concatenate([judged["peak_hz"], judged["frequency_hz"]]))], narrow)


def sheets_on_the_curve(sheets: Iterable[VibrationSheet], narrow: bool = False) -> bytes:
    held_to: dict[Damage, list[tuple[float, float | None]]] = defaultdict(list)
    for sheet in sheets:
        if sheet.purpose != "machine" and (damage := VibrationLimits.from_json(sheet.limits).damage):
            curve = Damage(damage.a, tuple(damage.corners_hz), tuple(damage.corners_b), 1)
            held_to[curve].append((sheet.peak_mm_s * damage.factor, sheet.frequency_hz))
    points: Any = [(curve, *np.array(readings, dtype=float).T) for curve, readings in held_to.items()]
    return _on_the_curve(points, narrow)


def _on_the_curve(groups: list[Points], narrow: bool) -> bytes:
    with _chart(narrow) as (figure, axes):
        if not groups:
            _say(axes, "No readings at a foundation or on the ground")
            return _finished(figure, narrow)
        highest_hz = max(100, *(np.nan_to_num(hz).max(initial=0) * 1.1 for _, _, hz in groups))
        along_hz = np.append(CURVE_HZ[1:], highest_hz)
        for at, (damage, ppv_mm_s, frequency_hz) in enumerate(groups):
            colour, marker = figures.SERIES[at % len(figures.SERIES)], "osD^v"[at % 5]
            which = f" (from {damage.corners_b[0]:g} mm/s)" if len(groups) > 1 else ""
            a, b = damage.at(along_hz)
            axes.plot(along_hz, a, color=GREY, linestyle="--", linewidth=1.1, label=None if at else "Category A")
            axes.plot(along_hz, b, color=colour if which else RED, label=f"Category B{which}")
            dots = partial(axes.plot, marker=marker, linestyle="", markersize=5, color=colour)
            unknown = np.isnan(frequency_hz) & ~np.isnan(ppv_mm_s)
            dots(np.maximum(frequency_hz, 1), ppv_mm_s, alpha=0.7, label=f"Measured{which}")
            if unknown.any():
                dots(np.ones(unknown.sum()), ppv_mm_s[unknown], fillstyle="none", label="No frequency")
        axes.set(xscale="log", yscale="log", xlim=(0.9, highest_hz))
        axes.set(xlabel="Frequency (Hz)", ylabel="ppv at the foundation (mm/s)")
        _plain_ticks(axes)
        return _finished(figure, narrow)


def _plain_ticks(axes: "Axes") -> None:
    from matplotlib.ticker import LogLocator

    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.minorticks_off()
