from rest_framework import serializers

from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet, RecordViewSet, UpdateMixin
from assessments.site import models, registers
from assessments.site.sources import SOURCE_FIELDS


def _drawn(
    register: registers.MapRegister, name: str, description: str, *extra: str, **declared: serializers.FloatField
) -> type:
    """Routes with the fields of the register's form, then `extra` and `declared`. The schema calls a record `name`."""
    fields = [*(field for field in register.form.base_fields if field != "version"), *extra, *declared]
    meta = type("Meta", (), {"model": register.model, "fields": fields})
    attributes = {
        "__doc__": description,
        "queryset": register.model.objects.all(),
        "serializer_class": type(f"{name}Serializer", (RecordSerializer,), {"Meta": meta, **declared}),
        "register": register,
    }
    return type(f"{name}ViewSet", (RecordViewSet,), attributes)


class TerrainSerializer(RecordSerializer):
    class Meta:
        model = models.Terrain
        fields = ["name", "west", "south", "east", "north", "cell_m", "lowest_m", "highest_m", *SOURCE_FIELDS]


class TerrainViewSet(UpdateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Elevation models. Add one through `uploads/`, with the kind `terrain`."""

    queryset = models.Terrain.objects.all()
    serializer_class = TerrainSerializer
    register = registers.Terrains()


_MEASURED = serializers.FloatField(read_only=True)

ROUTES = {
    "alignments": _drawn(registers.Alignments(), "Alignment", "Route options.", length_m=_MEASURED),
    "work-areas": _drawn(registers.WorkAreas(), "WorkArea", "Points, lines and areas where plant works."),
    "barriers": _drawn(registers.Barriers(), "SiteBarrier", "Walls, bunds and hoardings."),
    "buildings": _drawn(
        registers.Buildings(),
        "Building",
        "Building outlines.",
        "height_assumed",
        "addresses",
        *SOURCE_FIELDS,
        area_m2=_MEASURED,
    ),
    "ground-areas": _drawn(registers.GroundAreas(), "GroundArea", "Areas of soft or hard ground."),
    "underground-services": _drawn(registers.Services(), "UndergroundService", "Pipes and cables."),
    "streets": _drawn(registers.Streets(), "Street", "Streets shown on maps and plans.", *SOURCE_FIELDS),
    "highways": _drawn(
        registers.Highways(),
        "Highway",
        "Sections of state highway, with their traffic.",
        "road_name",
        "start_m",
        "end_m",
        *SOURCE_FIELDS,
    ),
    "terrain": TerrainViewSet,
}
