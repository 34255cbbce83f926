from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: str | bool) -> "User":
        user = self.model(email=email.strip().lower(), **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: str | bool) -> "User":
        return self.create_user(email, password, is_agency=True, is_administrator=True, **fields)


class User(AbstractBaseUser):
    email = models.EmailField(unique=True)
    name = models.CharField(max_length=150, blank=True)
    is_agency = models.BooleanField("agency staff", default=False, help_text="Reaches every project.")
    is_administrator = models.BooleanField(
        "administrator", default=False, help_text="Agency staff who also manage people and reference data."
    )
    is_active = models.BooleanField("can sign in", default=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"

    _remembered_roles: dict[int, str] | None = None

    def __str__(self) -> str:
        return self.name or self.email

    def project_roles(self) -> dict[int, str]:
        """A contractor's or council officer's role in each of their projects, by the project's id."""
        if self._remembered_roles is not None:
            return self._remembered_roles
        return dict(self.memberships.active().order_by().values_list("project", "role"))

    def projects_as(self, *roles: str) -> list[int]:
        return [project for project, role in self.project_roles().items() if role in roles]

    def remember_roles(self) -> None:
        """Spares a request that changes nothing from reading them for every query."""
        self._remembered_roles = {} if self.is_agency else self.project_roles()


class Token(models.Model):
    """Lets a script use the API as its owner. Only a hash of the secret is kept."""

    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100, help_text="What will use it, so that you know which one to revoke later.")
    secret_hash = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    last_used_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class CacheEntry(models.Model):
    """The table of Django's database cache, as a model so that migrating makes it."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.cache_key
