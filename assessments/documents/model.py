"""What a document says, apart from how it is drawn. Text is always plain: nothing in it is read as markup."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from typing import Annotated, Literal

from pydantic import AfterValidator, ConfigDict, Field, JsonValue, TypeAdapter
from pydantic.dataclasses import dataclass

# Word's XML cannot hold these, and they arrive in text pasted from other programs.
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c]")
_CONFIG = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64", coerce_numbers_to_str=True)


def _printable(text: str) -> str:
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub("", _LINE_END.sub("\n", text))).replace("\t", " ")


Text = Annotated[str, AfterValidator(_printable)]
Tone = Literal["info", "good", "warn", "bad"]


@dataclass(frozen=True, config=_CONFIG)
class Heading:
    text: Text
    level: Annotated[int, Field(ge=1, le=3)] = 1
    kind: Literal["heading"] = "heading"
    # Out of `repr`, which stored fingerprints were taken from.
    appendix: bool = field(default=False, repr=False)
    """A top-level heading that is lettered instead of numbered."""


@dataclass(frozen=True, config=_CONFIG)
class Paragraph:
    text: Text
    small: bool = False
    kind: Literal["paragraph"] = "paragraph"


@dataclass(frozen=True, config=_CONFIG)
class Bullets:
    items: Sequence[Text]
    numbered: bool = False
    kind: Literal["bullets"] = "bullets"


@dataclass(frozen=True, config=_CONFIG)
class Facts:
    """A list of labels and their values."""

    items: Sequence[tuple[Text, Text]]
    kind: Literal["facts"] = "facts"


@dataclass(frozen=True, config=_CONFIG)
class Cell:
    """A table cell with a verdict's colour. Its words must give the verdict too."""

    text: Text
    tone: Tone | None = None


@dataclass(frozen=True, config=_CONFIG)
class Table:
    columns: Sequence[Text]
    rows: Sequence[Sequence[Text | Cell]]
    caption: Text = ""
    numeric: Sequence[int] = ()
    """Indexes of the columns that align to the right."""
    widths: Sequence[float] = ()
    """Relative column widths; worked out from the text when left empty."""
    note: Text = ""
    kind: Literal["table"] = "table"

    def __post_init__(self) -> None:
        if any(len(row) != len(self.columns) for row in [*self.rows, self.widths or self.columns]):
            raise ValueError("Each row, and the widths, must have one entry for each column.")

    def cells(self) -> list[list[Cell]]:
        return [[cell if isinstance(cell, Cell) else Cell(cell) for cell in row] for row in self.rows]

    def shares(self) -> list[float]:
        """Each column's share of the table's width."""
        widths = self.widths or [
            _natural_width(*texts)
            for texts in zip(self.columns, *([cell.text for cell in row] for row in self.cells()), strict=True)
        ]
        return [width / sum(widths) for width in widths]


def _natural_width(heading: str, *texts: str) -> float:
    longest_word = max(map(len, heading.split()), default=0)
    return 3 + min(40, max(longest_word + 1, len(heading) / 2, *map(len, texts)))


@dataclass(frozen=True, config=_CONFIG)
class Figure:
    png: bytes = field(repr=False)
    alt: Annotated[Text, Field(min_length=1)]
    caption: Text = ""
    width_pct: Annotated[float, Field(gt=0, le=100)] = 100
    kind: Literal["figure"] = "figure"
    ring: tuple[float, float] | None = field(default=None, repr=False)
    """A spot to circle, as shares of the width and height from the top left. Only a PDF draws it."""


@dataclass(frozen=True, config=_CONFIG)
class Notice:
    text: Text
    tone: Tone = "info"
    title: Text = ""
    kind: Literal["notice"] = "notice"


@dataclass(frozen=True, config=_CONFIG)
class PageBreak:
    kind: Literal["page-break"] = "page-break"


@dataclass(frozen=True, config=_CONFIG)
class Letterhead:
    """Who a letter is from."""

    name: Text
    details: Text = ""
    kind: Literal["letterhead"] = "letterhead"


Block = Heading | Paragraph | Bullets | Facts | Table | Figure | Notice | PageBreak | Letterhead
_TaggedBlock = Annotated[Block, Field(discriminator="kind")]


@dataclass(frozen=True, config=_CONFIG)
class Document:
    title: Text
    blocks: Sequence[_TaggedBlock] = ()
    subtitle: Text = ""
    reference: Text = ""
    facts: Sequence[tuple[Text, Text]] = ()
    mark: Text = ""
    """A word such as "Draft", shown on every page."""
    contents: bool = False
    plain: bool = False
    """No title block, running header, page numbers or heading numbers, as for letters."""
    compact: bool = False
    """Smaller type and closer spacing, for a document of a few pages."""

    def to_json(self) -> dict[str, JsonValue]:
        return _DOCUMENT.dump_python(self, mode="json")

    @staticmethod
    def from_json(data: dict[str, JsonValue]) -> "Document":
        return _DOCUMENT.validate_python(data)

    def numbered_blocks(self) -> Iterator[tuple[str, Block]]:
        """Each block with its label ("2.1", "Table 3" or ""), so that all three forms number alike.

        A heading never sits more than one level below the last, which screen readers rely on.
        """
        sections: list[int] = []
        counts = {"Table": 0, "Figure": 0}
        appendices = 0
        for block in self.blocks:
            if isinstance(block, Heading):
                level = min(block.level, len(sections) + 1)
                sections = [*sections, 0][:level]
                sections[-1] += 1
                appendices += level == 1 and (block.appendix or appendices > 0)
                parts = [chr(ord("A") + appendices - 1) if appendices else sections[0], *sections[1:]]
                label = f"Appendix {parts[0]}" if appendices and level == 1 else ".".join(map(str, parts))
                yield "" if self.plain else label, replace(block, level=level)
            elif isinstance(block, Table | Figure) and block.caption:
                name = type(block).__name__
                counts[name] += 1
                yield f"{name} {counts[name]}", block
            elif not isinstance(block, Bullets | Facts) or block.items:
                yield "", block


_DOCUMENT = TypeAdapter(Document)
_BLOCKS: TypeAdapter[list[Block]] = TypeAdapter(list[_TaggedBlock])


def blocks_to_json(blocks: Sequence[Block]) -> list[dict[str, JsonValue]]:
    return _BLOCKS.dump_python(list(blocks), mode="json")


def blocks_from_json(data: list[dict[str, JsonValue]]) -> list[Block]:
    return _BLOCKS.validate_python(data)


def prose(text: str) -> list[Block]:
    """Typed text as blocks: a blank line starts a paragraph, and lines that start with "- " make a list."""
    blocks: list[Block] = []
    for passage in re.split(r"\n\s*\n", _printable(text).strip()):
        for part in re.split(r"((?:^ *[-*•] .*\n?)+)", passage, flags=re.MULTILINE):
            if re.match(r" *[-*•] ", part):
                blocks.append(Bullets([line.strip()[1:].strip() for line in part.strip().split("\n")]))
            elif part.strip():
                blocks.append(Paragraph(part.strip()))
    return blocks


def points_in(text: str) -> list[str]:
    """The bullets and paragraphs of typed text, without the lines that only introduce a list."""
    points: list[str] = []
    for block in prose(text):
        if isinstance(block, Bullets):
            points += block.items
        elif isinstance(block, Paragraph) and not block.text.endswith(":"):
            points.append(block.text)
    return points
