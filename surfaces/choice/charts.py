"""Each function draws on a run's stored result, and saves with `figures.svg` or `figures.png`."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from assessments.documents import figures
from assessments.runs.models import Run

if TYPE_CHECKING:
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

Save = Callable[["Figure"], bytes]


def _dollar_ticks(axis: "Axis") -> None:
    axis.set_major_formatter(lambda value, _: f"{('−' if value < 0 else '')}${abs(value):,.0f}")
    axis.get_major_locator().set_params(nbins=6)  # type: ignore[call-arg]


def value_chart(run: Run, save: Save = figures.svg) -> bytes:
    ranked = [row for row in run.document("candidates") if row["rank"]]
    places = range(len(ranked))
    with figures.chart(height_cm=2.5 + 0.75 * len(ranked)) as (figure, axes):
        costs, benefits = ([row[name] for row in ranked] for name in ("whole_of_life", "benefit"))
        axes.barh([at - 0.2 for at in places], costs, 0.38, color=figures.AMBER, label="Whole-of-life cost")
        axes.barh([at + 0.2 for at in places], benefits, 0.38, color=figures.TEAL, label="Value of the change in noise")
        axes.set_yticks(places, [row["surface"] + (" (present)" if row["is_present"] else "") for row in ranked])
        axes.invert_yaxis()
        axes.grid(axis="y", visible=False)
        _dollar_ticks(axes.xaxis)
        figure.legend(loc="outside upper right", ncols=2)
        return save(figure)


def curve_chart(run: Run, save: Save = figures.svg) -> bytes:
    summary = run.summary
    costs, counts = ([plan[name] for plan in summary["curve"]] for name in ("cost", "in_category_a"))
    with figures.chart() as (figure, axes):
        axes.plot(costs, counts, "o-", drawstyle="steps-post", label="Plans, by number")
        axes.plot(costs[summary["best"]], counts[summary["best"]], "D", markersize=10, label="Best for the target")
        axes.axhline(summary["ppfs"], color=figures.GREEN, linestyle="dashed", linewidth=1, label="Every PPF")
        if summary["basis"]["target"] != "all" and summary["basis"]["budget"] <= 1.5 * costs[-1]:
            axes.axvline(summary["basis"]["budget"], color=figures.GREY, linestyle="dotted", label="Budget")
        for number, place in enumerate(zip(costs, counts, strict=True)):
            axes.annotate(str(number), place, xytext=(-4, 7), textcoords="offset points", ha="right")
        axes.set(xlabel="Cost", ylabel="PPFs in Category A")
        axes.margins(0.05, 0.12)
        axes.yaxis.get_major_locator().set_params(integer=True)
        _dollar_ticks(axes.xaxis)
        figure.legend(loc="outside upper right", ncols=4)
        return save(figure)
