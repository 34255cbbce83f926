from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.accounts.roles import STAFF, Role
from assessments.errors import InputError
from assessments.methods.calendar import REGIONS
from assessments.methods.route_position import parse_route_position
from assessments.records.models import ProjectRecord, Record

GUEST_ROLES = [(role.value, role.label) for role in (Role.CONTRACTOR, Role.COUNCIL)]


class Risk(models.TextChoices):
    LOW = "low"
    MEDIUM = "medium"
    HIGH = "high"


class Project(Record):
    class Kind(models.TextChoices):
        CONSTRUCTION = "construction"
        MAINTENANCE = "maintenance"

    class Setting(models.TextChoices):
        URBAN = "urban"
        RURAL = "rural"

    name = models.CharField(max_length=200)
    kind = models.CharField(
        "kind of work",
        max_length=20,
        choices=Kind,
        help_text="Construction builds or upgrades a highway. Maintenance repairs or reseals one, and skips Tier 1.",
    )
    region = models.CharField(
        max_length=40,
        choices=[(region, region) for region in REGIONS],
        help_text="Sets the anniversary day, which takes Sunday's noise limits.",
    )
    setting = models.CharField("urban or rural", max_length=10, choices=Setting)
    route_position = models.CharField(
        max_length=60, blank=True, help_text="Highway, reference station and kilometres, such as 01N-0262/11.50."
    )
    start_date = models.DateField(null=True, blank=True)
    end_date = models.DateField(null=True, blank=True)
    description = models.TextField(blank=True, help_text="What the works are and why they are needed.")
    risk = models.CharField(
        "noise and vibration risk",
        max_length=10,
        choices=Risk,
        blank=True,
        help_text="Tier 1 can set this. High-risk work needs an acoustics specialist and peer review.",
    )

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("projects:detail", args=[self.pk])

    def clean(self) -> None:
        errors = {}
        if self.start_date and self.end_date and self.end_date < self.start_date:
            errors["end_date"] = "The end date is before the start date."
        if self.route_position:
            try:
                self.route_position = str(parse_route_position(self.route_position))
            except InputError as error:
                errors["route_position"] = " ".join(error.messages)
        if errors:
            raise ValidationError(errors)

    @classmethod
    def reachable_by(cls, user: User) -> Q:
        return Q(pk__in=list(user.project_roles()))


class Membership(ProjectRecord):
    """A contractor's or council officer's place in a project. Archiving it ends their access."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=GUEST_ROLES)

    readers = writers = STAFF

    class Meta:
        ordering = ["role", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_in_a_project")]

    def __str__(self) -> str:
        return f"{self.user} ({self.get_role_display().lower()})"


class Invitation(ProjectRecord):
    """A single-use link for someone with no account. Only a hash of the link's secret is kept."""

    email = models.EmailField("email address")
    role = models.CharField(max_length=20, choices=GUEST_ROLES)
    secret_hash = models.CharField(max_length=64, db_index=True, editable=False)
    expires_at = models.DateTimeField(editable=False)

    readers = writers = STAFF

    class Meta:
        ordering = ["email", "id"]

    def __str__(self) -> str:
        return self.email

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()


class Contact(ProjectRecord):
    class Kind(models.TextChoices):
        AGENCY = "agency", "Agency staff member"
        SITE = "site", "On site, able to act at once"
        ACOUSTICS = "acoustics", "Responsible for noise and vibration assessment"
        COUNCIL = "council", "Council officer"
        OTHER = "other", "Other"

    name = models.CharField(max_length=150)
    kind = models.CharField("part in the project", max_length=20, choices=Kind)
    organisation = models.CharField(max_length=150, blank=True)
    phone = models.CharField(max_length=40)
    email = models.EmailField(blank=True)

    route = "contacts"

    class Meta:
        ordering = ["kind", "name", "id"]

    def __str__(self) -> str:
        return self.name


class Condition(ProjectRecord):
    reference = models.CharField(max_length=40, help_text="As numbered in the designation or consent, such as CNV2.")
    text = models.TextField("wording")

    route = "conditions"
    writers = STAFF

    class Meta:
        ordering = ["reference", "id"]
        verbose_name = "designation condition"

    def __str__(self) -> str:
        return self.reference
