"""An activity's stored vibration result.

The findings are stored whole. Rows are worked out again on reading, from the frozen inputs of the receivers worth
reporting: on soil with no attenuation those run to thousands, and their inputs are far smaller than their working.
"""

import base64
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from assessments.documents.model import Tone
from assessments.runs.encoding import unpack_json
from assessments.runs.models import blocks_named
from construction.activities.models import Activity
from construction.methods.prediction.inputs import Receivers
from construction.methods.vibration import criteria
from construction.methods.vibration.assessment import CHECK_NAMES
from construction.methods.vibration.checks import CHECKS, Machine, Rules
from construction.methods.vibration.findings import Findings, findings
from construction.methods.vibration.likely import likely
from construction.methods.vibration.site import Assessed, Job, Premises, Site, assess_job
from construction.methods.vibration.soil import Soil
from construction.methods.vibration.wording import level_text, limit_text
from construction.methods.vibration.working import Working, explain

NEAREST_WITHIN = 20
"""How many of the receivers within Category A are kept, to show the margin."""

SOIL_UNKNOWN = "The soil has not been described, so vibration is overstated, and greatly so far from the work."
RULES, JOB, PREMISES = TypeAdapter(Rules), TypeAdapter(Job), TypeAdapter(tuple[Premises, ...])
_FINDINGS = TypeAdapter(Findings)
_PACKED = np.dtype([("id", "<i8"), ("index", "<i4"), ("xy", "<f8", 2), ("distance_m", "<f8")])


def assess(site: Site, job: Job) -> dict[str, Any]:
    """The result to store, which `VibrationResult` reads."""
    assessed = assess_job(site, job)
    site, found = assessed.site, findings(assessed)
    flagged = np.flatnonzero(np.isin(site.receivers.ids, [flag.receiver for flag in found.flags if flag.receiver]))
    kept = np.union1d(assessed.worst_first[: found.over + NEAREST_WITHIN], flagged)
    packed = np.empty(len(kept), dtype=_PACKED)
    packed["id"], packed["index"] = site.receivers.ids[kept], site.index[kept]
    packed["xy"], packed["distance_m"] = site.receivers.xy[kept], site.receivers.distance_m[kept]
    frozen = {
        "job": JOB.dump_python(assessed.job, mode="json"),
        "rules": RULES.dump_python(site.rules, mode="json"),
        "premises": PREMISES.dump_python(site.premises, mode="json"),
        "receivers": base64.b64encode(packed.tobytes()).decode(),
    }
    summary = f"{found.summary} {SOIL_UNKNOWN}" if found.over and _wants_soil(assessed) else found.summary
    return _FINDINGS.dump_python(found, mode="json") | {"summary": summary, "rows": frozen}


def _wants_soil(assessed: Assessed) -> bool:
    """Whether the worst level is from measured plant, carried through soil that takes nothing off it."""
    worst = assessed.job.plant[assessed.result.machine[assessed.worst_first[0]]]
    return assessed.site.rules.ground.soil == Soil() and worst.fields.get("vibration_source") == "measured"


@dataclass(frozen=True)
class Row:
    """One receiver. `check`, `level` and the limits are for whichever check it comes nearest to failing."""

    receiver: int
    label: str
    x: float | None
    y: float | None
    category: int
    machine: str
    distance_m: float
    check: str
    level: float
    limit_a: float
    limit_b: float
    free_field_mm_s: float
    foundation_mm_s: float
    floor_mm_s: float
    together_mm_s: float | None
    airblast_db: float | None
    ground_borne_db: float | None
    needs_survey: bool

    @property
    def verdict(self) -> str:
        return criteria.CATEGORY_NAMES[self.category]

    @property
    def tone(self) -> Tone:
        return criteria.TONES[self.category]

    @property
    def check_title(self) -> str:
        return CHECKS[self.check]

    @property
    def level_text(self) -> str:
        return level_text(self.check, self.level, self.limit_a, self.limit_b)

    @property
    def limit_a_text(self) -> str:
        return limit_text(self.check, self.limit_a)

    @property
    def limits_text(self) -> str:
        return f"{self.limit_a:.3g} / {limit_text(self.check, self.limit_b)}"

    @property
    def obligations(self) -> list[str]:
        return criteria.obligations(self.category)

    @property
    def perception(self) -> str:
        return criteria.perception(self.floor_mm_s)


