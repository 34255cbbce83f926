"""Saves an administrator's spreadsheet of library entries."""

from assessments.errors import InputError
from assessments.imports.spec import Batch
from assessments.methods.counting import counted
from construction.methods.equipment.names import plain
from construction.plant.models import AddedEntry
from construction.plant.services import check

_AS_READ = ("name", "other_names", "source", "lp10_db", "lafmax10_db", "ppv_10m_mm_s", "octaves_db")


def save_entries(batch: Batch) -> str:
    """An entry keeps its key for as long as it keeps its name. Plant that is already listed keeps its figures."""
    held = {plain(entry.name): entry for entry in AddedEntry.objects.active()}
    rows: dict[str, int] = {}
    for row in batch.rows:
        if (first := rows.setdefault(name := plain(row["name"]), row["row"])) != row["row"]:
            raise InputError({"": f"Rows {first} and {row['row']} have the same name."})
        entry = held.pop(name, None) or AddedEntry()
        for field in _AS_READ:
            setattr(entry, field, row[field])
        entry.machine_type, entry.frequency_hz = row["type"], row["frequency_hz"] or None
        try:
            check(entry)
        except InputError as error:
            raise InputError({"": [f"Row {row['row']}: {said}" for said in error.messages]}) from None
        entry.save()
    for entry in held.values():
        entry.archive()
    withdrawn = f", and withdrew {len(held)} that it no longer lists" if held else ""
    return f"The file gave the library {counted(len(rows), 'machine')}{withdrawn}."
