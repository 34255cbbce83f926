"""The quick calculator's answer: a façade level set against each guideline limit, and its downloads."""

from dataclasses import dataclass
from functools import cached_property

from assessments.documents.model import Block, Bullets, Cell, Document, Heading, Notice, Paragraph, Table
from assessments.documents.spreadsheets import Sheet, workbook
from assessments.methods.decibels import whole_db
from construction.calculators.construction_noise import ConstructionNoiseInput, ConstructionNoiseOutput, calculate
from construction.methods.noise import complying_setback
from construction.methods.noise_criteria import Criteria, Use
from construction.methods.periods import PERIODS
from construction.noise.rows import margin_in_words
from construction.noise.tables import how_it_works

_WHEN = {
    "residential": {
        "Weekdays and Saturdays, 07:30–18:00": 1,
        "Weekday evenings, 18:00–20:00": 2,
        "Weekday early mornings, 06:30–07:30": 0,
        "Sundays and public holidays, 07:30–18:00": 9,
        "Nights, and all other times": 3,
    },
    "commercial": {"Every day, 07:30–18:00": 1, "Every day, 18:00–07:30": 3},
}
_LIMITS = "It leaves out absorption by ground and air, so measured levels are often several decibels lower."


@dataclass(frozen=True)
class Comparison:
    when: str
    limit_db: int
    excess_db: int
    lafmax: str
    over: bool
    setback_m: int | None

    @property
    def verdict(self) -> str:
        return "LAFmax over" if self.over and self.excess_db <= 0 else margin_in_words(self.excess_db)


@dataclass(frozen=True)
class Quick:
    given: ConstructionNoiseInput
    use: Use
    duration_days: float

    @cached_property
    def result(self) -> ConstructionNoiseOutput:
        return calculate(self.given)

    @cached_property
    def comparisons(self) -> list[Comparison]:
        return [self._compare(when, index) for when, index in _WHEN[self.use].items()]

    def _compare(self, when: str, index: int) -> Comparison:
        limit = Criteria().limit(PERIODS[index], self.use, self.duration_days)
        excess_db = whole_db(self.result.laeq_db) - limit.laeq_db
        known = [whole_db(item.lafmax_db) for item in self.result.items if item.lafmax_db is not None]
        peak_over = limit.lafmax_db is not None and max(known, default=0) > limit.lafmax_db
        lafmax = "No limit" if limit.lafmax_db is None else "Not assessed"
        if limit.lafmax_db is not None and (peak_over or self.result.lafmax_db is not None):
            lafmax = f"{max(known)} dB against {limit.lafmax_db} dB"
        plant = tuple(item.as_plant() for item in self.given.items)
        setback_m = complying_setback(plant, limit.laeq_db, limit.lafmax_db)
        return Comparison(when, limit.laeq_db, excess_db, lafmax, excess_db > 0 or peak_over, setback_m)

    @property
    def tone(self) -> str:
        over = [comparison.over for comparison in self.comparisons]
        return "bad" if all(over) else "warn" if any(over) else "good"

    @property
    def sentence(self) -> str:
        return f"The level outside the building is {whole_db(self.result.laeq_db)} dB, averaged over 15 minutes."

    @property
    def verdict(self) -> str:
        def against(comparison: Comparison, name: str) -> str:
            how = f"is {comparison.excess_db} dB over" if comparison.excess_db > 0 else "meets"
            peak = (
                " (though not the limit on its loudest moment)" if comparison.over and comparison.excess_db <= 0 else ""
            )
            return f"{how} the {name} limit of {comparison.limit_db} dB{peak}"

        said = f"That {against(self.comparisons[0], 'daytime')} and {against(self.comparisons[-1], 'night')}."
        loudest = max(self.result.items, key=lambda item: item.laeq_db)
        return said + (f" The loudest is: {loudest.name}." if len(self.result.items) > 1 else "")

    @property
    def basis(self) -> str:
        return f"Guideline limits for a {self.use} receiver, for works lasting {self.duration_days:g} days"

    def _machines(self) -> tuple[list[str], list[list[object]]]:
        rows: list[list[object]] = [
            [
                found.name,
                item.as_plant().lp10_db,
                item.distance_m,
                how_it_works(item.as_plant()),
                whole_db(found.laeq_db),
            ]
            for item, found in zip(self.given.items, self.result.items, strict=True)
        ]
        rows.append(["All together", None, None, None, whole_db(self.result.laeq_db)])
        return ["Machine", "At 10 m (dB)", "Distance (m)", "Taken as", "At the façade (dB)"], rows

    def _limits(self) -> tuple[list[str], list[list[object]]]:
        rows: list[list[object]] = [[c.when, c.limit_db, c.verdict, c.lafmax, c.setback_m] for c in self.comparisons]
        return ["When", "Limit (dB)", "Result", "LAFmax", "Complies from (m)"], rows

    def workbook(self, link: str = "") -> bytes:
        working = [
            (item.name, step.term, step.equation, step.value, step.source)
            for item in self.result.items
            for step in item.working
        ]
        notes = [self.sentence, self.verdict, self.basis, *self.result.warnings, _LIMITS, link]
        return workbook(
            [
                Sheet("Machines", *self._machines()),
                Sheet("Limits", *self._limits()),
                Sheet("Working", ["Machine", "Term", "Equation", "Value (dB)", "Source"], working),
                Sheet("About", ["Note"], [[note] for note in notes if note]),
            ]
        )

    def document(self) -> Document:
        def table(headings: list[str], rows: list[list[object]], **options: object) -> Table:
            text: list[list[str | Cell]] = [[_text(value) for value in row] for row in rows]
            return Table(headings, text, **options)  # type: ignore[arg-type]

        blocks: list[Block] = [
            Notice(f"{self.sentence} {self.verdict}", tone=self.tone),  # type: ignore[arg-type]
            table(*self._machines(), caption="Machines", numeric=[1, 2, 4], widths=[3, 1.2, 1.2, 3.4, 1.4]),
            table(*self._limits(), caption=self.basis, numeric=[1, 4], widths=[4, 1.1, 1.6, 2, 1.5]),
            Bullets([*self.result.warnings, _LIMITS]),
            Heading("Working"),
        ]
        for item in self.result.items:
            steps: list[list[object]] = [[s.term, s.equation, f"{s.value:.1f}", s.source] for s in item.working]
            steps.append(["At the façade", "", f"{item.laeq_db:.1f}", ""])
            headings = ["Term", "Equation", "dB", "Source"]
            blocks.append(table(headings, steps, caption=item.name, numeric=[2], widths=[2.4, 3.4, 0.9, 3.4]))
        blocks.append(Paragraph("The machines are added as energies, by the guide's equation 4.", small=True))
        return Document(title="Construction noise calculation", blocks=blocks)


def _text(value: object) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)
