"""Whether the programme keeps the project's respite rule, and what will be done where it does not."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from assessments.documents.model import Block, Heading, Paragraph, Table
from assessments.issuing.outline import Check
from assessments.methods.counting import counted
from assessments.methods.wording import day, days, listed, some_of
from construction.noise.exposure import ExposureTable
from construction.noise.wording import respite_verdict
from construction.predictions.services import Results

_MOST_NAMED = 8


@dataclass(frozen=True)
class Respite:
    results: Results | None

    @property
    def is_broken(self) -> bool:
        return bool(self.results and self.results.run.summary["respite_breached"])

    @property
    def verdict(self) -> str:
        """Empty unless the rule is broken."""
        if not (self.results and self.is_broken):
            return ""
        return f"The respite rule is broken at {counted(self.results.run.summary['respite_breached'], 'receiver')}."

    def _nights(self) -> dict[str, list[tuple[date, int]]]:
        """By activity, each night on which it is broken and at how many receivers."""
        found = defaultdict(list)
        for night in self.results.respite_breaches if self.results else ():
            for pk in night["activities"]:
                if self.results and pk in self.results.activities:
                    name = self.results.activities[pk].name
                    found[name].append((date.fromisoformat(night["date"]), night["respite_breaches"]))
        return found

    @property
    def undertaking(self) -> str:
        """Suggested text. Empty unless the rule is broken."""
        if not (nights := self._nights()):
            return ""
        first = min(night for each in nights.values() for night, _ in each)
        return (
            f"As programmed, {listed(list(nights))} will break the respite rule, first on {day(first)}. The programme "
            "will be changed to meet it. Where that is not practicable, the schedule will say why, and each home that "
            "misses its break will be offered somewhere else to stay on those nights."
        )

    def blocks(self) -> list[Block]:
        if not (self.results and self.results.run.summary["longest_run"]):
            return []
        said = respite_verdict(self.results.run.summary, self.results.site.criteria.respite)
        if not self.is_broken:
            return [Heading("Nights in a row", 2), Paragraph(said)]
        table = ExposureTable(self.results)
        homes = table.rows_at(table.by_disturbed_nights()[: self.results.run.summary["respite_breached"]])
        rows = [
            [name, days(nights[0][0], nights[-1][0]), str(len(nights)), f"{max(count for _, count in nights):,}"]
            for name, nights in self._nights().items()
        ]
        return [
            Heading("Nights in a row", 2),
            Paragraph(f"{said} Those worst affected are {some_of([each.label for each in homes], _MOST_NAMED)}."),
            Table(["Activity", "Between", "Nights", "Most receivers"], rows, "When the respite rule is broken", [2, 3]),
        ]


def respite_checks(is_broken: object, text: str, edit_url: str) -> list[Check]:
    advice = "It is broken. Say under mitigation what will be done about that."
    return [Check("The respite rule", "respite" in text.lower(), advice, edit_url)] if is_broken else []
