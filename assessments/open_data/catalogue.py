"""Every outside address and field name that Roadnoise relies on. An administrator can correct any of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from django.conf import settings

from assessments.errors import InputError
from assessments.maps.models import OpenDataSwitch
from assessments.open_data.models import Correction

ROOTS = {
    "linz": "https://services.arcgis.com/xdsHIIxuCWByZiCB/arcgis/rest/services",
    "nzta": "https://services.arcgis.com/CXBb7LAjgIIdcsPt/arcgis/rest/services",
    "elevation": "https://nz-elevation.s3.ap-southeast-2.amazonaws.com",
}
SWITCHED_OFF = "Open data is switched off. An administrator can switch it on."


@dataclass(frozen=True)
class Service:
    key: str
    title: str
    root: str
    path: str
    fields: Mapping[str, str] = field(default_factory=dict)
    """The service's name for each thing that we read from it."""
    needed: tuple[str, ...] = ()
    """Those without which a reply is of no use."""
    corrected_address: str = ""

    @property
    def address(self) -> str:
        return self.corrected_address or f"{settings.OPEN_DATA_URLS.get(self.root, ROOTS[self.root])}/{self.path}"

    @property
    def is_raster(self) -> bool:
        return self.root == "elevation"


Catalogue = Mapping[str, Service]


def _layer(key: str, title: str, root: str, layer: str, needed: Mapping[str, str], **optional: str) -> Service:
    return Service(key, title, root, f"{layer}/FeatureServer/0", {"row": "OBJECTID", **needed, **optional}, (*needed,))


PUBLISHED = [
    _layer(
        "buildings",
        "LINZ NZ Building Outlines",
        "linz",
        "LINZ_NZ_Building_Outlines",
        {"id": "building_id"},
        name="name",
        use="use_",
    ),
    _layer(
        "addresses",
        "LINZ NZ Addresses",
        "linz",
        "LINZ_NZ_Addresses",
        {"address": "full_address"},
        id="address_id",
        number="address_number",
        road="full_road_name_ascii",
        suburb="suburb_locality_ascii",
        town="town_city_ascii",
        lifecycle="address_lifecycle",
    ),
    _layer("roads", "LINZ NZ Roads", "linz", "LINZ_NZ_Addresses_Roads", {"name": "full_road_name"}, id="road_id"),
    _layer(
        "facilities", "LINZ NZ Facilities", "linz", "LINZ_NZ_Facilities", {"name": "name"}, use="use_", type="use_type"
    ),
    _layer(
        "carriageways",
        "NZTA State Highway Carriageway",
        "nzta",
        "GEO_MASTER_GIS_Carriageway",
        {"road_name": "roadName", "start_m": "carrwayStartM", "end_m": "carrwayEndM"},
        traffic_estimate="trafficADTEst",
        traffic_count="trafficADTCount",
        heavy_pct="loadingPcHeavy",
        lanes="lanes",
        width_m="cwayWidth",
    ),
    _layer(
        "counts",
        "NZTA Traffic Monitoring Sites",
        "nzta",
        "Assets_SHTrafficMonitoringSites",
        {"highway": "sh", "lane": "lane"},
        traffic="aadt1yearago",
        earlier_traffic="aadt2yearsago",
        heavy_pct="percentheavy",
    ),
    _layer(
        "speed-limits",
        "NZTA Speed Limit Zones",
        "nzta",
        "SpeedLimitZoneFull__View",
        {"limit": "speedLimitZoneValue"},
        category="speedCategoryName",
        authority="rcaZoneReferenceName",
        effective="whenEffective",
        ineffective="whenIneffective",
        starts="speedLimitZoneStartDate",
        ends="speedLimitZoneEndDate",
    ),
    Service("ground", "LINZ LiDAR 1 m DEM", "elevation", "new-zealand/new-zealand/dem_1m/2193"),
    Service("surface", "LINZ LiDAR 1 m DSM", "elevation", "new-zealand/new-zealand/dsm_1m/2193"),
]


def corrected() -> dict[str, Service]:
    services = {service.key: service for service in PUBLISHED}
    for correction in Correction.objects.filter(service__in=services):
        service = services[correction.service]
        fields = {**service.fields, **correction.fields}
        services[service.key] = replace(service, corrected_address=correction.address, fields=fields)
    return services


def reachable() -> Catalogue:
    """The services, for whatever is about to contact one."""
    if not OpenDataSwitch.is_on():
        raise InputError({"": SWITCHED_OFF})
    return corrected()
