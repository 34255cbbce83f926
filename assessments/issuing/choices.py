"""The choices that lower a result, which a reviewer must be able to see past."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from pydantic import JsonValue, TypeAdapter

from assessments.documents.model import Block, Paragraph, Table
from assessments.methods.wording import day, listed


@dataclass(frozen=True)
class Choice:
    kind: str
    what: str
    by: tuple[str, ...] = ()
    on: date | None = None
    """When it was last made or altered."""
    without: str = ""
    """The result without it, or "" where that cannot be worked out."""
    changes_answer: bool = False
    """Whether, without it, more receivers are over a limit or the worst is further over."""
    receivers: tuple[str, ...] = ()

    @property
    def who(self) -> str:
        return ", ".join(filter(None, [listed(self.by) or "Author not recorded", day(self.on) if self.on else ""]))

    @property
    def has_unnamed_receivers(self) -> bool:
        return any(name not in self.what for name in self.receivers)


_CHOICES = TypeAdapter(list[Choice])


def to_json(choices: Sequence[Choice]) -> JsonValue:
    stored: JsonValue = _CHOICES.dump_python(list(choices), mode="json")
    return stored


def from_json(stored: JsonValue) -> list[Choice]:
    return _CHOICES.validate_python(stored)


def choice_blocks(choices: Sequence[Choice]) -> list[Block]:
    if not choices:
        return [Paragraph("No receiver was left out, and nothing was entered that lowers the result.")]
    rows = [[each.what, listed(each.by) or "–", each.without or "Not worked out"] for each in choices]
    if not any(each.by for each in choices):
        return [
            Table(["Choice", "The result without it"], [[what, without] for what, _, without in rows], widths=[3, 2])
        ]
    return [Table(["Choice", "Made by", "The result without it"], rows, widths=[6, 2, 4.6])]
