"""Choosing the best practicable option, treating the buildings that it leaves in Category C, and the report."""

from typing import Self

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.db.models import Q
from django.utils import timezone

from assessments.issuing.models import Revision
from assessments.issuing.outline import digest
from assessments.maps.fields import GeometryField, HasShape
from assessments.receivers.models import Receiver
from assessments.records.models import Conflict, ProjectRecord
from assessments.site.models import between, project_link
from surfaces.choice.models import Costed
from surfaces.methods.mitigation.pricing import Prices
from surfaces.scenarios.models import Scenario

SCORES = {3: "+3", 2: "+2", 1: "+1", 0: "0", -1: "−1", -2: "−2", -3: "−3"}
MOST_CRITERIA = 20


def usual_criteria() -> list[str]:
    return [
        "Acoustics",
        "Value for money",
        "Safety",
        "Landscape and urban design",
        "Maintenance",
        "Property and access",
    ]


def _scenario_link(kind: str, label: str, help_text: str = "") -> models.ForeignKey:
    return models.ForeignKey(
        Scenario,
        models.PROTECT,
        "+",
        verbose_name=label,
        null=True,
        blank=True,
        limit_choices_to={"kind": kind},
        help_text=help_text,
    )


class Appraisal(Costed):
    """The choice of mitigation for one do-minimum scenario."""

    project = project_link("appraisals")
    do_minimum = models.ForeignKey(
        Scenario,
        models.PROTECT,
        "appraisals",
        verbose_name="do-minimum scenario",
        limit_choices_to={"kind": "do-minimum"},
        help_text="The project with no noise mitigation.",
    )
    do_nothing = _scenario_link(
        "do-nothing", "do-nothing scenario", "The same year without the project. An altered road needs one."
    )
    existing = _scenario_link("existing", "existing scenario", "Today's levels, for the report.")
    base_rate_per_m2 = models.FloatField(
        "chipseal rate ($/m²)",
        null=True,
        blank=True,
        validators=between(0.01, 10_000),
        help_text="For grade 4 (urban) or grade 2 (rural). Other surfaces are priced as multiples of it.",
    )
    barrier_rate_per_m2 = models.FloatField(
        "barrier rate ($/m² of face)", null=True, blank=True, validators=between(0.01, 100_000)
    )
    house_price = models.FloatField(
        "national median house price ($)",
        null=True,
        blank=True,
        validators=between(1_000, 100_000_000),
        help_text="Each decibel less at each PPF is valued at 1.2% of this.",
    )
    criteria = models.JSONField("what the team scores", default=usual_criteria, blank=True)
    preferred = models.ForeignKey(
        Scenario, models.PROTECT, "+", verbose_name="preferred scenario", null=True, editable=False
    )
    preferred_from = models.CharField(max_length=24, blank=True, editable=False)

    route = "appraisals"
    worked_out = ("preferred_from",)

    class Meta:
        ordering = ["-id"]
        verbose_name = "mitigation appraisal"

    def __str__(self) -> str:
        return f"Mitigation for {self.do_minimum}"

    def clean(self) -> None:
        super().clean()
        names = self.criteria or usual_criteria()
        if not isinstance(names, list) or not all(isinstance(name, str) and name.strip() for name in names):
            raise ValidationError({"criteria": "Give a list of names."})
        self.criteria = list(dict.fromkeys(" ".join(name.split()) for name in names))
        if len(self.criteria) > MOST_CRITERIA or any(len(n) > 60 or not n.isprintable() for n in self.criteria):
            raise ValidationError({"criteria": f"Give up to {MOST_CRITERIA} names, each of up to 60 letters."})

    def set_key(self) -> str:
        return self.do_minimum.correction_set if self.do_minimum_id else ""

    @property
    def prices(self) -> Prices:
        surfaces = self.rates_at(self.base_rate_per_m2) if self.base_rate_per_m2 else None
        return Prices(surfaces, self.barrier_rate_per_m2, self.polymer, self.strengthening)

    @transaction.atomic
    def archive(self) -> None:
        """Its preferred scenario stays, as an ordinary option."""
        if scenario := self.preferred:
            scenario.preferred = False
            scenario.save()
        self.preferred, self.preferred_from = None, ""
        super().archive()


