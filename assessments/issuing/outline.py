"""What each kind of document supplies to the review cycle."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

from pydantic import JsonValue
from typing_extensions import TypeVar

from assessments.documents.model import Block, Heading
from assessments.issuing.choices import Choice

Kind = TypeVar("Kind", contravariant=True, default=Any)
"""The model of the revisions that an outline is for."""


@dataclass(frozen=True)
class Section:
    """A numbered section: the text in the revision's field `key`, if it has one, then the part gathered for `key`."""

    key: str
    title: str
    optional: bool = False
    """Left out when it has nothing in it."""
    appendix: bool = False
    text_last: bool = False
    """The typed text follows what was gathered."""


@dataclass(frozen=True)
class Gathered:
    """What the project said at one moment."""

    parts: Mapping[str, Sequence[Block]]
    """Blocks by section key. The part "opening" comes before the first section."""
    facts: Sequence[tuple[str, str]]
    """What a reader would want to be told of, if it differed from the last revision."""
    fields: Mapping[str, object] = field(default_factory=dict)
    """Values for the revision's own columns."""
    wording: Mapping[str, str] = field(default_factory=dict)
    """Suggested text by field. It replaces only text that nobody has edited."""
    rests_on: Sequence[Choice] = ()
    data: Mapping[str, JsonValue] = field(default_factory=dict)
    addresses: Sequence[str] = ()


@dataclass(frozen=True)
class Check:
    label: str
    done: bool
    advice: str = ""
    url: str = ""
    required: bool = False
    """Whether the document cannot be issued without it."""
    insisted: bool = False
    """Whether the pages refuse to issue it without this. The API, which once allowed that, still does."""


class Outline(ABC, Generic[Kind]):
    sections: Sequence[Section]
    long = False
    """Whether it starts with a table of contents."""
    own_terms: Mapping[str, str] = {}
    """Meanings, by the term's name, where this kind of document uses it in another sense than the rest."""

    def rests_on(self, revision: Kind) -> list[Choice]:
        """Each choice that lowers the result, from the project as it now stands."""
        return []

    def as_of_today(self, revision: Kind) -> Mapping[str, Sequence[Block]]:
        """Parts that follow the gathered ones, and are read afresh until issue, so never put a draft out of date."""
        return {}

    @abstractmethod
    def gather(self, revision: Kind) -> Gathered:
        """Read the project. Raises `InputError` if there is not enough in it yet."""

    @abstractmethod
    def inputs(self, revision: Kind) -> Mapping[str, object]:
        """Whatever `gather` depends on, as cheap values under names that a reader would recognise."""

    @abstractmethod
    def title_facts(self, revision: Kind) -> list[tuple[str, str]]: ...

    @abstractmethod
    def checks(self, revision: Kind) -> list[Check]: ...

    def calculate(self, revision: Kind) -> None:
        """Bring up to date the results that `inputs` and `gather` read. Viewing a revision never calls it."""

    def fingerprints(self, revision: Kind) -> dict[str, str]:
        return {name: digest(value) for name, value in self.inputs(revision).items()}


def without_first_heading(blocks: Sequence[Block]) -> list[Block]:
    """For a part whose own heading would only repeat its section's."""
    return list(blocks[1:] if blocks and isinstance(blocks[0], Heading) else blocks)


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:24]
