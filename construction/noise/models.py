"""What a project sets for its predictions. The predictions themselves are stored in runs."""

from functools import lru_cache

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from assessments.accounts.models import User
from assessments.accounts.roles import STAFF
from assessments.maps.fields import GeometryField, HasShape
from assessments.records.models import ProjectRecord, Record
from assessments.site.models import between
from construction.activities.models import METHODS
from construction.methods.limit_sets import Allowance, Exemption, LimitSet
from construction.methods.limit_text import as_text, check_overlaps, rules_in
from construction.methods.periods import PERIODS


def _decibels(label: str, help_text: str) -> "models.PositiveSmallIntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(
        label, null=True, blank=True, validators=between(20, 130), help_text=help_text
    )


def _count(label: str, most: int, help_text: str = "") -> "models.PositiveSmallIntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(
        label, null=True, blank=True, validators=between(1, most), help_text=help_text
    )


class CriteriaSet(Record):
    """The noise limits of a consent or a district plan, which any project can choose in place of table 1."""

    title = models.CharField("name", max_length=100)
    citation = models.CharField(max_length=300, help_text="The document and its condition or rule. Results quote this.")
    limits = models.TextField(
        max_length=20_000,
        help_text="One to a line, such as “weekdays 06:30 to 22:30, 80 dB” or “otherwise 55 dB, LAFmax 75”. Each is "
        "for homes unless it names a use, such as “businesses” or “schools”. Add “works of 14 days or more” to "
        "give it a duration.",
    )
    exempt_over_db = _count("no more than this far over (dB)", 40, "If empty, the project's schedule rules apply.")
    exempt_nights = _count("for at most this many nights", 365)
    exempt_nights_in = _count("nights are counted in any (days)", 365)
    exempt_days = _count("or by day, for at most (days)", 365, "From the first day over to the last: 14 for two weeks.")
    exempt_days_in = _count("days are counted in any (days)", 365, "61 for two months.")
    exempt_vibration_b = models.BooleanField("and vibration may reach Category B", default=False)

    class Meta:
        ordering = ["title", "id"]
        verbose_name = "set of limits"
        verbose_name_plural = "sets of limits"

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("criteria-sets:detail", args=[self.pk])

    @classmethod
    def reachable_by(cls, user: User) -> models.Q:
        return models.Q()

    def clean(self) -> None:
        errors = self._exemption_errors()
        try:
            if self.limits:
                check_overlaps(rules := rules_in(self.limits))
                self.limits = as_text(rules)
        except ValueError as error:
            errors["limits"] = str(error)
        if errors:
            raise ValidationError(errors)

    def _exemption_errors(self) -> dict[str, str]:
        errors = {}
        for name in ("exempt_nights", "exempt_days"):
            most, in_days = getattr(self, name), getattr(self, f"{name}_in")
            if bool(most) != bool(in_days) or (most and most > in_days):
                errors[f"{name}_in"] = "Give both how many, and a longer time in which they are counted."
        if (self.exempt_nights or self.exempt_days or self.exempt_vibration_b) and not self.exempt_over_db:
            errors["exempt_over_db"] = "Say how far over the limit needs no schedule."
        return errors

    @property
    def exemption(self) -> Exemption | None:
        pairs = (self.exempt_nights, self.exempt_nights_in), (self.exempt_days, self.exempt_days_in)
        nights, days = (Allowance(most, in_days) if most and in_days else None for most, in_days in pairs)
        return Exemption(self.exempt_over_db, nights, days, self.exempt_vibration_b) if self.exempt_over_db else None

    def as_limits(self) -> LimitSet:
        return LimitSet(self.citation, _rules_in(self.limits), self.exemption)


_rules_in = lru_cache(maxsize=64)(rules_in)


class NoiseRules(ProjectRecord):
    """A project has one at most. With none, table 1 applies as it stands and there is no respite rule."""

    criteria_set = models.ForeignKey(
        CriteriaSet,
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="used_by",
        verbose_name="set of limits",
        help_text="The consent or district plan that the project is judged against.",
    )
    force_long_term = models.BooleanField(
        "always use the long-term limits",
        default=False,
        help_text="Those for works of 20 weeks or more, as model condition CNV4 requires.",
    )
    most_nights = models.PositiveSmallIntegerField(
        "most disturbed nights in a row",
        null=True,
        blank=True,
        validators=between(1, 365),
        help_text="For any one neighbour. Leave it empty if the project has no respite rule.",
    )
    nights_off = models.PositiveSmallIntegerField(
        "quiet nights that make a break",
        default=1,
        validators=between(1, 365),
        help_text="A shorter gap does not start the count again.",
    )
    disturbed_above_db = _decibels("a night is disturbed above (dB)", "If empty, above the receiver's night limit.")
    method = models.CharField(
        "method for every job",
        max_length=10,
        blank=True,
        choices={"": "Chosen job by job"} | METHODS,
        help_text="A job that is not on the map always takes the guide's.",
    )
    soft_ground_pct = models.FloatField(
        "soft ground (%)",
        null=True,
        blank=True,
        validators=between(0, 100),
        help_text="Away from roads, the work and drawn areas of ground. If empty, 50 in town and 100 in the country.",
    )
    temperature_c = models.FloatField("temperature (°C)", default=10, validators=between(-20, 50))
    humidity_pct = models.FloatField("relative humidity (%)", default=70, validators=between(10, 100))

    writers = STAFF
    route = "noise-rules"

    class Meta:
        ordering = ["id"]
        verbose_name = verbose_name_plural = "noise rules"
        constraints = [models.UniqueConstraint(fields=["project"], name="one_set_of_noise_rules")]

    def __str__(self) -> str:
        return "Noise rules"

    def get_absolute_url(self) -> str:
        return reverse("predictions:criteria", args=[self.project_id])

    def clean(self) -> None:
        if NoiseRules.objects.filter(project=self.project_id).exclude(pk=self.pk).exists():
            raise ValidationError("This project already has noise rules. Change those instead.")


