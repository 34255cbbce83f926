"""Reference noise and vibration levels for construction plant, worked out from the published figures."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from assessments.methods.decibels import energy_sum
from construction.methods.equipment.entries import VIBRATING_KINDS, Entry, Size
from construction.methods.equipment.published import GUIDE, TYPICAL, GuideEntry, Levelled, Levels, Machine
from construction.methods.equipment.types import KINDS, TYPES, type_named

__all__ = ["KINDS", "LIBRARY", "STATIC_ROLLER", "VIBRATING_KINDS", "Entry", "alternatives", "sized", "usual"]

STATIC_ROLLER = "typical-static-roller"
_FTA = "FTA, Transit Noise and Vibration Impact Assessment Manual (2018), table 7-4, read second-hand"


def _vibrating(entry: Entry, method: str, figures: Sequence[str]) -> Entry:
    """With its equation, or else the highest of these figures."""
    if method:
        return replace(entry, vibration_source=method, vibration_reference="Construction guide (2019), table 13")
    return max((_with_figure(entry, name) for name in figures), key=lambda each: each.ppv_10m_mm_s or 0, default=entry)


def _with_figure(entry: Entry, name: str) -> Entry:
    entry = replace(entry, vibration_source="measured", frequency_hz=None)
    if name in TYPICAL.vibration:
        return replace(entry, ppv_10m_mm_s=TYPICAL.vibration[name], vibration_reference=f"As a {name}: {_FTA}")
    found = GUIDE.measurements[name]
    reference = f"{name} ({found.tonnes:g} t) on {found.soil}; construction guide (2019)"
    return replace(entry, ppv_10m_mm_s=found.ppv, frequency_hz=found.hz, vibration_reference=reference)


def _guide_entry(key: str, row: GuideEntry) -> Entry:
    low, high = row.noise if isinstance(row.noise, tuple) else (None, row.noise)
    entry = Entry(
        key,
        row.name,
        row.kind,
        row.type,
        lp10_db=high,
        low_db=low,
        high_db=high if low else None,
        lafmax10_db=row.lafmax,
        level_source=GUIDE.sources[row.source] if high else "",
        source_height_m=type_named(row.type).height,
        impact=type_named(row.type).impact,
        family=key if row.offered else "",
        job=row.job,
        crew=type_named(row.type).crew,
        note=row.note,
        offered=row.offered,
    )
    return _vibrating(entry, row.method, row.vibration)


_GUIDE_ENTRIES = {key: _guide_entry(key, row) for key, row in GUIDE.entries.items()}


def _all_levels(row: Levelled) -> Levels:
    parts = [row, *(row.classes if isinstance(row, Machine) else ())]
    by_source = {name: [level for part in parts for level in part.levels.get(name, ())] for name in TYPICAL.sources}
    return {name: levels for name, levels in by_source.items() if levels}


def _with_mean(entry: Entry, by_source: Levels) -> Entry:
    levels = [level for each in by_source.values() for level in each]
    mean = round(float(energy_sum(levels)) - 10 * math.log10(len(levels)), 1)
    sources = "; ".join(TYPICAL.sources[name] for name in by_source)
    caution = "" if set(by_source) == {"guide"} else " (read second-hand)"
    if len(levels) == 1:
        return replace(entry, lp10_db=mean, level_source=f"One level, from {sources}{caution}")
    low, high = min(levels), max(levels)
    span = f"{low:g} to {high:g}" if low < high else f"each {low:g}"
    said = f"Mean of {len(levels)} levels, {span} dB, from {sources}{caution}"
    return replace(entry, lp10_db=mean, low_db=low, high_db=high, level_source=said)


def _with_level(entry: Entry, row: Levelled) -> Entry:
    if not row.like:
        return _with_mean(entry, _all_levels(row))
    if like := _GUIDE_ENTRIES.get(row.like.partition("guide:")[2]):
        entry = replace(entry, lp10_db=like.lp10_db, level_source=like.level_source)
    else:
        entry = _with_mean(entry, _all_levels(TYPICAL.machines[row.like]))
    return replace(entry, stand_in=row.taken_as, level_source=f"Taken as {row.taken_as}. {entry.level_source}")


def _size_in_words(size: Size) -> str:
    if math.isinf(size.up_to):
        return f"over {size.over:g} {size.unit}"
    return f"{size.over:g} to {size.up_to:g} {size.unit}" if size.over else f"up to {size.up_to:g} {size.unit}"


def _typical_entries(family: str, row: Machine) -> Iterator[Entry]:
    """The machine of unstated size, then its size classes."""
    common = TYPES[row.type]
    plain = Entry(
        f"typical-{family}",
        row.name,
        row.kind or common.kind,
        row.type,
        source_height_m=row.height or common.height,
        impact=row.impact or common.impact,
        family=family,
        job=row.job,
        crew=row.crew or common.crew,
        note=row.note,
    )
    unsized = replace(plain, name=f"{row.name}, size unknown" if row.classes else row.name, lafmax10_db=row.maximum)
    if row.maximum:
        unsized = replace(unsized, note=f"{row.note} Its maximum is from FHWA (2006), read second-hand.".strip())
    yield _vibrating(_with_level(unsized, row), row.method, row.vibration)
    over = 0.0
    for each in row.classes:
        size = Size(over, each.up_to, row.unit)
        suffix = "large" if math.isinf(each.up_to) else f"{each.up_to:.0f}{row.unit.lower()}"
        entry = replace(plain, key=f"{plain.key}-{suffix}", name=f"{row.name}, {_size_in_words(size)}", size=size)
        yield _vibrating(_with_level(entry, each), row.method, each.vibration or row.vibration)
        over = each.up_to


_TYPICAL_ENTRIES = [entry for family, row in TYPICAL.machines.items() for entry in _typical_entries(family, row)]
FAMILIES = {
    first.family: [entry for entry in (*_TYPICAL_ENTRIES, *_GUIDE_ENTRIES.values()) if entry.family == first.family]
    for first in (*_TYPICAL_ENTRIES, *_GUIDE_ENTRIES.values())
    if first.family
}


def sized(family: str, size: tuple[float, str] | None = None) -> Entry:
    """The class that holds this size, or else the entry for a machine of unstated size.

    >>> sized("excavator", (14, "t")).name
    'Excavator, 12 to 25 t'
    """
    entries = FAMILIES[family]
    return next((entry for entry in entries if size and entry.size and entry.size.holds(*size)), entries[0])


def usual(type_slug: str) -> Entry:
    """The machine that a type means when no more is known."""
    return next(entry for entry in _TYPICAL_ENTRIES if entry.type == type_slug)


def _measured_machines() -> Iterator[Entry]:
    """Machines whose vibration was measured. Their noise was not, so each has the guide's level and the typical one."""
    for model, found in GUIDE.measurements.items():
        like, key = _GUIDE_ENTRIES[found.like], model.lower().replace(" ", "-")
        name = f"{model} {like.kind}, {found.tonnes:g} t"
        yield _with_figure(replace(like, key=key, name=name, job="", note="", names=(model,)), model)
        typical = sized(like.kind, (found.tonnes, "t"))
        typical = replace(typical, key=f"typical-{key}", name=name, size=None, note="", names=(model,))
        yield _with_figure(typical, model)


LIBRARY = {entry.key: entry for entry in (*_TYPICAL_ENTRIES, *_GUIDE_ENTRIES.values(), *_measured_machines())}


def _job_of(key: str) -> str:
    entry = LIBRARY.get(key)
    if entry and (entry.job or entry.offered):
        return entry.job
    if (type_slug := entry.type if entry else key) in TYPES:
        return usual(type_slug).job
    jobs = {usual(slug).job for slug, each in TYPES.items() if each.kind == key}
    return jobs.pop() if len(jobs) == 1 else ""


def alternatives(key: str) -> list[Entry]:
    """Other machines that can do the job of this entry, type or kind. Whether one suits is the contractor's call.

    >>> [entry.name for entry in alternatives("piling")][:2]
    ['Impact piling rig', 'Vibratory piling rig']
    """
    job = _job_of(key)
    alike = [each for each in LIBRARY.values() if job and each.job == job and each.offered and not each.specific]
    # A machine of unstated size is not something that anyone can hire.
    hirable = [each for each in alike if each.size or len(FAMILIES[each.family]) == 1]
    return [each for each in hirable if each.key != key and each.lp10_db is not None]
