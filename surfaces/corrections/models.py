from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q

from assessments.accounts.models import User
from assessments.accounts.roles import STAFF
from assessments.errors import InputError
from assessments.records.models import ProjectRecord, Record
from surfaces.methods.corrections import LARGEST_CORRECTION_DB, CorrectionSet, Status
from surfaces.methods.matching import Matching, Row
from surfaces.methods.names import LONGEST_NAME, parse_surface

KEY_PREFIX = "loaded-"
CORRECTION_RANGE = [MinValueValidator(-LARGEST_CORRECTION_DB), MaxValueValidator(LARGEST_CORRECTION_DB)]


def canonical_surface(text: str, field: str = "surface") -> str:
    """For a model's `clean`."""
    try:
        return parse_surface(text).name
    except InputError as error:
        raise ValidationError({field: error.errors["surface"]}) from None


class LoadedSet(Record):
    """A set that an administrator loaded. Only its status ever changes."""

    title = models.CharField("name of the set", max_length=100, help_text="As it should appear on results.")
    source = models.CharField(max_length=300, help_text="The document, edition and table that the values come from.")
    status = models.CharField(
        max_length=20,
        choices=[(status.value, status.label) for status in (Status.CURRENT, Status.SUPERSEDED, Status.WITHDRAWN)],
        default=Status.CURRENT.value,
    )
    offset_db = models.FloatField(
        "added to every value (dB)",
        default=0,
        validators=CORRECTION_RANGE,
        help_text="0 if the values apply direct to CRTN. Values relative to AC-10, as in the 2014 guide, need −2.",
    )
    matching = models.CharField(
        "a surface with no row of its own",
        max_length=20,
        choices=[
            (Matching.LISTED.value, "Is refused"),
            (Matching.CLASSES.value, "Takes its class's row, by the notes to the 2022 draft"),
        ],
        default=Matching.LISTED.value,
        help_text="Those notes group chipseals by their largest chip, SMA by size and porous asphalt by thickness. "
        "Use them only if the set's own notes say the same.",
    )
    rows = models.JSONField(editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    @classmethod
    def reachable_by(cls, user: User) -> Q:
        return Q()

    @property
    def key(self) -> str:
        return f"{KEY_PREFIX}{self.pk}"

    def as_set(self) -> CorrectionSet:
        rows = tuple(Row(**row) for row in self.rows)
        status, matching = Status(self.status), Matching(self.matching)
        return CorrectionSet(self.key, self.title, status, self.source, rows, matching, self.offset_db)


class MeasuredCorrection(ProjectRecord):
    surface = models.CharField(
        max_length=LONGEST_NAME, help_text="It applies to this project's road sections with exactly this surface."
    )
    correction_db = models.FloatField(
        "correction (dB)", validators=CORRECTION_RANGE, help_text="Added direct to CRTN, for the whole flow."
    )
    source = models.CharField(max_length=300, help_text="The survey or report that measured it.")
    in_use = models.BooleanField(
        "use in predictions", default=True, help_text="Takes the place of the set's value, and of any earlier survey's."
    )

    route = "measured-corrections"
    writers = STAFF

    class Meta:
        ordering = ["surface", "-id"]

    def __str__(self) -> str:
        return f"{self.surface}, measured"

    def save(self, **kwargs: object) -> None:
        """Only one value for a surface is in use at a time."""
        super().save(**kwargs)
        if self.in_use and not self.archived_at:
            rivals = type(self).objects.active().filter(project=self.project_id, surface=self.surface, in_use=True)
            for rival in rivals.exclude(pk=self.pk):
                rival.in_use = False
                rival.save()

    def clean(self) -> None:
        if self.surface:
            self.surface = canonical_surface(self.surface)
