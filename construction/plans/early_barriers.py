"""Which of the road's permanent barriers would also screen the works (model condition CNV3)."""

from collections.abc import Sequence
from typing import Any

from assessments.documents.model import Block, Cell, Table
from assessments.methods.wording import listed
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier
from construction.activities.models import Activity
from construction.methods.early_barriers import WITHIN_M, shielded


def barrier_rows(project: Project, activities: Sequence[Activity]) -> list[tuple[Barrier, int, list[str]]]:
    """Each proposed wall or bund, how many receivers it would stand in front of, and for which activities."""
    proposed = Barrier.objects.active().filter(project=project, status=Barrier.Status.PROPOSED)
    barriers = list(proposed.exclude(kind=Barrier.Kind.HOARDING))
    if not barriers:
        return []
    places: list[Any] = list(Receiver.objects.active().filter(project=project, x__isnull=False).values_list("x", "y"))
    lines = [barrier.shape for barrier in barriers]
    behind = [(each.name, shielded(each.work_area.shape, places, lines)) for each in activities if each.work_area]
    return [
        (barrier, len(set().union(*(found[n] for _, found in behind))), [name for name, found in behind if found[n]])
        for n, barrier in enumerate(barriers)
    ]


def barrier_blocks(rows: Sequence[tuple[Barrier, int, list[str]]]) -> list[Block]:
    if not rows:
        return []
    table: list[list[str | Cell]] = [
        [
            f"{barrier} ({barrier.height_m:g} m {barrier.kind})",
            str(count),
            listed(names) or "None",
            Cell("Yes", "good") if barrier.built_early else Cell("No", "warn" if count else None),
        ]
        for barrier, count, names in rows
    ]
    note = (
        f"A receiver counts if it is within {WITHIN_M} m of an activity and the barrier crosses the shortest line "
        "between them. How much quieter that makes it depends on heights."
    )
    columns = ["Permanent barrier", "Receivers behind it", "Activities that it would screen", "Built early"]
    return [Table(columns, table, "Permanent barriers and the works", [1], [4, 2.2, 6, 2], note)]