class AgreedLimit(ProjectRecord):
    USES = {"residential": "Homes and other protected buildings", "commercial": "Commercial and industrial"}
    DAYS = {"any": "Every day", "weekday": "Weekdays", "saturday": "Saturdays", "sunday": "Sundays and public holidays"}
    HOURS = {period.band: f"{period.short_name.capitalize()}, {period.hours}" for period in PERIODS[:4]} | {
        "any": "All hours"
    }

    use = models.CharField("kind of receiver", max_length=12, choices=USES, default="residential")
    days = models.CharField(
        max_length=10, choices=DAYS, default="any", help_text="A night belongs to the day on which it starts."
    )
    hours = models.CharField(max_length=10, choices=HOURS, default="night")
    laeq_db = _decibels("average limit, LAeq (dB)", "Over 15 minutes, 1 m from the façade.")
    background_db = models.FloatField(
        "or background level, LA90 (dB)",
        null=True,
        blank=True,
        validators=between(10, 100),
        help_text="Measured without the works. The limit becomes 10 dB above it, where that is above the guideline.",
    )
    lafmax_db = _decibels("limit on the loudest moment, LAFmax (dB)", "If empty, the guideline stays.")
    receivers = models.ManyToManyField(
        "receivers.Receiver",
        verbose_name="only these receivers",
        blank=True,
        related_name="+",
        help_text="Choose none to cover every receiver of that kind.",
    )
    reason = models.TextField(help_text="Why it differs, who agreed it and when, or the condition that sets it.")

    writers = STAFF
    route = "agreed-limits"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.DAYS.get(self.days)}, {self.HOURS.get(self.hours, '').lower()}"

    def clean(self) -> None:
        if self.laeq_db is not None and self.background_db is not None:
            raise ValidationError({"background_db": "Give an average limit or a background level, not both."})
        if self.laeq_db is None and self.background_db is None and self.lafmax_db is None:
            raise ValidationError({"laeq_db": "Give a limit or a background level."})
        if self.laeq_db and self.lafmax_db and self.lafmax_db < self.laeq_db:
            raise ValidationError({"lafmax_db": "The limit on the loudest moment cannot be below the average limit."})

    @property
    def periods(self) -> list[int]:
        return [p.index for p in PERIODS if self.days in ("any", p.day_type) and self.hours in ("any", p.band)]

    @property
    def in_words(self) -> str:
        said = {
            f"{self.laeq_db} dB LAeq": self.laeq_db,
            f"Background of {self.background_db or 0:g} dB + 10 dB": self.background_db,
            f"{self.lafmax_db} dB LAFmax": self.lafmax_db,
        }
        return ", ".join(words for words, value in said.items() if value is not None)


class Diversion(HasShape, ProjectRecord):
    """Traffic sent along a detour at night. Flows are for the same hour, the one in which the rise is greatest."""

    name = models.CharField(max_length=200, help_text="Such as “Northbound closure, by Station Road”.")
    geometry = GeometryField("detour", kinds=("line",), help_text="Along the centre of the streets that it follows.")
    start_date = models.DateField("first night")
    end_date = models.DateField("last night")
    usual_per_hour = models.FloatField(
        "usual traffic (vehicles an hour)",
        validators=between(1, 20_000),
        help_text="Both directions, in the hour of the night when diverted traffic will stand out most.",
    )
    usual_heavy_pct = models.FloatField("usual heavy vehicles (%)", default=3, validators=between(0, 100))
    diverted_per_hour = models.FloatField(
        "diverted traffic (vehicles an hour)",
        validators=between(1, 20_000),
        help_text="In the same hour. Include deliveries to and from the works.",
    )
    diverted_heavy_pct = models.FloatField("diverted heavy vehicles (%)", validators=between(0, 100))
    speed_kmh = models.FloatField("speed (km/h)", default=50, validators=between(5, 150))
    width_m = models.FloatField("street width (m)", default=7, validators=between(2, 60))

    route = "diversions"

    class Meta:
        ordering = ["start_date", "id"]
        verbose_name = "traffic diversion"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.start_date and self.end_date and self.end_date < self.start_date:
            raise ValidationError({"end_date": "The last night cannot be before the first."})
