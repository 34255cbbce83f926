"""The tile layer that an administrator can put behind every map."""

import json
import re
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models

LINZ_URL = "https://basemaps.linz.govt.nz/v1/tiles/aerial/WebMercatorQuad/{z}/{x}/{y}.webp?api={key}"
LINZ_ATTRIBUTION = "Sourced from the LINZ Data Service and licensed for reuse under CC BY 4.0"
# The host is copied into a response header, so it may hold nothing but a plain name and port.
_TILE_URL = re.compile(r"https?://(\{s\}\.)?[A-Za-z0-9.-]+(:\d+)?/\S*")


class Basemap(models.Model):
    class Provider(models.TextChoices):
        LINZ = "linz", "LINZ Basemaps aerial imagery"
        XYZ = "xyz", "Another XYZ tile layer"

    name = models.CharField(max_length=60, default="Aerial imagery", help_text="As it appears in each map's legend.")
    provider = models.CharField(max_length=10, choices=Provider, default=Provider.LINZ)
    api_key = models.SlugField(
        "LINZ API key",
        max_length=200,
        blank=True,
        help_text="From basemaps.linz.govt.nz. Every user's browser sees it.",
    )
    url = models.CharField(
        "XYZ address",
        max_length=500,
        blank=True,
        help_text="Web Mercator tiles, such as https://tiles.example.org/{z}/{x}/{y}.png",
    )
    attribution = models.CharField(max_length=200, blank=True, help_text="The credit that the provider requires.")
    max_zoom = models.PositiveSmallIntegerField("closest zoom level", default=19, validators=[MaxValueValidator(22)])
    enabled = models.BooleanField(
        "switched on", default=True, help_text="The provider will see which places people look at."
    )

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def chosen(cls) -> "Basemap":
        """There is only ever one."""
        return cls.objects.first() or cls(pk=1, enabled=False)

    @classmethod
    def in_use(cls) -> "Basemap | None":
        return cls.objects.filter(enabled=True).first()

    def clean(self) -> None:
        if not self.enabled:
            return
        if self.provider == self.Provider.LINZ:
            if not self.api_key:
                raise ValidationError({"api_key": "LINZ Basemaps needs an API key."})
        elif not _TILE_URL.fullmatch(self.url) or set(re.findall(r"\{-?(\w*)\}", self.url)) - {"s", "r"} != set("xyz"):
            raise ValidationError({"url": "Give a web address that holds {z}, {x} and {y}."})

    @property
    def tile_url(self) -> str:
        return LINZ_URL.replace("{key}", self.api_key) if self.provider == self.Provider.LINZ else self.url

    @property
    def origin(self) -> str:
        """As a content security policy names it."""
        parts = urlsplit(self.tile_url)
        return f"{parts.scheme}://{parts.netloc.replace('{s}', '*')}"

    @property
    def json(self) -> str:
        credit = self.attribution or (LINZ_ATTRIBUTION if self.provider == self.Provider.LINZ else "")
        return json.dumps({"name": self.name, "url": self.tile_url, "attribution": credit, "max_zoom": self.max_zoom})
