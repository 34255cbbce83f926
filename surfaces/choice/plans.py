"""One plan on a search's curve, as its page, its report and the API show it."""

from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from assessments.runs.models import Run
from surfaces.choice import road_warnings, services, wording
from surfaces.choice.models import Treatment
from surfaces.methods.candidates import Row
from surfaces.methods.surface_warnings import SurfaceWarning

OUTCOMES = ("Still over Category A", "Brought into Category A", "Already in Category A")


@dataclass(frozen=True)
class Work:
    number: int
    where: str
    what: str
    length_m: float
    cost: float
    line: BaseGeometry
    surface: str = ""
    height_m: float | None = None


@dataclass(frozen=True)
class PpfLevels:
    id: int
    label: str
    x: float
    y: float
    before_db: float
    after_db: float
    outcome: str


def _resurfacing(number: int, parts: list[Row]) -> Work:
    where = "; ".join(f"{part['name']}, {part['start_m']:,.0f} to {part['end_m']:,.0f} m" for part in parts)
    surface, life = parts[0]["surface"], counted(min(part["life_years"] for part in parts), "year")
    replaced = " and ".join(dict.fromkeys(part["was"] for part in parts))
    line = shapely.line_merge(shapely.MultiLineString([part["line"] for part in parts]))
    what = f"{surface} in place of {replaced}, lasting {life}"
    return Work(number, where, what, line.length, sum(part["cost"] for part in parts), line, surface)


class ShownPlan:
    def __init__(self, treatment: Treatment, run: Run, number: int | None = None) -> None:
        """The best plan, unless another is asked for."""
        self.treatment, self.run = treatment, run
        self.plan = services.plan_of(run, run.summary["best"] if number is None else number)

    @cached_property
    def works(self) -> list[Work]:
        runs: dict[int, list[Row]] = {}
        for part in (part for part in self.plan["sections"] if part["resurfaced"]):
            runs.setdefault(part["run"], []).append(part)
        works = [_resurfacing(number, parts) for number, parts in enumerate(runs.values(), start=1)]
        for wall in self.plan["barriers"]:
            what, line = f"A {wall['kind']} {wall['height_m']:g} m high", shapely.LineString(wall["line"])
            works.append(
                Work(len(works) + 1, wall["name"], what, line.length, wall["cost"], line, "", wall["height_m"])
            )
        return works

    @cached_property
    def ppfs(self) -> list[PpfLevels]:
        """Those still over the limit first, and the loudest first among each kind."""
        levels = self.run.array("levels_db")[:, [0, self.plan["number"]]]
        found = []
        for ppf, (before, after) in zip(self.run.document("ppfs"), levels.tolist(), strict=True):
            limit_db = ppf.pop("category_a_db", self.run.summary["criteria"][0])
            outcome = OUTCOMES[(whole_db(after) <= limit_db) + (whole_db(before) <= limit_db)]
            found.append(PpfLevels(**ppf, before_db=before, after_db=after, outcome=outcome))
        return sorted(found, key=lambda ppf: (OUTCOMES.index(ppf.outcome), -ppf.before_db))

    @cached_property
    def warnings(self) -> list[SurfaceWarning]:
        return road_warnings.plan_warnings(self.treatment, self.plan)

    @property
    def breaches(self) -> list[str]:
        """Said with the answer, since the search itself takes no account of designations."""
        said = (
            f"Plan {self.plan['number']} leaves part of the road without the surface that a designation requires. "
            "Read its warnings before you choose it."
        )
        return [said] if any(warning.kind == "designation" for warning in self.warnings) else []

    @property
    def cautions(self) -> list[str]:
        return wording.plan_cautions(self.plan)