class VibrationResult:
    def __init__(self, activity: Activity, stored: Mapping[str, Any]) -> None:
        self.activity, self.stored = activity, stored

    @cached_property
    def findings(self) -> Findings:
        return _FINDINGS.validate_python(self.stored)

    @cached_property
    def job(self) -> Job:
        return JOB.validate_python(self.stored["rows"]["job"])

    @cached_property
    def assessed(self) -> Assessed:
        frozen = self.stored["rows"]
        packed = np.frombuffer(base64.b64decode(frozen["receivers"]), dtype=_PACKED)
        receivers = Receivers.at(packed["xy"], ids=packed["id"], distance_m=packed["distance_m"])
        premises, rules = PREMISES.validate_python(frozen["premises"]), RULES.validate_python(frozen["rules"])
        return assess_job(Site(receivers, premises, packed["index"], rules), self.job)

    @cached_property
    def likely_counts(self) -> str:
        """Empty where they are those of the findings."""
        category = likely(self.assessed).category
        over, over_b = (int((category >= least).sum()) for least in (criteria.OVER_A, criteria.OVER_B))
        if (over, over_b) == (self.findings.over, self.findings.over_b):
            return ""
        return f"{over:,} over Category A and {f'{over_b:,}' if over_b else 'none'} over B" if over else "none over"

    @property
    def receiver_ids(self) -> list[int]:
        """Every receiver over Category A and the nearest of the rest, worst first."""
        return self.assessed.site.receivers.ids[self.assessed.worst_first].tolist()

    def rows(self, labels: Mapping[int, str], start: int = 0, stop: int | None = None) -> list[Row]:
        assessed = self.assessed
        chosen, receivers = assessed.worst_first[start:stop], assessed.site.receivers
        arrays = assessed.result.arrays() | {"needs_survey": assessed.result.needs_survey}
        arrays |= {"receiver": receivers.ids, "x": receivers.xy[:, 0], "y": receivers.xy[:, 1]}
        columns = {name: _plain(arrays[name][chosen]) for name in Row.__annotations__ if name != "label"}
        columns["label"] = [labels.get(pk, "") for pk in columns["receiver"]]
        columns["machine"] = [assessed.machines[number].name for number in columns["machine"]]
        columns["check"] = [CHECK_NAMES[number] for number in columns["check"]]
        return [Row(*values) for values in zip(*(columns[name] for name in Row.__annotations__), strict=True)]

    def row(self, receiver_id: int, labels: Mapping[int, str]) -> Row | None:
        if receiver_id not in (ids := self.receiver_ids):
            return None
        rank = ids.index(receiver_id)
        return self.rows(labels, rank, rank + 1)[0]

    def working(self, receiver_id: int) -> list[tuple[Machine, float, Working]]:
        """Each machine's distance and working at a reported receiver, with the one that governs first."""
        assessed = self.assessed
        at = int(np.flatnonzero(assessed.site.receivers.ids == receiver_id)[0])
        building = assessed.buildings.kinds[assessed.buildings.index[at]]
        order = sorted(range(len(assessed.machines)), key=lambda number: number != assessed.result.machine[at])
        placed = ((assessed.machines[number], float(assessed.distances_m[number, at])) for number in order)
        return [
            (machine, distance, explain(machine.source, distance, building, assessed.site.rules))
            for machine, distance in placed
            if machine.source and not math.isnan(distance)
        ]


@dataclass(frozen=True)
class VibrationResults:
    """The vibration in one prediction run."""

    project_id: int
    held_in: Mapping[int, int | None]
    """For each activity that was predicted, the run that holds its result, or None if nothing in it shakes."""

    def of(self, activities: Iterable[Activity]) -> list[VibrationResult]:
        """Those in which something shakes the ground."""
        named = {f"vibration-{each.pk}": each for each in activities if self.held_in.get(each.pk)}
        if not named:
            return []
        held = {(self.held_in[each.pk], name) for name, each in named.items()}
        stored = dict(blocks_named(self.project_id, held).values_list("name", "data"))
        return [VibrationResult(activity, unpack_json(stored[name])) for name, activity in named.items()]


def _plain(values: np.ndarray) -> list[Any]:
    return [None if value != value else value for value in values.tolist()]
