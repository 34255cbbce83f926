"""Takes a machine's name apart: its size, and its words without counts, fleet numbers or accents."""

import re
import unicodedata
from typing import NamedTuple

_NUMBER = r"\d+(?:\.\d+)?"
_SIZE = re.compile(
    rf"(?P<over>>|\bover\b)?\s*(?<![a-z\d.])(?:{_NUMBER}\s*(?:t\s*)?(?:-|–|/|to)\s*)?(?P<size>{_NUMBER})[\s-]*"
    r"(?P<unit>tonnes?|tonners?|tons?|tne|te|tn|t|kgs?|kva|kw)\b(?P<plus>\s*\+(?!\s*[a-z]))?"
)
_MEASURE = re.compile(
    rf"(?<![a-z\d.]){_NUMBER}\s*(?:m3|m2|mm|cm|ft|kl|ltrs?|litres?|hp|psi|bar|inch|mpa|cc)\b"
    r"|\b\d+\s?x\s?[2468]\b(?! ?wheel)"
)
_COUNT = re.compile(
    r"^\s*\d{1,2}\s*(?:x|off\b|no\b\.?)|\b\d+\s*x\s|\bx\s*\d{1,2}\b(?!\s*(?:\.\d|t\b))"
    r"|(?:\b(?:no|nr|unit|fleet|plant|item|asset|id|rego)\b\.?\s*(?:no\b\.?)?|#)[\s:#]*[a-z]{0,3}-?\d+\b(?!\s*(?:\.\d|t\b|wheel))"
)
_ABBREVIATIONS = (
    (r"\bw/o\b", " without "),
    (r"\bc/w\b|\bw/|\bcw\b(?! ?\d)", " with "),
    (r"[&+]", " and "),
    (r"['’]s\b", ""),
    (r"\b(\w)\.(\w)\.(\w)\b\.?", r"\1\2\3"),
)
_PURPOSE = re.compile(
    r"\b(?:for(?! pil)|towing|feeding|carting|carrying|delivering|powering"
    r"|to (?:cart|carry|move|power|run|deliver|feed|load))\b"
)
_LEFT_OFF = re.compile(r"\b(?:no|without|excl|excluding|not) (?:an? )?(?:rock ?)?(?:hammer|breaker|broom|attachment)s?")
BREAK = "|"
"""Stands for punctuation or a figure, so that words on either side of it are not taken as next to each other."""


class StatedSize(NamedTuple):
    value: float
    unit: str


def plain(name: str) -> str:
    text = "".join(c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c))
    text = re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<=\d),(?=\d{3}\b)", "", text))
    return " ".join(text.replace("×", "x").replace("_", " ").split())


def stated_size(name: str) -> StatedSize | None:
    """A size in tonnes or kVA, taking the top of a range. Of two weights, the machine's is the greater.

    >>> [tuple(stated_size(name)) for name in ("20-30T digger", "Genset 50 kVA", "800kg roller", "2x14t diggers")]
    [(30.0, 't'), (50.0, 'kVA'), (0.8, 't'), (14.0, 't')]
    """
    sizes = [_size(found) for found in _SIZE.finditer(_without_leading_count(plain(name)))]
    return max(sizes, key=lambda size: (size.unit == "t", size.value), default=None)


def _without_leading_count(text: str) -> str:
    return re.sub(r"^\d{1,2} ?x ?(?=\d+(?:\.\d+)? ?(?:t|k|-?wheel))", "", text)


def _size(found: re.Match[str]) -> StatedSize:
    value, unit = float(found["size"]), found["unit"]
    if unit in ("kva", "kw"):
        # A generator's kW is usually 0.8 of its kVA.
        return StatedSize(value if unit == "kva" else value / 0.8, "kVA")
    tonnes = value / 1000 if unit.startswith("kg") else value
    return StatedSize(tonnes + (0.01 if found["over"] or found["plus"] else 0), "t")


def tidied(name: str) -> str:
    """Without what says nothing of the kind of machine.

    >>> tidied("2 x 14t Digger #204 c/w broom")
    '| digger | with broom'
    """
    text = _without_leading_count(plain(name))
    text = _SIZE.sub(lambda found: f" {BREAK} {_unit_hint(found['unit'])} ", text)
    text = _LEFT_OFF.sub(" ", _COUNT.sub(f" {BREAK} ", _MEASURE.sub(f" {BREAK} ", text)))
    for pattern, spelt_out in _ABBREVIATIONS:
        text = re.sub(pattern, spelt_out, text)
    text = re.sub(r"[,;:()\[\]]| [-–—] ", f" {BREAK} ", text)
    return re.sub(rf"(?:\{BREAK} )+", f"{BREAK} ", " ".join(text.split()))


def _unit_hint(unit: str) -> str:
    return unit if unit in ("kva", "tonner") else ""


def main_part(text: str) -> str:
    """What comes before any purpose: a "transporter for the mill" is a transporter."""
    return _PURPOSE.split(text)[0].strip(f" {BREAK}") or text


def singular(word: str) -> str:
    """
    >>> [singular(word) for word in ("lorries", "brushes", "utes", "tmas", "press", "lights")]
    ['lorry', 'brush', 'ute', 'tma', 'press', 'light']
    """
    if word in ("millings", "chippings", "tms", "was", "gas", "ats", "plus", "bus"):
        return word
    word = re.sub(r"(?<=[a-z][rngd])ies$", "y", re.sub(r"(?<=sh|ch|ox)es$", "", word))
    return re.sub(r"(?<=[a-z]{2}[a-rt-z])s$", "", word)


def words_in(text: str) -> list[str]:
    """As written, but for a figure run into a word, as in "6wheeler" and "185cfm"."""
    text = re.sub(r"(?<=\d)(?=[a-z]{4}|cfm)|(?<=[a-z]{5})(?=\d)", " ", text)
    return re.findall(rf"[^\W_]+|\{BREAK}", text)


def without_count(name: str, count: int) -> str:
    """
    >>> without_count("6-wheeler x4", 4), without_count("Tipper 6x4", 4), without_count("2 x Tipper", 3)
    ('6-wheeler', 'Tipper 6x4', '2 x Tipper')
    """
    return re.sub(rf"^{count} ?[x×] (?=\D)|(?<=[a-z)]) \(?[x×] ?{count}\)?$", "", name, flags=re.IGNORECASE)


def name_key(name: str) -> str:
    """The same for two ways of writing one name, so that a correction is found again.

    >>> name_key("Big  Berthas x2") == name_key("big bertha") != name_key("Big Bertha 20t")
    True
    """
    text = re.sub(r"^\d{1,2} ?x (?=\S)|\s\(?x ?\d{1,2}\)?$", "", plain(name))
    return "".join(singular(word) for word in re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+|[<>]", text))[:200]
