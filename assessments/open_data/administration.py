"""Switching open data on, correcting a service, and testing them all."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

import shapely
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator, URLValidator
from django.db import transaction

from assessments.errors import InputError
from assessments.maps.models import Basemap, OpenDataSwitch
from assessments.open_data import catalogue
from assessments.open_data.arcgis import FeatureLayer
from assessments.open_data.catalogue import Service
from assessments.open_data.models import Correction
from assessments.open_data.web import Client, ServiceError
from assessments.records.models import Conflict

# A field's name goes into SQL.
_FIELD_NAME = RegexValidator(r"\A[A-Za-z_][A-Za-z0-9_]{0,63}\Z", "Use only letters, digits and underscores.")
_ADDRESS_CHECKS = (
    URLValidator(["http", "https"], message="Give a web address that starts with https://."),
    RegexValidator(r"\A[^?#@]{1,500}\Z", "Leave out any query or password."),
)
_SURVEYED = shapely.Point(1_566_000, 5_181_000).buffer(10)
"""In Christchurch."""


@transaction.atomic
def switch(on: bool) -> None:
    if settings.OPEN_DATA:
        raise Conflict(f"Whoever runs the server has set ROADNOISE_OPEN_DATA to {settings.OPEN_DATA}.")
    if not on:
        OpenDataSwitch.objects.all().delete()
    elif OpenDataSwitch.objects.get_or_create(pk=1)[1]:
        Basemap.objects.filter(enabled=False).update(enabled=True, provider=Basemap.Provider.OSM)


def correct(key: str, address: str, fields: Mapping[str, str]) -> Service:
    """Anything blank or left out goes back to what is published."""
    published = next(service for service in catalogue.PUBLISHED if service.key == key)
    if unknown := fields.keys() - published.fields.keys():
        raise InputError({"fields": f"This service has no {min(unknown)}."})
    checks = [("address", address, check) for check in _ADDRESS_CHECKS]
    for name, value, check in [*checks, *((f"fields.{name}", own, _FIELD_NAME) for name, own in fields.items())]:
        try:
            if value:
                check(value)
        except ValidationError as error:
            raise InputError({name: error.messages}) from None
    changed = {name: own for name, own in fields.items() if own and own != published.fields[name]}
    address = "" if address.rstrip("/") == published.address else address.rstrip("/")
    Correction.objects.update_or_create(service=key, defaults={"address": address, "fields": changed})
    return catalogue.corrected()[key]


def faults() -> dict[str, str]:
    """What is wrong with each service, or "" if it works."""
    services = catalogue.reachable()
    with ThreadPoolExecutor(len(services)) as pool:
        return dict(zip(services, pool.map(_fault, services.values()), strict=True))


def _fault(service: Service) -> str:
    from assessments.open_data import elevation  # GDAL is slow to load.

    try:
        with Client(seconds=12, tries=1) as client:
            if service.is_raster:
                with elevation.mosaic(client, service, _SURVEYED) as found:
                    found.window(_SURVEYED.bounds, 1)
                return ""
            layer = FeatureLayer(client, service)
            held = {name.lower() for name in layer.field_names()}
            if missing := [name for name in service.fields.values() if name.lower() not in held]:
                return f"{service.title} has no field called {', '.join(missing)}."
            layer.some("1=1", most=1)
    except ServiceError as error:
        return str(error)
    return ""
