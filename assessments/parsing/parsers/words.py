"""Text, yes or no, and choices from a list."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from assessments.parsing.cells import Cell, is_empty, lines_of, quoted, text_of
from assessments.parsing.parsers.base import Context, Parser, Value

_YES = {"y", "yes", "true", "t", "1", "-1", "x", "✓", "✔", "☑", "on", "āe", "ae"}
_NO = {"n", "no", "false", "f", "0", "✗", "✘", "☐", "off", "kāo", "kao"}


def words_of(text: str) -> str:
    """Lower-case words without accents or punctuation, for comparing.

    >>> words_of("Façade L_Aeq @10m (%)")
    'facade l aeq at 10m pct'
    """
    plain = text
    if not text.isascii():
        plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    plain = re.sub("(?<=[a-z])(?=[A-Z][a-z]{2})", " ", plain)
    plain = plain.lower().replace("%", " pct ").replace("#", " no ").replace("@", " at ").replace("μ", "u")
    return " ".join(re.findall(r"[a-z0-9]+", plain))


@dataclass(frozen=True)
class Text(Parser[str]):
    max_length: int = 200
    multiline: bool = False

    def is_blank(self, cell: Cell) -> bool:
        return is_empty(cell)

    def parse(self, cell: Cell, context: Context) -> str:
        text = lines_of(cell) if self.multiline else text_of(cell)
        if len(text) > self.max_length:
            raise ValueError(f"This has {len(text):,} characters; shorten it to {self.max_length:,}.")
        return text


class Code(Text):
    """A number that names something, which some exports write as 1201.0."""

    def parse(self, cell: Cell, context: Context) -> str:
        return re.sub(r"^(\d+)\.0$", r"\1", super().parse(cell, context))


@dataclass(frozen=True)
class Flag(Parser[bool]):
    any_mark: bool = False
    """Whatever is not a "no" is a "yes", as in a meter's marker column."""

    def parse(self, cell: Cell, context: Context) -> bool:
        text = re.sub(r"[.,]0*$", "", text_of(cell).lower())
        if text in _NO:
            return False
        if text in _YES or self.any_mark:
            return True
        raise ValueError(f"{quoted(cell)} is not yes or no.")


@dataclass(frozen=True)
class Choice(Parser[str]):
    synonyms: Mapping[str, Sequence[str]]
    otherwise: str | None = None
    """The value for anything unrecognised, which is refused if this is None."""

    def parse(self, cell: Cell, context: Context) -> str:
        words = words_of(text_of(cell))
        named = [(words_of(name), value) for value, names in self.synonyms.items() for name in (value, *names)]
        if exact := [value for name, value in named if name.replace(" ", "") == words.replace(" ", "")]:
            return exact[0]
        within = {value for name, value in named if len(name) > 2 and re.search(rf"\b{name}s?\b", words)}
        if len(within) == 1 and not re.search(r"\b(not?|non|former|ex)\b", words):
            return within.pop()
        if self.otherwise is None:
            raise ValueError(f"{quoted(cell)} is not one of: {', '.join(self.synonyms)}.")
        context.note("assumed", f"{quoted(cell)} is not a known kind, so it was read as “{self.otherwise}”.")
        return self.otherwise


@dataclass(frozen=True)
class Lenient(Parser[Value | None]):
    """For a side detail with a safe default: words that make no sense there are reported, and do not stop the file."""

    parser: Parser[Value]

    def for_column(self, context: Context) -> Callable[[Cell], Value | None]:
        strict = self.parser.for_column(context)

        def parse(cell: Cell) -> Value | None:
            try:
                return strict(cell)
            except ValueError as error:
                if re.search("[0-9]", text_of(cell)) and not isinstance(self.parser, Choice):
                    raise
                context.note("warning", f"{error} It was left blank.")
                return None

        return parse