class PartOfAppraisal(ProjectRecord):
    appraisal: Appraisal
    appraisal_id: int

    class Meta:
        abstract = True

    def why_locked(self) -> str:
        return "Restore its mitigation appraisal to change this." if self.appraisal.archived_at else ""

    def clean(self) -> None:
        if self.pk and type(self).objects.get(pk=self.pk).appraisal_id != self.appraisal_id:
            raise ValidationError({"appraisal": "This cannot move to another appraisal."})


class AssessmentArea(HasShape, PartOfAppraisal):
    project = project_link("assessment_areas")
    appraisal = models.ForeignKey(Appraisal, models.PROTECT, "areas")
    name = models.CharField(max_length=100)
    geometry = GeometryField("outline", kinds=("polygon",))
    scored_by = models.CharField(
        "who scored the options", max_length=300, blank=True, help_text="Their names and disciplines."
    )
    chosen = models.ForeignKey("AreaOption", models.PROTECT, "+", null=True, editable=False)
    reason = models.TextField("why it is the best practicable option", blank=True, editable=False)
    chosen_by = models.CharField(max_length=200, blank=True, editable=False)
    chosen_on = models.DateField(null=True, editable=False)
    chosen_works = models.CharField(max_length=24, blank=True, editable=False)
    """A digest of what was chosen, so that a later change to the option cannot pass as chosen too."""

    route = "assessment-areas"
    worked_out = ("chosen_works",)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class AreaOption(ProjectRecord):
    """The part of a mitigation scenario that serves one area. With no scenario, it is to leave the area as it is."""

    project = project_link("area_options")
    area = models.ForeignKey(AssessmentArea, models.PROTECT, "options", editable=False)
    scenario = models.ForeignKey(Scenario, models.PROTECT, "+", null=True, editable=False)
    other_cost = models.FloatField(
        "other costs ($)",
        default=0,
        validators=between(0, 10_000_000_000),
        help_text="Such as land, services or drainage.",
    )
    scores = models.JSONField(default=dict, blank=True, help_text="From −3 to 3 against no mitigation, by criterion.")
    notes = models.TextField("the team's comments", blank=True, max_length=2_000)

    route = "area-options"

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["area", "scenario"], name="one_option_a_scenario_an_area")]

    def __str__(self) -> str:
        return self.scenario.name if self.scenario else "No mitigation"

    def get_absolute_url(self) -> str:
        return self.area.get_absolute_url()

    def why_locked(self) -> str:
        return self.area.why_locked()

    def clean(self) -> None:
        criteria, self.scores = self.area.appraisal.criteria, self.scores or {}
        stored = type(self).objects.get(pk=self.pk).scores if self.pk else {}
        if not isinstance(self.scores, dict) or any(name not in (*criteria, *stored) for name in self.scores):
            raise ValidationError({"scores": f"Give a score for any of: {'; '.join(criteria)}."})
        if any(type(score) is not int or score not in SCORES for score in self.scores.values()):
            raise ValidationError({"scores": "Each score is a whole number from −3 to 3."})

    def archive(self) -> None:
        if self.scenario is None or self.area.chosen_id == self.pk:
            raise Conflict("Neither the chosen option nor “No mitigation” can be left out.")
        super().archive()


