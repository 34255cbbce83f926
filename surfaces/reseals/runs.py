"""Freezing and calculating a reseal check."""

from collections import Counter
from dataclasses import asdict

import shapely
from django.db.models import Count, Max

from assessments.errors import InputError
from assessments.methods.route_position import parse_route_position
from assessments.runs.kinds import Inputs, Progress, Result, RunKind, register
from assessments.site.models import Alignment
from surfaces.choice.models import RoadFeature
from surfaces.choice.road_warnings import mapped_ppfs
from surfaces.choice.runs import frozen_scenario
from surfaces.corrections.services import corrections_for
from surfaces.methods.candidates import Row
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.crtn import METHOD_VERSION
from surfaces.methods.reseal.actions import Pricing
from surfaces.methods.reseal.changes import Layer
from surfaces.methods.reseal.check import Check, Findings
from surfaces.methods.reseal.corridor import Corridor
from surfaces.methods.reseal.impact import NOTICED_DB, VERDICTS
from surfaces.methods.reseal.nearby import Nearby, RouteRow
from surfaces.methods.reseal.records import road_key
from surfaces.methods.snapshot import Line, RoadRow, is_in_project, line_of
from surfaces.methods.stretches import longest_line
from surfaces.methods.surface_warnings import Feature
from surfaces.reseals.models import ResealCheck, ResealFile
from surfaces.scenarios import scenes

CHANGES_A_DOCUMENT = 1_000
_MOST_NOTES = 20
_ON_LINE_M = 0.01


def _corrections(check: ResealCheck) -> CorrectionSet:
    return corrections_for(check.project, check.scenario.correction_set if check.scenario else "")


def _required(check: ResealCheck) -> list[Row]:
    features = RoadFeature.objects.active_in(check.project).filter(kind=RoadFeature.Kind.REQUIRED_SURFACE)
    return [dict(row) for row in features.values("name", "surface", "geometry")]


def _alignments(check: ResealCheck) -> list[tuple[str, str]]:
    positioned = Alignment.objects.active_in(check.project).exclude(start_route_position="")
    return list(positioned.values_list("start_route_position", "geometry"))


def _preferred_route(check: ResealCheck) -> Line:
    route = Alignment.objects.active_in(check.project).first()
    return line_of(route.geometry) if route else []


def fingerprint(check: ResealCheck) -> list[object]:
    """What a newer field brings in appears only when it is set, so that an upgrade leaves stored results current."""
    scenario = check.scenario and scenes.fingerprints(check.project, [check.scenario])[check.scenario.pk]
    files = sorted(file.pk for file in check.latest_files().values())
    found = [check.version, files, scenario, asdict(_corrections(check)), _required(check), _alignments(check)]
    if check.nearby_m or check.base_rate_per_m2:
        found += [check.project.setting, str(mapped_ppfs(check.project).aggregate(Count("pk"), Max("updated_at")))]
    if check.start_m is not None and not check.scenario:
        found.append(_preferred_route(check))
    return found


def snapshot(check: ResealCheck) -> Inputs:
    files = list(ResealFile.objects.filter(pk__in=[file.pk for file in check.latest_files().values()]))
    if not files:
        raise InputError({"": "Upload a RAMM surface export or a forward works programme first."})
    laid, planned = ([row for file in files for row in getattr(file, name)] for name in ("laid", "planned"))
    scene = frozen_scenario(check.scenario, "scenario") if check.scenario else None
    return {
        "files": [file.name for file in files],
        "laid": laid,
        "planned": planned,
        "scene": scene,
        "routes": _routes(check, scene["roads"] if scene else [], {row[1] for row in (*laid, *planned)}),
        "nearby_m": check.nearby_m,
        "ppfs": list(mapped_ppfs(check.project).values_list("x", "y")) if check.nearby_m else [],
        "pricing": [check.project.setting, check.base_rate_per_m2],
        "corrections": asdict(_corrections(check)),
        "traffic": [check.heavy_pct, check.speed_kmh],
        "required": _required(check),
    }


def _lead_in_m(line: Line, roads: list[RoadRow]) -> float:
    """The length outside the project that the line starts with, so that extending a road moves no row."""
    whole = shapely.LineString(line)
    ends = [shapely.Point(road["line"][end]) for road in roads if is_in_project(road) for end in (0, -1)]
    return min((whole.project(end) for end in ends if whole.distance(end) < _ON_LINE_M), default=0.0)


