"""What an administrator lets maps take from outside: open data, and a tile layer."""

import json
import re
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models

LINZ_URL = "https://basemaps.linz.govt.nz/v1/tiles/aerial/WebMercatorQuad/{z}/{x}/{y}.webp?api={key}"
OSM_ROOT = "https://tile.openstreetmap.org"
_CREDITS = {
    "linz": (
        "LINZ CC BY 4.0 © Imagery Basemap contributors",
        "https://www.linz.govt.nz/data/linz-data/linz-basemaps/data-attribution",
    ),
    "osm": ("© OpenStreetMap contributors", "https://www.openstreetmap.org/copyright"),
}
_FAILED = "The map's background did not load, which affects no result."
_LINZ_FAILED = "LINZ's standard key expires after 90 days: an administrator can enter a new one."
# The host is copied into a response header, so it may hold nothing but a plain name and port.
_TILE_URL = re.compile(r"https?://(\{s\}\.)?[A-Za-z0-9.-]+(:\d+)?/\S*")


class OpenDataSwitch(models.Model):
    """There is a row while it is on. `ROADNOISE_OPEN_DATA` overrules it."""

    switched_on_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return "Open data is on"

    @classmethod
    def is_on(cls) -> bool:
        return settings.OPEN_DATA == "on" if settings.OPEN_DATA else cls.objects.exists()


class Basemap(models.Model):
    class Provider(models.TextChoices):
        OSM = "osm", "OpenStreetMap, while open data is on"
        LINZ = "linz", "LINZ Basemaps aerial imagery"
        XYZ = "xyz", "Another XYZ tile layer"

    name = models.CharField(max_length=60, default="Aerial imagery", help_text="As it appears in each map's legend.")
    provider = models.CharField(max_length=10, choices=Provider, default=Provider.LINZ)
    api_key = models.SlugField(
        "LINZ API key",
        max_length=200,
        blank=True,
        help_text="A standard key from basemaps.linz.govt.nz expires after 90 days. A developer key, which is free "
        "from basemaps@linz.govt.nz, does not. Every user's browser sees it.",
    )
    url = models.CharField(
        "XYZ address",
        max_length=500,
        blank=True,
        help_text="Web Mercator tiles, such as https://tiles.example.org/{z}/{x}/{y}.png",
    )
    attribution = models.CharField(max_length=200, blank=True, help_text="The credit that the provider requires.")
    attribution_url = models.URLField("link for the credit", max_length=300, blank=True)
    max_zoom = models.PositiveSmallIntegerField("closest zoom level", default=19, validators=[MaxValueValidator(22)])
    enabled = models.BooleanField(
        "switched on", default=True, help_text="The provider will see which places people look at."
    )

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return "OpenStreetMap" if self.provider == self.Provider.OSM else self.name

    @classmethod
    def chosen(cls) -> "Basemap":
        """There is only ever one. Until someone chooses, open data brings OpenStreetMap with it."""
        if saved := cls.objects.first():
            return saved
        return cls(pk=1, provider=cls.Provider.OSM) if OpenDataSwitch.is_on() else cls(pk=1, enabled=False)

    @classmethod
    def in_use(cls) -> "Basemap | None":
        chosen = cls.chosen()
        is_barred = chosen.provider == cls.Provider.OSM and not chosen._state.adding and not OpenDataSwitch.is_on()
        return chosen if chosen.enabled and not is_barred else None

    def clean(self) -> None:
        if not self.enabled or self.provider == self.Provider.OSM:
            return
        if self.provider == self.Provider.LINZ:
            if not self.api_key:
                raise ValidationError({"api_key": "LINZ Basemaps needs an API key."})
        elif not _TILE_URL.fullmatch(self.url) or set(re.findall(r"\{-?(\w*)\}", self.url)) - {"s", "r"} != set("xyz"):
            raise ValidationError({"url": "Give a web address that holds {z}, {x} and {y}."})

    @property
    def tile_url(self) -> str:
        if self.provider == self.Provider.OSM:
            return settings.OPEN_DATA_URLS.get("tiles", OSM_ROOT) + "/{z}/{x}/{y}.png"
        return LINZ_URL.replace("{key}", self.api_key) if self.provider == self.Provider.LINZ else self.url

    @property
    def origin(self) -> str:
        """As a content security policy names it."""
        parts = urlsplit(self.tile_url)
        return f"{parts.scheme}://{parts.netloc.replace('{s}', '*')}"

    @property
    def json(self) -> str:
        credit, link = _CREDITS.get(self.provider, (self.attribution, self.attribution_url))
        return json.dumps(
            {
                "name": str(self),
                "url": self.tile_url,
                "attribution": credit,
                "attribution_url": link,
                "max_zoom": min(self.max_zoom, 19) if self.provider == self.Provider.OSM else self.max_zoom,
                "failure": f"{_FAILED} {_LINZ_FAILED}" if self.provider == self.Provider.LINZ else _FAILED,
            }
        )
