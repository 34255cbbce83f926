"""What is kept with a scenario's run, so that a list of scenarios need not read every level."""

from collections import Counter
from collections.abc import Sequence
from typing import NotRequired, TypedDict

from assessments.methods.counting import counted
from surfaces.methods import lanes, nzs6806, short_roads
from surfaces.methods.crtn import flags
from surfaces.methods.levels import Level
from surfaces.methods.snapshot import Floats, Snapshot, project_roads


class Loudest(TypedDict):
    id: int
    label: str
    level_db: float


class Tally(TypedDict):
    counts: dict[str, int]
    loudest: Loudest | None


class Governed(TypedDict):
    road_type: str
    criteria: list[int]
    ppfs: int


class ShortRoads(TypedDict):
    warning: str
    ends: list[list[float]]


class Summary(Tally):
    """The keys that are not required are missing from results of earlier releases."""

    criteria: list[int]
    """Those that most PPFs take."""
    governed: NotRequired[list[Governed]]
    road_type: str
    reach_m: int
    correction_set: dict[str, str]
    with_2014: NotRequired[Tally | None]
    soft_ground_pct: float
    search_radius_m: float | None
    ppfs: int
    uncertainty_db: float
    buildings: int
    has_terrain: bool
    design_surface: NotRequired[str]
    barrier_kinds: NotRequired[list[tuple[int | None, str]]]
    short_roads: NotRequired[ShortRoads | None]
    warnings: list[str]


def governed_of(summary: Summary) -> list[Governed]:
    whole: Governed = {"road_type": summary["road_type"], "criteria": summary["criteria"], "ppfs": summary["ppfs"]}
    return summary.get("governed") or [whole]


def summarise(inputs: Snapshot, levels: list[Level], missing: Floats, road_warnings: list[str]) -> Summary:
    ppfs = [level for level in levels if level.assessed]
    kinds = Counter((ppf.road_type, tuple(ppf.criteria)) for ppf in ppfs).most_common()
    short = _short_roads(inputs, ppfs, missing[[level.assessed for level in levels]])
    return {
        **_tally(ppfs),
        "criteria": list(kinds[0][0][1]) if kinds else inputs["criteria"],
        "governed": [{"road_type": kind, "criteria": list(limits), "ppfs": count} for (kind, limits), count in kinds],
        "road_type": inputs["road_type"],
        "reach_m": inputs["reach_m"],
        "correction_set": inputs["correction_set"],
        "with_2014": _tally(ppfs, with_2014=True) if any(ppf.level_2014_db for ppf in ppfs) else None,
        "soft_ground_pct": inputs["soft_ground_pct"],
        "search_radius_m": inputs["search_radius_m"],
        "ppfs": len(ppfs),
        "uncertainty_db": max(road["uncertainty_db"] for road in inputs["roads"]),
        "buildings": len(inputs["buildings"]),
        "has_terrain": inputs["terrain"] is not None,
        "design_surface": inputs.get("design_surface", ""),
        "barrier_kinds": [(row["id"], row["kind"]) for row in inputs["barriers"] if "kind" in row],
        "short_roads": short,
        "warnings": [*([short["warning"]] if short else []), *_warnings(inputs, levels), *road_warnings[:20]],
    }


def _tally(ppfs: Sequence[Level], with_2014: bool = False) -> Tally:
    counts = Counter(ppf.category(with_2014) for ppf in ppfs)
    heard: list[Loudest] = [
        {"id": ppf.id, "label": ppf.label, "level_db": level_db}
        for ppf in ppfs
        if (level_db := ppf.heard_db(with_2014)) is not None
    ]
    loudest = max(heard, key=lambda ppf: ppf["level_db"], default=None)
    return {"counts": {category: counts[category] for category in "ABC"}, "loudest": loudest}


def _short_roads(inputs: Snapshot, ppfs: Sequence[Level], missing: Floats) -> ShortRoads | None:
    shortfall_db = short_roads.shortfall_db(missing)
    if not (count := int((shortfall_db >= short_roads.MATTERS_DB).sum())):
        return None
    warning = (
        f"The modelled road stops near {counted(count, 'PPF')}. If the real one carries on, the prediction is too low, "
        f"by up to {shortfall_db.max():.1f} dB at {ppfs[int(shortfall_db.argmax())].label}."
    )
    return {
        "warning": warning,
        "ends": [[end.x, end.y] for end in short_roads.ends_to_extend(inputs["roads"], missing)],
    }


def _warnings(inputs: Snapshot, levels: list[Level]) -> list[str]:
    said = list(dict.fromkeys(note for road in inputs["roads"] for note in road["notes"]))[:20]
    said += inputs.get("terrain_warnings", [])
    if max(road["aadt"] for road in project_roads(inputs)) < nzs6806.LOWEST_AADT:
        said.append("NZS 6806 applies from 2,000 vehicles a day, so its categories are only a guide here.")
    if count := inputs["unplaced"]:
        said.append(f"Receivers with only a typed distance ({count:,}) are not on the map and have no result.")
    if count := inputs["assumed_heights"]:
        said.append(f"The heights of some buildings ({count:,}) are assumed, and so are their floors.")
    if count := inputs["buildings_on_road"]:
        fate = "have been removed" if inputs["clears_buildings"] else "still count, as screens and as PPFs"
        said.append(f"Buildings in the road's way ({count:,}) {fate}.")
    said += [f"{name} runs along the traffic lanes. Check its line." for name in lanes.barriers_in_lanes(inputs)[:20]]
    if radius_m := inputs["search_radius_m"]:
        said.append(f"Road more than {radius_m:,.0f} m from a receiver is left out, which lowers levels.")
    for name, count in Counter(name for level in levels for name in flags.names(level.flags)).items():
        said.append(f"At {counted(count, 'receiver')}: {flags.MESSAGES[name]}")
    return said
