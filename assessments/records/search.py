"""Word searches that ignore case and macrons, so that "kowhai" finds "Kōwhai" on either database."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TypeVar

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from rest_framework.request import Request as ApiRequest

Rows = TypeVar("Rows", bound=QuerySet)

_LONGEST = 200
_WITH_MACRON = dict(zip("aeiou", "āēīōū", strict=True))
_WITHOUT_MACRONS = str.maketrans({long: short for short, long in _WITH_MACRON.items()})


def folded(text: str) -> str:
    """
    >>> folded("Ōtaki  RIVER")
    'otaki  river'
    """
    return unicodedata.normalize("NFC", text).lower().translate(_WITHOUT_MACRONS)


def words_asked(request: HttpRequest | ApiRequest) -> str:
    return request.GET.get("q", "").replace("\0", "").strip()[:_LONGEST]


def matching_words(rows: Rows, fields: Iterable[str], words: str) -> Rows:
    """The rows that have the words in any of the fields."""
    if not words:
        return rows
    pattern = "".join(map(_any_form, folded(words)))
    return rows.filter(Q(*((f"{field}__regex", pattern) for field in fields), _connector=Q.OR))


def _any_form(letter: str) -> str:
    # Each case is spelt out, since a database's own idea of case may stop at ASCII.
    forms = letter + _WITH_MACRON.get(letter, "")
    return f"[{forms}{forms.upper()}]" if letter.isalpha() else re.escape(letter)
