from collections import defaultdict
from typing import Any

import numpy as np
from django.apps import apps
from django.conf import settings
from django.db import models
from django.utils import timezone

from assessments.runs.encoding import unpack_array, unpack_json
from assessments.runs.kinds import Inputs


class Status(models.TextChoices):
    QUEUED = "queued", "Waiting"
    RUNNING = "running", "Calculating"
    COMPLETE = "complete", "Complete"
    FAILED = "failed", "Failed"
    CANCELLED = "cancelled", "Cancelled"


ACTIVE = (Status.QUEUED, Status.RUNNING)


class Run(models.Model):
    """One calculation. Its columns are small; inputs and bulky results are `Block`s, read on demand."""

    Status = Status

    project = models.ForeignKey("projects.Project", models.PROTECT, related_name="runs")
    kind = models.CharField(max_length=60)
    title = models.CharField(max_length=200)
    method_version = models.CharField(max_length=60)
    subject_type = models.CharField(max_length=100)
    subject_id = models.CharField(max_length=40)
    options = models.JSONField(default=dict, blank=True)
    fingerprint = models.CharField(max_length=64)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.QUEUED)
    progress = models.FloatField(default=0)
    message = models.CharField(max_length=200, blank=True)
    error = models.TextField(blank=True)
    summary = models.JSONField(default=dict, blank=True)
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["kind", "subject_type", "subject_id", "-id"], name="run_by_subject")]

    def __str__(self) -> str:
        return f"{self.title} {self.pk}"

    @property
    def is_active(self) -> bool:
        return self.status in ACTIVE

    @property
    def is_complete(self) -> bool:
        return self.status == Status.COMPLETE

    @property
    def percent(self) -> int:
        return int(self.progress * 100)

    @property
    def subject(self) -> Any:
        """What was calculated, or None if it no longer exists."""
        return apps.get_model(self.subject_type)._base_manager.filter(pk=self.subject_id).first()

    def inputs(self) -> Inputs:
        return self._json(Block.Holds.INPUTS, "")

    def document(self, name: str) -> Any:
        return self._json(Block.Holds.DOCUMENT, name)

    def arrays(self, *names: str) -> dict[str, np.ndarray]:
        """The named arrays, or all of them."""
        blocks = self._blocks(Block.Holds.ARRAY)
        found = join_arrays(blocks.filter(name__in=names) if names else blocks)
        return {name: found[name] for name in names} if names else found

    def array(self, name: str, start: int = 0, stop: int | None = None) -> np.ndarray:
        """Rows `start` to `stop` (exclusive) of an array, reading only the blocks that hold them."""
        if start == 0 and stop is None:
            return self.arrays(name)[name]
        if start < 0 or (stop is not None and stop < 0):
            raise IndexError("Rows are counted from the start.")
        blocks = self._blocks(Block.Holds.ARRAY).filter(name=name)
        wanted = blocks.filter(stop_row__gt=start)
        if stop is not None:
            wanted = wanted.filter(start_row__lt=stop)
        found = list(wanted.order_by("start_row").values_list("start_row", "data"))
        if not found:
            return join_arrays(blocks.filter(start_row=0))[name][:0]
        offset = found[0][0]
        rows = np.concatenate([unpack_array(data) for _, data in found])
        return rows[start - offset : None if stop is None else stop - offset]

    def row(self, name: str, index: int) -> Any:
        return self.array(name, index, index + 1)[0]

    def _blocks(self, holds: str) -> "models.QuerySet[Block]":
        return self.blocks.filter(part=0, holds=holds)

    def _json(self, holds: str, name: str) -> Any:
        for data in self._blocks(holds).filter(name=name).values_list("data", flat=True):
            return unpack_json(data)
        raise KeyError(name)


class Job(models.Model):
    """A step of an unfinished run that one worker can take."""

    class Stage(models.TextChoices):
        START = "start", "Calculate the whole, or split it"
        PART = "part", "Calculate one part"
        COMBINE = "combine", "Combine the parts"

    run = models.ForeignKey(Run, models.CASCADE, related_name="jobs")
    stage = models.CharField(max_length=10, choices=Stage.choices, default=Stage.START)
    part = models.PositiveIntegerField(default=0)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    """Also identifies the claim: only the worker making the latest attempt may record an outcome."""
    due_at = models.DateTimeField(db_index=True)
    """When the sweeper takes a running job from its silent worker, or announces a queued one again."""
    progress = models.FloatField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "stage", "part"], name="job_once")]

    def __str__(self) -> str:
        return f"Job {self.pk} of run {self.run_id}"


class Block(models.Model):
    """Stored bytes of a run: its inputs, a document, or some rows of an array."""

    class Holds(models.TextChoices):
        INPUTS = "inputs"
        SUMMARY = "summary"
        DOCUMENT = "document"
        ARRAY = "array"

    run = models.ForeignKey(Run, models.CASCADE, related_name="blocks")
    part = models.PositiveIntegerField(default=0)
    """0 for the run itself. The blocks of numbered parts last only until the run ends."""
    holds = models.CharField(max_length=10, choices=Holds.choices)
    name = models.CharField(max_length=200, blank=True)
    start_row = models.PositiveIntegerField(default=0)
    stop_row = models.PositiveIntegerField(default=0)
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "part", "holds", "name", "start_row"], name="block_once")]

    def __str__(self) -> str:
        return f"{self.holds} {self.name} of run {self.run_id}"


def join_arrays(blocks: "models.QuerySet[Block]") -> dict[str, np.ndarray]:
    pieces = defaultdict(list)
    # Sorted here, because the database would copy every block's bytes to sort them.
    for name, _, data in sorted(blocks.values_list("name", "start_row", "data"), key=lambda block: block[:2]):
        pieces[name].append(unpack_array(data))
    return {name: found[0] if len(found) == 1 else np.concatenate(found) for name, found in pieces.items()}


def blocks_named(project_id: int, wanted: set[tuple[int | None, str]]) -> "models.QuerySet[Block]":
    """Blocks from several of one project's runs, each given by its run's id and its name."""
    blocks = Block.objects.filter(run__project=project_id, part=0)
    candidates = blocks.filter(run__in={run for run, _ in wanted}, name__in={name for _, name in wanted})
    chosen = [pk for pk, run, name in candidates.values_list("pk", "run", "name") if (run, name) in wanted]
    return Block.objects.filter(pk__in=chosen)
