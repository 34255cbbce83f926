"""Tells when two typed addresses are one."""

import re
import unicodedata
from functools import lru_cache

_SHORT_FORMS = {
    "st": "street",
    "rd": "road",
    "ave": "avenue",
    "pl": "place",
    "ln": "lane",
    "dr": "drive",
    "cres": "crescent",
    "tce": "terrace",
    "hwy": "highway",
}


@lru_cache(maxsize=8192)
def comparable(address: str) -> str:
    """The same for two spellings of one address. A town after the street is left out.

    >>> comparable("14 Kōwhai St., Awaiti"), comparable("Flat 2, 14 KOWHAI STREET"), comparable("2/14 Kowhai St")
    ('14 kowhai street', '2/14 kowhai street', '2/14 kowhai street')
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", address).casefold() if not unicodedata.combining(c))
    plain = re.sub(r"^\s*(?:flat|unit|apartment)\s+(\w+)[\s,/]+(?=\d)", r"\1/", plain)
    if re.match(r"\s*\d[^,]*[a-z]{2}", plain):
        plain = plain.partition(",")[0]
    return " ".join(_SHORT_FORMS.get(word, word) for word in re.findall(r"[\w/]+", plain))
