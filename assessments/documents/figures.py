"""Charts in the house style. matplotlib is imported on first use, because it is slow to load."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from typing import TYPE_CHECKING, Any

from assessments.documents.style import AMBER, FONT, FONT_DIRECTORY, GREEN, GREY, INK, RED, RULE, TEAL

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["AMBER", "GREEN", "GREY", "RED", "SERIES", "TEAL", "chart", "png", "svg", "warm_up"]

SERIES = (TEAL, AMBER, "#3b8fb5", "#7a4fa3", GREEN, GREY, RED)

# matplotlib's settings and font objects are shared by every thread.
_LOCK = threading.RLock()
_STYLE: dict[Any, Any] = {
    "font.family": [FONT, "DejaVu Sans"],
    "font.size": 9.5,
    "text.parse_math": False,
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "lines.linewidth": 1.6,
    "legend.frameon": False,
    "svg.hashsalt": "roadnoise",
}


@cache
def _load_fonts() -> None:
    from matplotlib.font_manager import fontManager

    for font in FONT_DIRECTORY.glob("*.ttf"):
        fontManager.addfont(font)


@contextmanager
def chart(width_cm: float = 17, height_cm: float = 8, **subplots: Any) -> Iterator[tuple["Figure", Any]]:
    """A figure and its axes. Draw and save inside the block, which holds the style and the lock."""
    with _LOCK:
        import matplotlib
        from cycler import cycler
        from matplotlib.figure import Figure

        _load_fonts()
        style: Any = {**_STYLE, "axes.prop_cycle": cycler(color=SERIES)}
        with matplotlib.rc_context(style):
            figure = Figure(figsize=(width_cm / 2.54, height_cm / 2.54), layout="constrained")
            yield figure, figure.subplots(**subplots)


def warm_up() -> None:
    """Load all that a chart needs, which takes longer than drawing one."""
    with chart(6, 4) as (figure, axes):
        axes.plot([0, 1])
        png(figure, dpi=50)


def png(figure: "Figure", dpi: int = 170) -> bytes:
    return _save(figure, format="png", dpi=dpi, metadata={"Software": None})


def svg(figure: "Figure") -> bytes:
    """Serve it from its own address: it has style attributes, which a page's security policy refuses inline."""
    return _save(figure, format="svg", metadata={"Date": None, "Creator": None})


def _save(figure: "Figure", **options: Any) -> bytes:
    _plain_log_ticks(figure)
    content = BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(content, **options)
    return content.getvalue()


def _plain_log_ticks(figure: "Figure") -> None:
    """Logarithmic axes label themselves in mathtext, which is switched off so that users' text stays text."""
    from matplotlib.ticker import LogFormatterMathtext, NullFormatter, StrMethodFormatter

    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), LogFormatterMathtext):
                axis.set_major_formatter(StrMethodFormatter("{x:g}"))
            if isinstance(axis.get_minor_formatter(), LogFormatterMathtext):
                low, high = sorted(axis.get_view_interval())
                axis.set_minor_formatter(StrMethodFormatter("{x:g}") if high < 10 * low else NullFormatter())
