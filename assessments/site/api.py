from rest_framework import serializers

from assessments.records.serializers import RecordSerializer
from assessments.records.viewsets import ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet, RecordViewSet, UpdateMixin
from assessments.site import forms, models, registers


class AlignmentSerializer(RecordSerializer):
    length_m = serializers.FloatField(read_only=True)

    class Meta:
        model = models.Alignment
        fields = [*forms.AlignmentForm.Meta.fields, "length_m"]


class AlignmentViewSet(RecordViewSet):
    """Route options."""

    queryset = models.Alignment.objects.all()
    serializer_class = AlignmentSerializer
    register = registers.Alignments()


class WorkAreaSerializer(RecordSerializer):
    class Meta:
        model = models.WorkArea
        fields = forms.WorkAreaForm.Meta.fields


class WorkAreaViewSet(RecordViewSet):
    """Points, lines and areas where plant works."""

    queryset = models.WorkArea.objects.all()
    serializer_class = WorkAreaSerializer
    register = registers.WorkAreas()


class SiteBarrierSerializer(RecordSerializer):
    class Meta:
        model = models.Barrier
        fields = forms.BarrierForm.Meta.fields


class BarrierViewSet(RecordViewSet):
    """Walls, bunds and hoardings."""

    queryset = models.Barrier.objects.all()
    serializer_class = SiteBarrierSerializer
    register = registers.Barriers()


class BuildingSerializer(RecordSerializer):
    area_m2 = serializers.FloatField(read_only=True)

    class Meta:
        model = models.Building
        fields = [*forms.BuildingForm.Meta.fields, "height_assumed", "area_m2"]


class BuildingViewSet(RecordViewSet):
    """Building outlines."""

    queryset = models.Building.objects.all()
    serializer_class = BuildingSerializer
    register = registers.Buildings()


class GroundAreaSerializer(RecordSerializer):
    class Meta:
        model = models.GroundArea
        fields = forms.GroundAreaForm.Meta.fields


class GroundAreaViewSet(RecordViewSet):
    """Areas of soft or hard ground."""

    queryset = models.GroundArea.objects.all()
    serializer_class = GroundAreaSerializer
    register = registers.GroundAreas()


class UndergroundServiceSerializer(RecordSerializer):
    class Meta:
        model = models.Service
        fields = forms.ServiceForm.Meta.fields


class UndergroundServiceViewSet(RecordViewSet):
    """Pipes and cables."""

    queryset = models.Service.objects.all()
    serializer_class = UndergroundServiceSerializer
    register = registers.Services()


class StreetSerializer(RecordSerializer):
    class Meta:
        model = models.Street
        fields = forms.StreetForm.Meta.fields


class StreetViewSet(RecordViewSet):
    """Streets shown on maps and plans."""

    queryset = models.Street.objects.all()
    serializer_class = StreetSerializer
    register = registers.Streets()


class TerrainSerializer(RecordSerializer):
    class Meta:
        model = models.Terrain
        fields = ["name", "west", "south", "east", "north", "cell_m", "lowest_m", "highest_m"]


class TerrainViewSet(UpdateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Elevation models. Add one through `uploads/`, with the kind `terrain`."""

    queryset = models.Terrain.objects.all()
    serializer_class = TerrainSerializer
    register = registers.Terrains()


ROUTES = {
    "alignments": AlignmentViewSet,
    "work-areas": WorkAreaViewSet,
    "barriers": BarrierViewSet,
    "buildings": BuildingViewSet,
    "ground-areas": GroundAreaViewSet,
    "underground-services": UndergroundServiceViewSet,
    "streets": StreetViewSet,
    "terrain": TerrainViewSet,
}
