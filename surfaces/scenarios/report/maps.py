"""A report's plans, and the numbers that tie each PPF on them to its row."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Figure
from assessments.receivers.footprints import footprints
from assessments.site.backdrop import plan_layers
from assessments.site.credits import credited
from surfaces.methods.levels import Level
from surfaces.methods.snapshot import Floats, is_in_project
from surfaces.scenarios import layers, wording
from surfaces.scenarios.results import Calculated, SideBySide

MOST_ROWS = 1_500
MOST_SHEETS = 40
# A sheet shows a fifth more than its frame. At that scale a three-figure number fits on a house.
_FRAME_M = np.array([350.0, 227.0])
_COVERS_M = _FRAME_M * 1.1
_ROW_M = 40
_TWO_A_PAGE_PCT = 84


@dataclass(frozen=True)
class Numbered:
    number: int
    sheet: int
    ppf: Level


class Atlas:
    def __init__(self, compared: SideBySide) -> None:
        self.compared, project = compared, compared.base.scenario.project
        self._project = project
        self._backdrop, outlines = plan_layers(project), footprints(project)
        self._shapes = {
            ppf.id: shapely.from_wkt(outlines[ppf.id]) if ppf.id in outlines else shapely.Point(ppf.x, ppf.y)
            for ppf in compared.comparison.ppfs
        }

    @cached_property
    def _sheets(self) -> list[tuple[shapely.Polygon, list[Level]]]:
        """Each sheet's frame and PPFs, from west to east. A very long road keeps the sheets with the loudest PPFs."""
        ppfs = self.compared.comparison.ppfs[:MOST_ROWS]
        if not ppfs:
            return []
        places = shapely.get_coordinates(shapely.centroid([self._shapes[ppf.id] for ppf in ppfs]))
        kept = sorted(_covering(places), key=min)[:MOST_SHEETS]
        sheets = []
        for group in sorted(kept, key=lambda group: places[group, 0].min()):
            members = sorted(group, key=lambda at: (-math.floor(places[at, 1] / _ROW_M), places[at, 0]))
            middle = (places[members].min(axis=0) + places[members].max(axis=0)) / 2
            sheets.append(
                (shapely.box(*(middle - _FRAME_M / 2), *(middle + _FRAME_M / 2)), [ppfs[at] for at in members])
            )
        return sheets

    @cached_property
    def numbered(self) -> dict[int, Numbered]:
        """By receiver, in the order of their numbers."""
        placed = ((sheet, ppf) for sheet, (_, ppfs) in enumerate(self._sheets, start=1) for ppf in ppfs)
        return {ppf.id: Numbered(number, sheet, ppf) for number, (sheet, ppf) in enumerate(placed, start=1)}

    def name(self, receiver: int, label: str) -> str:
        return f"{label} (PPF {self.numbered[receiver].number})" if receiver in self.numbered else label

    def overview(self, result: Calculated, caption: str, extra: Sequence[Layer] = ()) -> Figure:
        drawn = [*self._site(result), *self._limits(result), *self._categories(result), *extra]
        return Figure(
            location_plan(drawn, self._frame),
            f"Plan. {wording.headline(result.summary)}",
            credited(caption, self._project),
        )

    def change(self, result: Calculated, caption: str, extra: Sequence[Layer] = ()) -> Iterator[Figure]:
        """From the base scenario, unless the plan would be all one colour."""
        comparison = self.compared.comparison
        homes: dict[str, list[shapely.Geometry]] = {name: [] for name in layers.CHANGES}
        for ppf in comparison.ppfs:
            if (change_db := comparison.cell(result.judged, ppf.id).exact_change_db) is not None:
                homes[layers.change_name(change_db)].append(self._shapes[ppf.id])
        if sum(map(bool, homes.values())) < 2:
            return
        coloured = [_coloured(name, homes[name], "#37474f", fill) for name, fill in layers.CHANGES.items()]
        drawn = location_plan([*self._site(result), *extra, *coloured], self._frame)
        yield Figure(
            drawn,
            f"Plan of the change in noise. {wording.change(comparison, result.judged)}",
            credited(caption, self._project),
        )

    def sheets(self, result: Calculated) -> Iterator[Figure]:
        site = [*self._site(result), *self._limits(result), *self._categories(result, numbered=True)]
        for sheet, (frame, ppfs) in enumerate(self._sheets, start=1):
            first, last = (self.numbered[ppfs[end].id].number for end in (0, -1))
            holds = f"PPF {first}" if first == last else f"PPFs {first} to {last}"
            caption = credited(f"Sheet {sheet}: {holds} ({result.scenario})", self._project)
            yield Figure(location_plan(site, frame), f"Plan of {holds}", caption, _TWO_A_PAGE_PCT)

    @cached_property
    def _frame(self) -> shapely.Geometry:
        roads = [road for result in self.compared.results for road in result.site["roads"] if is_in_project(road)]
        return shapely.GeometryCollection([*(shapely.from_wkt(r["geometry"]) for r in roads), *self._shapes.values()])

    def _site(self, result: Calculated) -> list[Layer]:
        roads = [(is_in_project(road), shapely.from_wkt(road["geometry"])) for road in result.site["roads"]]
        walls = [(wall["status"], shapely.from_wkt(wall["geometry"])) for wall in result.site["barriers"]]
        looks = (("existing", "Existing barrier", layers.EXISTING_WALL), ("proposed", "New barrier", layers.NEW_WALL))
        return [
            *self._backdrop,
            Layer("Road outside the project", [line for ours, line in roads if not ours], "road", colour="#a4aeb2"),
            Layer("Project road", [line for ours, line in roads if ours], "road", colour=layers.ROAD.colour),
            *(
                Layer(name, [line for status, line in walls if status == wanted], "barrier", colour=style.colour)
                for wanted, name, style in looks
            ),
        ]

    def _limits(self, result: Calculated) -> list[Layer]:
        return [
            Layer(name, [line], "limit", colour=layers.LIMIT_COLOURS[db]) for name, db, line in result.category_lines
        ]

    def _categories(self, result: Calculated, numbered: bool = False) -> list[Layer]:
        ppfs = [each.ppf for each in self.numbered.values()] if numbered else self.compared.comparison.ppfs
        looks = {
            layers.category_name(name, result.summary): (name, style) for name, style in layers.CATEGORY_STYLES.items()
        }
        found = []
        for title, (name, style) in (looks | {"Removed, or no result": ("", layers.ROAD_OUTSIDE)}).items():
            own = [ppf.id for ppf in ppfs if result.judged.category(ppf.id) == name]
            numbers = [str(self.numbered[pk].number) for pk in own] if numbered else []
            found.append(
                _coloured(title, [self._shapes[pk] for pk in own], style.colour, style.fill or "#ffffff", numbers)
            )
        return found


def _covering(places: Floats) -> Iterator[list[int]]:
    """Each sheet starts at the westmost place that has none, and slides north or south to hold the most."""
    left = np.argsort(places[:, 0])
    while len(left):
        west, first_y = places[left[0]]
        strip = left[places[left, 0] <= west + _COVERS_M[0]]
        ys = places[strip, 1]
        souths = ys[(ys <= first_y) & (first_y - ys <= _COVERS_M[1])]
        holds = (ys >= souths[:, None]) & (ys - souths[:, None] <= _COVERS_M[1])
        group = strip[holds[holds.sum(axis=1).argmax()]]
        yield group.tolist()
        left = left[~np.isin(left, group)]


def _coloured(name: str, shapes: list[shapely.Geometry], edge: str, fill: str, numbers: Sequence[str] = ()) -> Layer:
    """A PPF with no outline is drawn about the size of a house."""
    outlines = [shape if shape.area else shape.buffer(5) for shape in shapes]
    return Layer(name, outlines, "outline", numbers, edge, fill, numbered=True)