class BuildingTreatment(PartOfAppraisal):
    """The offer to treat one Category C building, followed to its end."""

    class Answer(models.TextChoices):
        ACCEPTED = "accepted", "Accepted"
        DECLINED = "declined", "Declined"
        NO_REPLY = "no-reply", "No reply"
        NOT_NEEDED = "not-needed", "Not needed: it is already within 40 dB indoors"

    project = project_link("building_treatments")
    appraisal = models.ForeignKey(Appraisal, models.PROTECT, "treatments")
    receiver = models.ForeignKey(Receiver, models.PROTECT, "+", verbose_name="PPF")
    offered_on = models.DateField("offered to the owner on", null=True, blank=True)
    answer = models.CharField("outcome of the offer", max_length=12, choices=Answer, blank=True)
    works = models.CharField(
        "treatment", max_length=300, blank=True, help_text="Such as ventilation, so that windows can stay shut."
    )
    completed_on = models.DateField(null=True, blank=True)
    reduction_db = models.FloatField(
        "reduction that the building gives (dB)",
        null=True,
        blank=True,
        validators=between(0, 70),
        help_text="From outside (free field) to its loudest habitable room, as measured or designed.",
    )
    notes = models.TextField(blank=True)

    route = "building-treatments"

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["appraisal", "receiver"], condition=Q(archived_at=None), name="one_treatment_a_building"
            )
        ]

    def __str__(self) -> str:
        return f"Treatment of {self.receiver}"

    def clean(self) -> None:
        super().clean()
        if self._twin():
            raise ValidationError({"receiver": "This building already has a record. Edit that one."})
        if self.answer not in ("", self.Answer.NOT_NEEDED) and not self.offered_on:
            raise ValidationError({"offered_on": "Give the date of the offer."})
        if self.answer == self.Answer.NOT_NEEDED and self.reduction_db is None:
            raise ValidationError({"reduction_db": "Give the reduction that shows it is not needed."})
        if self.completed_on and self.answer != self.Answer.ACCEPTED:
            raise ValidationError({"answer": "Treatment can be completed only once the offer is accepted."})
        if self.completed_on and self.offered_on and self.completed_on < self.offered_on:
            raise ValidationError({"completed_on": "This is before the offer."})
        for name in ("offered_on", "completed_on"):
            if (when := getattr(self, name)) and when > timezone.localdate():
                raise ValidationError({name: "This is in the future. Record it once it has happened."})

    def _twin(self) -> Self | None:
        same = type(self).objects.active().filter(appraisal=self.appraisal_id, receiver=self.receiver_id)
        return same.exclude(pk=self.pk).first()

    def restore(self) -> None:
        if self._twin():
            raise Conflict("This building has another record now.")
        super().restore()


class RoadReport(Revision):
    """The Tier 3 assessment of road-traffic noise."""

    appraisal = models.ForeignKey(Appraisal, models.PROTECT, "reports", editable=False)
    introduction = models.TextField("description of the project", blank=True)
    noise = models.TextField("comment on the predicted noise", blank=True)
    recommendation = models.TextField("comment on the recommended mitigation", blank=True)
    conclusion = models.TextField(blank=True)
    reviewer = models.CharField(max_length=200, blank=True, editable=False)
    signed_on = models.DateField("signed off on", null=True, editable=False)
    signed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, editable=False, verbose_name="sign-off recorded by"
    )
    signed_text = models.CharField(max_length=24, blank=True, editable=False)

    route = "road-reports"
    prefix = "RTN"
    outline_path = "surfaces.mitigation.report.outline.RoadReportOutline"
    worked_out = ("signed_text",)

    class Meta(Revision.Meta):
        ordering = ["-id"]
        verbose_name = "road noise report"

    def duplicate_of(self) -> Self | None:
        return type(self).objects.active().filter(appraisal=self.appraisal_id).order_by("-revision").first()

    def as_signed(self) -> str:
        return digest([self.revision, self.title, self.substance()])

    @property
    def is_signed(self) -> bool:
        """A sign-off lapses when the wording or the figures change."""
        return bool(self.signed_text) and (self.is_frozen or self.signed_text == self.as_signed())
