"""Rumble strips, joints, roughness readings and required surfaces, each at a point or along a line."""

from assessments.parsing.parsers import Choice, Number, Text
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Place, Reader, listed
from surfaces.methods.names import parse_surface

KINDS = {
    "rumble-strip": listed("rumble strip, rumble strips, atp, audio tactile profile"),
    "quiet-rumble-strip": listed("rumble strip that is seldom driven on, seldom driven rumble strip"),
    "joint": ("joint, patch or cover", *listed("patch, cover, manhole, expansion joint, bridge joint")),
    "roughness": listed("roughness reading, naasra"),
    "required-surface": listed("surface that a designation requires, required surface, designation, condition"),
}

COLUMNS = (
    Column("name", "Name", Text(), listed("label, description, condition"), example="Edge line, north side"),
    Column("kind", "Kind", Choice(KINDS), listed("type, feature"), example="Rumble strip"),
    Column(
        "naasra", "Roughness (NAASRA counts)", Number("", 0, 2_000), listed("naasra, roughness"), pattern=r"\bnaasra"
    ),
    Column("surface", "Required surface", lambda text: parse_surface(text).name, ("surface",)),
)


def _finish_row(row: Row, reading: Reading) -> None:
    row["kind"] = row["kind"] or ("roughness" if row["naasra"] is not None else None)
    if row["kind"] is None:
        raise CellError("kind", "Say what kind of feature this is.")
    if row["kind"] == "roughness" and row["naasra"] is None:
        raise CellError("naasra", "Give the reading.")
    if row["kind"] == "required-surface" and not row["surface"]:
        raise CellError("surface", "Name the surface that is required.")
    if row["geometry"]["type"] not in ("Point", "LineString"):
        raise CellError("kind", "A road feature is a point or a line, not an area.")
    row["name"], row["surface"] = row["name"] or f"Feature in row {row['row']}", row["surface"] or ""


READER = Reader("Road features", COLUMNS, Place("any"), finish_row=_finish_row, needs_one_of=[("kind", "naasra")])