def _routes(check: ResealCheck, roads: list[RoadRow], in_files: set[str]) -> list[RouteRow]:
    """One line for each RAMM road: the check's own placing, or else the preferred route option's."""
    routes: dict[str, RouteRow] = {}
    if check.start_m is not None and (line := longest_line(roads) if roads else _preferred_route(check)):
        name = road_key(check.road)[0] if check.road or len(in_files) != 1 else min(in_files)
        line = line[:: -1 if check.drawn_backwards else 1]
        routes[name] = {"road": name, "line": line, "start_m": check.start_m - _lead_in_m(line, roads)}
    for text, wkt in _alignments(check):
        start, line = parse_route_position(text), shapely.get_coordinates(shapely.from_wkt(wkt)).tolist()
        routes.setdefault(start.section, {"road": start.section, "line": line, "start_m": start.offset_m})
    return [route for name, route in routes.items() if name in in_files]


def compute(inputs: Inputs, progress: Progress) -> Result:
    progress(0, "Predicting the level at each PPF")
    corridor = Corridor(inputs["scene"], inputs["routes"]) if inputs["routes"] and inputs["scene"] else None
    nearby = Nearby(inputs["routes"], inputs["ppfs"], inputs["nearby_m"]) if inputs.get("nearby_m") else None
    pricing = Pricing(*inputs.get("pricing", ()))
    progress(0.4, "Finding each change of surface")
    corrections = CorrectionSet.from_json(inputs["corrections"])
    required = [
        Feature(r["name"], "required-surface", shapely.from_wkt(r["geometry"]), None, r["surface"])
        for r in inputs["required"]
    ]
    laid, planned = ([Layer(*row) for row in inputs[name]] for name in ("laid", "planned"))
    found = Check(corrections, tuple(inputs["traffic"]), corridor, required, nearby, pricing).run(laid, planned)
    progress(0.9, "Ranking")
    firsts = range(0, len(found.changes), CHANGES_A_DOCUMENT)
    documents = {f"changes-{n}": found.changes[first : first + CHANGES_A_DOCUMENT] for n, first in enumerate(firsts)}
    placed: list[Row] = [row | {"affected": []} for row in found.changes if row["line"]]
    summary = _summary(inputs, found, placed) | {"correction_set": corrections.label()}
    return Result(summary, documents=documents | {"ppfs": found.ppfs, "placed": placed})


def _summary(inputs: Inputs, found: Findings, placed: list[Row]) -> Row:
    counts = Counter(row["verdict"] for row in found.changes)
    changes_db = [ppf["after_db"] - ppf["before_db"] for ppf in found.ppfs]
    alternatives = [row["alternative"] for row in found.changes if row["alternative"]]
    lengths_m = Counter[int]()
    for row in found.changes:
        if row["change_db"] is not None:
            lengths_m[round(row["change_db"])] += row["end_m"] - row["start_m"]
    return {
        "files": inputs["files"],
        "is_programme": bool(inputs["planned"]),
        "has_scenario": inputs["scene"] is not None,
        "changes": len(found.changes),
        "counts": {verdict: counts[verdict] for verdict in VERDICTS},
        "placed": len(placed),
        "counted": sum(row["nearby"] is not None for row in placed),
        "nearby_m": inputs.get("nearby_m"),
        "unpriced": any(each["times_the_cost"] and each["extra_cost"] is None for each in alternatives),
        "conditions": sum(bool(row["condition"]) for row in placed),
        "from_scenario": sum(row["before_from_scenario"] for row in found.changes),
        "ppfs": len(found.ppfs),
        "ppfs_louder": sum(change >= NOTICED_DB for change in changes_db),
        "ppfs_quieter": sum(change <= -NOTICED_DB for change in changes_db),
        "lengths_m": sorted(lengths_m.items()),
        "notes": found.notes[:_MOST_NOTES],
    }


RESEAL = register(
    RunKind(
        name="reseal-check",
        title="Reseal check",
        version=f"1.{METHOD_VERSION}",
        snapshot=snapshot,
        fingerprint=fingerprint,
        compute=compute,
    )
)
