"""The report's sections on instruments, building surveys, inspections and training."""

from collections.abc import Iterable, Iterator, Sequence

from django.db.models import QuerySet

from assessments.documents.model import Block, Heading, Table
from assessments.records.columns import Column, cells, columns_of
from assessments.records.models import ProjectRecord
from assessments.registers.register import Kept
from construction.instruments.models import Calibration
from construction.instruments.registers import Calibrations
from construction.monitoring.selectors import Monitored
from construction.quality.models import ConditionSurvey, Inspection, Training
from construction.quality.registers import ConditionSurveys

_INSPECTIONS: list[Column | str] = ["done_on", "kind", "scope", "findings", Column("Status", lambda row: row.status)]
_TRAINING = ["trained_on", "person", "kind", "trainer"]


def blocks(monitored: Monitored) -> Iterator[Block]:
    surveys = _dated(monitored, ConditionSurvey, "surveyed_on").select_related("receiver")
    yield from _section("Instruments and calibration", Calibration, Calibrations.columns, _certificates(monitored))
    yield from _section("Building condition surveys", ConditionSurvey, ConditionSurveys.columns, surveys)
    yield from _section("Inspections and audits", Inspection, _INSPECTIONS, _dated(monitored, Inspection, "done_on"))
    yield from _section("Training", Training, _TRAINING, _dated(monitored, Training, "trained_on"))


def _certificates(monitored: Monitored) -> list[Calibration]:
    """Those in force when their kit was used."""
    in_force = {
        certificate: None
        for each in monitored.findings
        for certificate in (each.kit.calibrations.all() if each.kit else ())
        if not certificate.archived_at
        and certificate.calibrated_on <= each.days[1]
        and certificate.valid_until >= each.days[0]
    }
    return sorted(in_force, key=lambda certificate: (certificate.kit.name, certificate.part, certificate.calibrated_on))


def _dated(monitored: Monitored, model: type[Kept], day: str) -> QuerySet[Kept]:
    bounds = {f"{day}__gte": monitored.first, f"{day}__lte": monitored.last}
    rows = model.objects.active().filter(project=monitored.project).exclude(**{day: None})
    return rows.filter(**{test: bound for test, bound in bounds.items() if bound}).order_by(day, "id")


def _section(
    title: str, model: type[ProjectRecord], wanted: Sequence[Column | str], rows: Iterable[ProjectRecord]
) -> Iterator[Block]:
    if rows:
        columns = columns_of(model, wanted)
        yield Heading(title)
        yield Table([each.heading for each in columns], [[cell.text for cell in cells(columns, row)] for row in rows])
