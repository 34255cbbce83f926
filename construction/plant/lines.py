"""What is proposed for each row of a plant list: its library entry, its crew and whether it works."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from assessments.imports.spec import Batch
from assessments.parsing.result import Row
from construction.methods.equipment.crews import Listed, propose_crews, status_of
from construction.methods.equipment.entries import Entry
from construction.methods.equipment.matching import LONGEST_NAME, NOT_A_MACHINE, Match, match
from construction.methods.equipment.names import without_count
from construction.plant import corrections, details
from construction.plant.models import STATUSES, Correction
from construction.plant.validation import MOTION_FIELDS

NOT_IN_LIBRARY = "none"
MOST_ROWS = 150


@dataclass(frozen=True)
class Line:
    row: Row
    name: str
    found: Match
    recalled: Correction | None = None
    crew: str = ""
    status: str = "working"

    @property
    def number(self) -> str:
        return str(self.row["row"])

    @property
    def is_exported(self) -> bool:
        return details.is_exported(self.row)

    @property
    def lp10_db(self) -> float | None:
        """The file's level, or the one that was given for this name before."""
        return self.recalled.lp10_db if self.recalled and self.row["lp10_db"] is None else self.row["lp10_db"]

    @property
    def is_left_out(self) -> bool:
        """As people, and things that are not plant, are proposed to be."""
        is_no_machine = self.found.entry is None and (self.recalled is not None or self.found.reason == NOT_A_MACHINE)
        return is_no_machine and self.lp10_db is None

    def match_key(self, *, accepting: bool) -> str:
        """A doubtful match is taken only by someone who accepts what is proposed. "" means that it must be asked."""
        if self.found.entry and (self.found.sure or accepting):
            return self.found.entry.key
        return "" if self.lp10_db is None and not self.is_exported else NOT_IN_LIBRARY

    @property
    def movement(self) -> dict[str, object]:
        """Movement that lacks its figures is taken as stationary, which is the louder."""
        needed = {name: self.row[name] for name in MOTION_FIELDS.get(self.row["motion"], ())}
        return {"motion": self.row["motion"], **needed} if needed and all(needed.values()) else {}


def lines_of(batch: Batch, entries: Sequence[Entry]) -> list[Line]:
    own = [entry for entry in entries if not entry.library_key]
    matched = [_matched(row, entries, own) for row in batch.rows]
    recalled = corrections.recalled(batch.project, batch.user, [line.name for line in matched])
    by_key = {entry.key: entry for entry in entries}
    lines = [_corrected(line, recalled.get(line.name), by_key) for line in matched]
    listed = [
        Listed(line.name, line.found.entry, crew, f"{line.row['status']}; {line.row['notes']}")
        for line, crew in zip(lines, _stated_crews(batch.rows), strict=True)
    ]
    existing = batch.target.crews.active().values_list("name", flat=True) if is_adding(batch) else ()
    return [
        _as_exported(line) if line.is_exported else replace(line, crew=crew, status=status_of(machine))
        for line, machine, crew in zip(lines, listed, propose_crews(listed, existing), strict=True)
    ]


def is_adding(batch: Batch) -> bool:
    return batch.answers.get("replace") in (False, "false")


def _matched(row: Row, entries: Sequence[Entry], own: Sequence[Entry]) -> Line:
    """An exported row already says which entry it has. A second column, such as the model, counts if it helps."""
    name, more = row["name"], row["described_as"]
    if (entry := details.stated_entry(row, entries)) or details.is_exported(row):
        return Line(row, name, Match(entry, sure=entry is not None))
    name = without_count(name, row["quantity"])
    if more and more.casefold() not in name.casefold():
        fuller = f"{name}, {more}"[:LONGEST_NAME]
        if (found := match(fuller, own)).sure and match(more, own).entry:
            return Line(row, fuller, found)
    return Line(row, name, match(name, own))


def _corrected(line: Line, correction: Correction | None, entries: dict[str, Entry]) -> Line:
    """A machine that has since been measured under this name beats what was said of it before."""
    if correction is None or line.is_exported:
        return line
    found, entry = line.found, entries.get(correction.entry_key)
    is_measured = found.sure and found.entry is not None and not found.entry.library_key
    if (correction.entry_key and not entry) or (is_measured and (entry is None or entry.library_key)):
        return line
    others = tuple(each for each in (found.entry, *found.others) if each and each != entry)
    return replace(line, found=Match(entry, sure=entry is not None, others=others), recalled=correction)


def _stated_crews(rows: Sequence[Row]) -> list[str]:
    """A column that gives most machines a task of their own describes them, and does not say that they take turns."""
    if any(row["crew"] for row in rows):
        return [row["crew"] for row in rows]
    tasks = [row["activity"] for row in rows if row["activity"]]
    are_crews = 1 < len(set(tasks)) <= len(tasks) * 2 / 3
    return [row["activity"] if are_crews else "" for row in rows]


def _as_exported(line: Line) -> Line:
    status = next((key for key, label in STATUSES.items() if label == line.row["status"]), "working")
    return replace(line, crew=line.row["crew"], status=status)
