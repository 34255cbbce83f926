"""What a cell can hold, and how its text is tidied."""

import datetime as dt
import re
import unicodedata
from typing import TypeAlias

Cell: TypeAlias = str | float | bool | dt.datetime | dt.date | dt.time | dt.timedelta

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
_NOTHING = re.compile(r"[-–—?.,_/ ]*|n/?a|n\.a\.?|nan|null|none|tb[acd]|unknown|not (known|given|stated|applicable)")


class Unreadable(Exception):
    """The file as a whole cannot be read. The message says why, and what to do."""


def _is_clean(text: str) -> bool:
    return text.isprintable() and "  " not in text and (text.isascii() or unicodedata.is_normalized("NFC", text))


def text_of(cell: Cell) -> str:
    """A cell as one line of text, without stray or invisible spaces."""
    return cell.strip() if isinstance(cell, str) and _is_clean(cell) else " ".join(lines_of(cell).split())


def lines_of(cell: Cell) -> str:
    """A cell as text, keeping its line breaks."""
    if isinstance(cell, str):
        if _is_clean(cell):
            return cell.strip()
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
        return "\n".join(" ".join(line.split()) for line in text.splitlines()).strip()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell)


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and not lines_of(cell)


def says_nothing(cell: Cell) -> bool:
    """Whether a cell is empty or holds a stand-in for a value, such as a dash, "n/a" or "TBC"."""
    return (
        isinstance(cell, str)
        and not (cell[:1].isdigit() or cell[-1:].isdigit())
        and _NOTHING.fullmatch(text_of(cell).lower()) is not None
    )


def quoted(cell: Cell, longest: int = 60) -> str:
    text = text_of(cell)
    return f"“{text if len(text) <= longest else text[:longest] + '…'}”"


def column_letter(index: int) -> str:
    """A column's name in a spreadsheet: 0 is A, and 26 is AA."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
