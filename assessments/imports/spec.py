"""What a feature declares, as `IMPORTERS` in its `imports` module, to accept a kind of file."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from typing import TYPE_CHECKING, Any

from django.http import QueryDict

from assessments.accounts.models import User
from assessments.accounts.roles import STAFF, TEAM, Roles
from assessments.imports.comparison import Comparison
from assessments.pages.hooks import feature_modules
from assessments.parsing.result import Ground, Reading, Row
from assessments.parsing.spec import Reader

if TYPE_CHECKING:
    from assessments.imports.models import Upload
    from assessments.projects.models import Project


class Who(Enum):
    EDITORS = "staff and the project's contractors"
    STAFF = "agency staff"
    ADMINISTRATORS = "administrators, with no project"

    @property
    def roles(self) -> Roles:
        return {Who.EDITORS: TEAM, Who.STAFF: STAFF}.get(self, frozenset())


@dataclass
class Batch:
    """A file that has been read, on its way to being saved."""

    upload: "Upload"
    reading: Reading
    rows: Sequence[Row]
    """The file's rows, less those that are already held."""
    project: Any
    target: Any
    user: User
    answers: dict[str, Any] = field(default_factory=dict)
    next_url: str = ""
    comparison: Comparison | None = None

    @property
    def archives_missing(self) -> bool:
        return self.answers.get("archive_missing") is True and bool(self.comparison and self.comparison.missing)


class Review:
    """A step of the importer's own, shown on the preview in place of the plain table."""

    template: str
    """Gets `review` (from `describe`), `answers` and `errors`, and is drawn inside the form that confirms."""

    def anchor(self, error_key: str) -> str:
        """The id of the part of the page in which to put an error right, or ""."""
        return ""

    def describe(self, batch: Batch) -> Mapping[str, object]:
        return {}

    def answers(self, post: QueryDict) -> dict[str, Any]:
        """The form's fields, as the JSON that an API caller would send."""
        return {}

    def accepting(self, answers: dict[str, object]) -> dict[str, object]:
        """These answers, with whatever `describe` proposes taken for the rest."""
        return answers

    def check(self, batch: Batch) -> None:
        """Raise `InputError` if `batch.answers` will not do."""


@dataclass(frozen=True)
class Importer:
    kind: str
    title: str
    reader: Reader
    save: Callable[[Batch], str]
    """Runs in one transaction, and says what it saved. Raising `InputError` saves nothing."""
    next_url: Callable[[Any, Any], str]
    """Where to go afterwards, given the project and the target."""
    who: Who = Who.EDITORS
    target: Any = None
    """A model with a project, if each upload goes into one of its records."""
    identity: Callable[[Row], Hashable] | None = None
    existing: Callable[[Batch], Iterable[Hashable]] | None = None
    """The identities already held. Rows that have one of them are left out."""
    compare: Callable[[Batch], Comparison] | None = None
    """In place of identities, for kinds whose saved records a revised file updates."""
    repeatable: bool = False
    """Whether saving the same file twice is harmless. If not, and rows have no identity, a repeat is refused."""
    intro: str = ""
    review: Review | None = None
    ground: Callable[["Project"], Ground] | None = None
    """The project's terrain, for a reader that turns levels above the sea into heights."""


@cache
def importers() -> dict[str, Importer]:
    found = [each for module in feature_modules("imports") for each in getattr(module, "IMPORTERS", ())]
    return {importer.kind: importer for importer in sorted(found, key=lambda importer: importer.title)}
