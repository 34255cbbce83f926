"""New Zealand's regions, their public holidays, and its clock."""

import unicodedata
from collections.abc import Mapping
from datetime import date, datetime
from functools import lru_cache
from types import MappingProxyType
from zoneinfo import ZoneInfo

import holidays

from assessments.errors import InputError

TIME_ZONE = ZoneInfo("Pacific/Auckland")

# Anniversaries belong to the old provinces, whose borders are not the regions'. Each region takes the province
# that most of its people live in, by the `holidays` package's code for it.
_PROVINCE_OF_REGION = {
    "Northland": "NTL",
    "Auckland": "AUK",
    "Waikato": "AUK",
    "Bay of Plenty": "AUK",
    "Gisborne": "AUK",
    "Hawke's Bay": "HKB",
    "Taranaki": "TKI",
    "Manawatū-Whanganui": "WGN",
    "Wellington": "WGN",
    "Tasman": "NSN",
    "Nelson": "NSN",
    "Marlborough": "MBH",
    "West Coast": "WTC",
    "Canterbury": "CAN",
    "Otago": "OTA",
    "Southland": "STL",
}
REGIONS = tuple(_PROVINCE_OF_REGION)
"""The 16 regions, north to south."""

# Places that keep an anniversary of their own without being a region.
_PROVINCES = _PROVINCE_OF_REGION | {"South Canterbury": "South Canterbury", "Chatham Islands": "CIT"}


def _letters(name: str) -> str:
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", name).casefold() if "a" <= letter <= "z")
    return plain.removesuffix("region")


_SPELLINGS = {_letters(name): name for name in _PROVINCES} | {
    **dict.fromkeys(("manawatuwanganui", "manawatu", "whanganui", "wanganui"), "Manawatū-Whanganui"),
    "westland": "West Coast",
    "chathams": "Chatham Islands",
    "greaterwellington": "Wellington",
    "tairawhiti": "Gisborne",
}


def region_named(name: str) -> str:
    """A region's proper name, whatever its case, macrons or punctuation. Raises `InputError` for no such region.

    >>> region_named("manawatu whanganui"), region_named("Hawkes Bay")
    ('Manawatū-Whanganui', "Hawke's Bay")
    """
    try:
        return _SPELLINGS[_letters(name)]
    except KeyError:
        raise InputError({"region": f"Choose one of: {', '.join(REGIONS)}."}) from None


@lru_cache(maxsize=512)
def public_holidays(year: int, region: str | None = None) -> Mapping[date, str]:
    """A year's public holidays and the days on which they are observed, by name. No region means no anniversary."""
    province = _PROVINCES[region_named(region)] if region else None
    return MappingProxyType(dict(holidays.country_holidays("NZ", subdiv=province, years=year, language="en_NZ")))


def holiday_name(day: date, region: str | None = None) -> str | None:
    """The public holiday that falls, or is observed, on a day.

    >>> holiday_name(date(2027, 6, 25)), holiday_name(date(2027, 6, 24))
    ('Matariki', None)
    """
    return public_holidays(day.year, region).get(day)


def wall_clock(moment: datetime) -> datetime:
    """A moment as a New Zealand clock shows it, with no time zone. A time that has no zone is taken as local.

    >>> str(wall_clock(datetime.fromisoformat("2027-03-02T21:00Z")))
    '2027-03-03 10:00:00'
    """
    return moment.astimezone(TIME_ZONE).replace(tzinfo=None) if moment.tzinfo else moment


def elapsed_hours(start: datetime, end: datetime) -> float:
    """The real hours between two wall-clock times, which differ from the clock's when daylight saving changes.

    >>> elapsed_hours(datetime(2027, 4, 3, 20), datetime(2027, 4, 4, 6))
    11.0
    """
    return (end.replace(tzinfo=TIME_ZONE).timestamp() - start.replace(tzinfo=TIME_ZONE).timestamp()) / 3600
