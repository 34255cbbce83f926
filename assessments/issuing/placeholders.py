"""Text that only stands in for an answer."""

import re

_PLACEHOLDER = re.compile(
    r"\b(?:t\W?b\W?[acd]|to be (?:confirmed|advised|decided|determined|announced|appointed|completed))\b", re.IGNORECASE
)
_NOTHING = {"", "na", "none", "nil", "unknown", "todo", "pending", "notknown", "notapplicable", "noone", "nobody"}


def says_nothing(text: str) -> bool:
    """
    >>> [says_nothing(text) for text in ("T.B.C.", " - ", "n/a", "xxx", "Milling, then paving. Detour TBC.")]
    [True, True, True, True, False]
    """
    letters = re.sub(r"[\W\d_]", "", _PLACEHOLDER.sub("", text)).casefold()
    return letters in _NOTHING or len(set(letters)) == 1


def names_nobody(text: str) -> bool:
    """
    >>> [names_nobody(text) for text in ("TBC", "Name to be confirmed, Demo Ltd", "?", "Demo Specialist")]
    [True, True, True, False]
    """
    return says_nothing(text) or bool(_PLACEHOLDER.search(text))
