"""What any survey comes to. Its page, report, spreadsheet and API result are all made from this."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from assessments.documents.model import Table
from assessments.documents.spreadsheets import Sheet
from assessments.parsing.result import Row
from surfaces.methods.names import known_surface
from surfaces.methods.surveys import uncertainty

if TYPE_CHECKING:
    from matplotlib.axes import Axes

REPORT_2022 = "Road Surface Noise Corrections, Part 2 (2022)"
MOST_ROWS_SHOWN = 200
CORRECTION_MEANING = (
    "A correction is the decibels that a surface adds to a prediction by CRTN (the Calculation of Road Traffic Noise), "
    "so lower is quieter."
)


@dataclass(frozen=True)
class Listing:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]
    """Unrounded."""
    places: int = 1
    note: str = ""

    def table(self) -> Table:
        shown = self.rows[:MOST_ROWS_SHOWN]
        numeric = [n for n in range(len(self.headings)) if any(isinstance(row[n], int | float) for row in shown)]
        more = f"The first {len(shown)} of {len(self.rows):,}. The Excel export has them all."
        cells = [[self._text(value) for value in row] for row in shown]
        return Table(
            self.headings,
            cells,
            self.title,
            numeric,
            note=f"{self.note} {more * (len(shown) < len(self.rows))}".strip(),
        )

    def sheet(self) -> Sheet:
        return Sheet(self.title, self.headings, self.rows)

    def _text(self, value: object) -> str:
        if isinstance(value, float):
            return f"{round(value, self.places) + 0.0:.{self.places}f}".replace("-", "−")
        return "–" if value is None else str(value)


@dataclass(frozen=True)
class Findings:
    answer: str
    method: str
    listings: Sequence[Listing] = ()
    warnings: Sequence[str] = ()
    corrections: dict[str, float] = field(default_factory=dict)
    """To CRTN, by surface."""
    figures: dict[str, float | None] = field(default_factory=dict)
    draw: Callable[["Axes"], None] | None = None
    """Draws the plot on matplotlib axes."""
    plot_title: str = ""

    @property
    def explanation(self) -> str:
        return CORRECTION_MEANING if self.corrections else ""


def unknown_surfaces(rows: Sequence[Row], consequence: str) -> list[str]:
    found: dict[str, list[str]] = {}
    for row in rows:
        found.setdefault(row["surface"], []).append(str(row["row"]))
    return [
        f"“{name}” is not a known surface, so {consequence} (row{'s' * (len(numbers) > 1)} {', '.join(numbers[:10])}"
        f"{f' and {len(numbers) - 10:,} more' if len(numbers) > 10 else ''})."
        for name, numbers in found.items()
        if known_surface(name) is None
    ]


def budget_listing(title: str, budget: Sequence[uncertainty.Component]) -> Listing:
    rows: list[Sequence[object]] = [(each.name, each.semi_range, each.divisor, each.standard) for each in budget]
    rows += [
        ("Combined", None, None, uncertainty.combined(budget)),
        ("At 95%", None, None, uncertainty.expanded(budget)),
    ]
    return Listing(title, ["Component", "Semi-range (dB)", "Divisor", "Uncertainty (dB)"], rows, places=2)
