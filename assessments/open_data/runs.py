from dataclasses import asdict, dataclass

import shapely

from assessments.errors import InputError
from assessments.open_data import catalogue, saving
from assessments.open_data.gathering import Surroundings, gather
from assessments.open_data.web import ServiceError
from assessments.projects.models import Project
from assessments.runs.kinds import Inputs, Progress, Result, RunKind, register
from assessments.runs.models import Run


@dataclass(frozen=True)
class _Fetched(Result):
    """The surroundings become records, so the run does not store a second copy."""

    found: Surroundings | None = None


def area_of(geometry: str, radius_m: float) -> shapely.Geometry:
    return shapely.from_wkt(geometry).buffer(radius_m)


def _snapshot(project: Project, geometry: str, radius_m: float) -> Inputs:
    return {"geometry": geometry, "radius_m": radius_m}


def _fetch(inputs: Inputs, progress: Progress) -> Result:
    # The services are read now, not frozen, so that trying again heeds a correction or the switch.
    try:
        return _Fetched(found=gather(catalogue.reachable(), area_of(**inputs), progress))
    except ServiceError as error:
        raise InputError({"": f"{error} Nothing was saved."}) from None


def _save(run: Run, result: Result) -> None:
    if isinstance(result, _Fetched) and result.found:
        changes = saving.save(run.project, result.found, shapely.from_wkt(run.options["geometry"]), run.started_by)
        run.summary = asdict(changes) | {"message": str(changes)}
        run.save(update_fields=["summary"])


OPEN_DATA = register(RunKind("open-data", "Open data", "1", _snapshot, _fetch, on_complete=_save))
