"""Makes every height one above the ground: a level above the sea is converted, left unset or asked about."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.parsing.parsers.heights import ABOVE_GROUND, ABOVE_SEA, AboveSea, Height, says_above_sea
from assessments.parsing.parsers.words import Lenient, Text, words_of
from assessments.parsing.result import Option, Reading, Row, Severity
from assessments.parsing.spec import Column, listed

MEASURED_FROM = Option("heights", "What are the heights measured from?", {"ground": "The ground", "sea": "Sea level"})

_GROUND = r"(?<!above )(?<!above the )\b(ground|gr?nd|base|bottom|toe|[ne]?gl)\b"
NOT_A_HEIGHT = rf"^(?!.*{ABOVE_GROUND}).*({ABOVE_SEA}|{_GROUND})"
"""For a height column's `unless`."""

_TOP = r"\b(top|crest|roof|ridge|tow|max)\b"
_UNEVEN_M = 1


@dataclass(frozen=True)
class Heights:
    """How a reader's `height_m` is checked."""

    parser: Height
    usual_m: Callable[[Row], tuple[float, float]]
    """A row's believable range. A height above it is questioned, and a converted level must fall within it."""
    required: bool = False
    top: str = "top"
    """The words for its highest part, as in "Crest RL"."""
    level_names: Sequence[str] = ()
    """Other headings for the level of that part."""

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return (
            Column(
                "level_m",
                "Top above sea level (m)",
                Lenient(Height(low=-9999)),
                self.level_names,
                pattern=rf"^(?=.*({ABOVE_SEA})).*(height|\b(ht|hgt|{self.top})\b)|\b({self.top})\b.* level\b",
                unless=rf"{_GROUND}|{ABOVE_GROUND}|\b(floor|min|source|noise|sound|db\w*)\b|^(height|vertical) datum$",
                in_template=False,
            ),
            Column(
                "ground_m",
                "Ground above sea level (m)",
                Lenient(Height(low=-9999)),
                listed("gl, ngl, egl, existing gl, ex gl, finished gl, fgl, existing ground, natural ground"),
                pattern=rf"^(?=.*{_GROUND}).*({ABOVE_SEA}|\b(level|height|z)\b)",
                unless=rf"{ABOVE_GROUND}|\bfloor\b",
                in_template=False,
            ),
            Column(
                "datum",
                "Height datum",
                Text(),
                ("vertical datum", "height reference", "height type", "height units"),
                last_resort=("units", "unit of height"),
                in_template=False,
            ),
        )


def settle_heights(rows: list[Row], rule: Heights, reading: Reading) -> None:
    _mark_levels(rows, rule, reading)
    levelled = [row for row in rows if row["level_m"] is not None and row["height_m"] is None]
    _convert(levelled, rule, reading)
    _check(rows, rule, reading)
    for row in rows:
        del row["level_m"], row["ground_m"], row["datum"]


def _mark_levels(rows: list[Row], rule: Heights, reading: Reading) -> None:
    """Move to `level_m` each height that its cell, its row, a note or the person says is a level."""
    heading = reading.heading("height_m")
    # Beside a column of levels, a note about the datum is about that column.
    is_alone = not re.search(ABOVE_GROUND, words_of(heading)) and not {"level_m", "ground_m"} & reading.positions.keys()
    remarks = (*reading.preamble, *reading.footnotes)
    in_title = is_alone and any("height" in line.lower() and says_above_sea(line) for line in remarks)
    datums = {text for text in {row["datum"] for row in rows} if is_alone and text and says_above_sea(text)}
    has_datum = is_alone and not in_title and any(map(says_above_sea, remarks))
    asked = heading and (in_title or has_datum or datums or MEASURED_FROM.key in reading.choices.options)
    answer = reading.option(MEASURED_FROM) if asked else ""
    if asked and has_datum and not answer:
        said = "A note in the file names a height datum, but these were read as heights above the ground. Check that."
        reading.note("warning", said, key="height_m")
    for row in rows:
        stated = answer == "sea" or (not answer and (in_title or row["datum"] in datums))
        if row["height_m"] is not None and (stated or isinstance(row["height_m"], AboveSea)):
            row["level_m"], row["height_m"] = float(row["height_m"]), None


