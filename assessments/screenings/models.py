from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import formats, timezone

from assessments.accounts.roles import STAFF
from assessments.methods import tier1, tier2
from assessments.projects.models import Risk
from assessments.records.models import ProjectRecord, RecordQuerySet
from assessments.screenings.measuring import OptionFacts, Place


class Screening(ProjectRecord):
    """A judgement as it was made. It is never edited: a later screening takes its place."""

    assessor = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="+", editable=False)

    writers = STAFF

    class Meta:
        abstract = True
        ordering = ["-created_at", "-id"]

    @property
    def day(self) -> str:
        return formats.date_format(timezone.localtime(self.created_at))


class Part(Screening):
    """One that may have been made together with a Tier 2 screening, from the same facts."""

    screening = models.ForeignKey(
        "screenings.Tier2Screening",
        verbose_name="Tier 2 screening that it is part of",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
    )

    class Meta(Screening.Meta):
        abstract = True


class Tier1Screening(Part):
    alignment = models.ForeignKey("site.Alignment", on_delete=models.PROTECT, null=True, blank=True, related_name="+")
    option = models.CharField("route option", max_length=200, blank=True)
    length_m = models.FloatField("length of the works (m)", null=True, blank=True)
    ppfs = models.PositiveIntegerField(
        "PPFs within 200 m", null=True, blank=True, validators=[MaxValueValidator(1_000_000)]
    )
    nearest_ppf_m = models.FloatField("nearest PPF (m)", null=True, blank=True)
    suggested_rating = models.SmallIntegerField(choices=tier1.RATINGS, editable=False)
    rating = models.SmallIntegerField(choices=tier1.RATINGS)
    risk = models.CharField("noise and vibration risk", max_length=10, choices=Risk)
    reason = models.TextField("reason for the rating")

    route = "tier1"

    class Meta(Screening.Meta):
        verbose_name = "Tier 1 screening"

    def __str__(self) -> str:
        return f"Tier 1: {self.option}, {self.day}"

    @property
    def facts(self) -> OptionFacts:
        return OptionFacts(self.length_m or 0, self.ppfs or 0, self.nearest_ppf_m)

    @property
    def verdict(self) -> str:
        _, words = tier1.RATINGS[self.rating].split(" ", 1)
        return f"“{self.option}” is rated {words.lower()}, with {self.risk} risk."


class Tier2Screening(Screening):
    """It also holds the place and the typed facts of any parts that were made with it."""

    alignment = models.ForeignKey("site.Alignment", on_delete=models.PROTECT, null=True, blank=True, related_name="+")
    work_area = models.ForeignKey("site.WorkArea", on_delete=models.PROTECT, null=True, blank=True, related_name="+")
    covers = models.CharField(max_length=200, editable=False)
    answers = models.JSONField()
    surroundings = models.JSONField(editable=False)
    tier3_required = models.BooleanField("Tier 3 required", editable=False)
    notes = models.TextField(blank=True)
    typed = models.JSONField("typed figures", default=dict, editable=False)
    left_out = models.TextField("not screened", blank=True, editable=False)

    route = "tier2"

    class Meta(Screening.Meta):
        verbose_name = "Tier 2 screening"

    def __str__(self) -> str:
        return f"Tier 2: {self.covers}, {self.day}"

    @property
    def outcome(self) -> tier2.Tier2Finding:
        return tier2.screen(self.answers)

    @property
    def measured(self) -> tier2.Surroundings:
        return tier2.Surroundings(**self.surroundings)

    @property
    def place(self) -> Place:
        return Place(self.project, self.alignment, self.work_area, self.typed)

    def current_options(self) -> "RecordQuerySet[MitigationOption]":
        return self.options.active()


class MitigationOption(ProjectRecord):
    screening = models.ForeignKey(Tier2Screening, on_delete=models.PROTECT, related_name="options")
    description = models.CharField("mitigation option", max_length=300)
    cost = models.PositiveIntegerField(
        "indicative cost ($)",
        null=True,
        blank=True,
        validators=[MaxValueValidator(2_000_000_000)],
        help_text="From similar projects. No acoustic analysis is expected at this stage.",
    )
    value_for_money = models.CharField(max_length=300, blank=True)

    writers = STAFF

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.description