def _points_along(row: Row) -> NDArray[np.float64]:
    if drawn := row.get("line") or row.get("outline"):
        line = shapely.LineString(drawn)
        return shapely.get_coordinates(shapely.line_interpolate_point(line, np.linspace(0, 1, 11), normalized=True))
    return np.array([[row["x"], row["y"]]]) if row.get("x") is not None else np.empty((0, 2))


def _grounds(rows: list[Row], reading: Reading) -> list[NDArray[np.float64]]:
    """The ground along each row's shape, from the file or else the project's terrain. NaN where it is unknown."""
    points = [_points_along(row) if row["ground_m"] is None else np.empty((0, 2)) for row in rows]
    every = np.concatenate(points)
    heights = reading.ground(every) if reading.ground and len(every) else np.full(len(every), np.nan)
    along = np.split(heights, np.cumsum(list(map(len, points)))[:-1])
    return [own if len(own) else np.array([row["ground_m"]], dtype=float) for row, own in zip(rows, along, strict=True)]


def _convert(rows: list[Row], rule: Heights, reading: Reading) -> None:
    heading = reading.heading("level_m") or reading.heading("height_m")
    for row, ground in zip(rows, _grounds(rows, reading) if rows else (), strict=True):
        height, (low, high) = round(float(row["level_m"] - ground.mean()), 2), rule.usual_m(row)
        if low <= height <= high:
            row["height_m"] = height
            under = "the project's terrain, taken to be on the same datum" if row["ground_m"] is None else "the ground"
            reading.note("converted", f"“{heading}” is above sea level, so heights were measured from {under}.")
            if np.ptp(ground) > _UNEVEN_M:
                said = f"The ground along it varies by over {_UNEVEN_M} m, and its average height was used."
                reading.note_rows("warning", said, [row["row"]])
            continue
        why = "the project has no terrain there" if np.isnan(height) else "the ground there gives no believable height"
        said = f"“{heading}” is above sea level, and {why}."
        if not rule.required:
            reading.note_rows("warning", f"{said} The height was left unset.", [row["row"]])
        elif not reading.choices.values.get("height_m"):
            advice = (
                "Give the height above the ground, or add ground levels on the same datum, in the file or as terrain."
            )
            reading.note_rows("question", f"{said} {advice}", [row["row"]])
        if rule.required and "height_m" not in reading.wanted_values:
            reading.wanted_values.append("height_m")


def _check(rows: list[Row], rule: Heights, reading: Reading) -> None:
    given = [row for row in rows if row["height_m"] is not None and row["level_m"] is None]
    tall = [row for row in given if row["height_m"] > rule.usual_m(row)[1]]
    if re.search(_TOP, words_of(reading.heading("height_m"))) and all(
        row["height_m"] > (row["ground_m"] or np.inf) for row in given
    ):
        tall = given
    if tall and not reading.option(MEASURED_FROM):
        # One spire among a town's roofs is no reason to stop.
        level: Severity = "question" if rule.required or len(tall) >= len(given) / 4 else "warning"
        said = f"A height such as {tall[0]['height_m']:g} m may be a level above the sea."
        reading.note_rows(level, f"{said} Say what the heights are measured from.", [row["row"] for row in tall])
        if level == "question":
            return
    for row in rows:
        if row["height_m"] is not None and not rule.parser.allows(row["height_m"]):
            said = (
                f"“{row['height_m']:g}” is outside the possible range, {rule.parser.low:g} to {rule.parser.high:g} m."
            )
            reading.note("error", said, row=row["row"], key="height_m")
        elif rule.required and row["height_m"] is row["level_m"] is None and not reading.choices.values.get("height_m"):
            reading.note("error", "This is blank, and a height is needed.", row=row["row"], key="height_m")
