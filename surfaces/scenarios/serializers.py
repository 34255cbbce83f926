from rest_framework import serializers

from assessments.registers.serializers import FiniteFloatField, LinkField, RecordSerializer
from surfaces.scenarios import downloads, forms
from surfaces.scenarios.models import Measurement, RoadSection, Scenario

Plain = serializers.Serializer[object]


class ScenarioSerializer(RecordSerializer):
    class Meta:
        model = Scenario
        fields = [*forms.ScenarioForm.Meta.fields, "copied_from", "preferred"]


class RoadSectionSerializer(RecordSerializer):
    length_m = serializers.FloatField(read_only=True)

    class Meta:
        model = RoadSection
        fields = [*forms.SectionForm.Meta.fields, "length_m"]


class RoadMeasurementSerializer(RecordSerializer):
    free_field_db = serializers.FloatField(read_only=True)

    class Meta:
        model = Measurement
        fields = [*forms.MeasurementForm.Meta.fields, "free_field_db"]


class SectionChangeSerializer(Plain):
    surface = serializers.CharField(max_length=100, default="", allow_blank=True)
    traffic_change_pct = FiniteFloatField(min_value=-100, max_value=1000, required=False)
    speed_kmh = FiniteFloatField(min_value=1, max_value=300, required=False)
    sections = LinkField(queryset=RoadSection.objects.all(), many=True, required=False, help_text="The default is all.")

    def validate_sections(self, sections: list[RoadSection]) -> list[RoadSection]:
        if any(section.scenario_id != self.context["scenario"].pk for section in sections):
            raise serializers.ValidationError("These must be sections of this scenario.")
        return list(dict.fromkeys(sections))


class ScenarioCopySerializer(SectionChangeSerializer):
    name = serializers.CharField(max_length=200)
    kind = serializers.ChoiceField(Scenario.Kind.choices, default=Scenario.Kind.MITIGATION)
    year = serializers.IntegerField(min_value=1900, max_value=2200, required=False)
    barriers = LinkField(
        queryset=forms.BUILDABLE, many=True, required=False, help_text="The default is the original's."
    )


class SectionSplitSerializer(Plain):
    at_m = FiniteFloatField(help_text="From the section's start.")


class ScenarioOthersSerializer(Plain):
    others = LinkField(
        queryset=Scenario.objects.all(), many=True, required=False, help_text="To compare with this one."
    )


class ScenarioDownloadSerializer(ScenarioOthersSerializer):
    kind = serializers.ChoiceField(list(downloads.NAMES))


class RoadWorkingQuerySerializer(Plain):
    receiver = serializers.IntegerField()
    floor = serializers.IntegerField(
        min_value=1, required=False, help_text="1 is the ground. The default is the loudest."
    )


class RoadLevelSerializer(Plain):
    receiver = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    is_ppf = serializers.BooleanField()
    assessed = serializers.BooleanField(help_text="A PPF within NZS 6806's distance of the road.")
    distance_m = serializers.FloatField()
    floor = serializers.IntegerField(help_text="The loudest; 1 is the ground.")
    x = serializers.FloatField()
    y = serializers.FloatField()
    laeq_24h_db = serializers.FloatField(allow_null=True)
    laeq_24h_2014_db = serializers.FloatField(allow_null=True, help_text="With the 2014 corrections for the draft.")
    category = serializers.CharField(allow_blank=True)
    road_type = serializers.CharField(help_text="Of the road that governs it: new or altered.")
    category_a_db = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())


class RoadCheckSerializer(Plain):
    measurement = serializers.IntegerField(source="measurement.pk")
    predicted_db = serializers.FloatField(allow_null=True)
    difference_db = serializers.FloatField(allow_null=True)
    agrees = serializers.BooleanField(allow_null=True, help_text="Within 2 dB.")


class RoadResultSerializer(Plain):
    scenario = serializers.IntegerField(source="scenario.pk")
    run = serializers.IntegerField(source="run.pk")
    stale = serializers.BooleanField(
        source="stale_reason", help_text="The inputs have changed since it was calculated."
    )
    summary = serializers.DictField(help_text="Counts by category, criteria, correction set, uncertainty and warnings.")
    checks = RoadCheckSerializer(many=True)


class RoadComparisonSerializer(Plain):
    results = RoadResultSerializer(many=True)
    cautions = serializers.ListField(child=serializers.CharField())
    counts = serializers.ListField(
        child=serializers.DictField(), help_text="Over the same PPFs, in the order of results."
    )
    altered_road_tests = serializers.ListField(child=serializers.DictField())
    verdicts = serializers.ListField(child=serializers.DictField(), help_text="Whether NZS 6806 applies, and why.")
    clusters = serializers.ListField(child=serializers.DictField())
    ppfs = serializers.ListField(child=serializers.DictField(), help_text="Each with `levels` in the order of results.")


class RoadWorkingSerializer(Plain):
    laeq_24h_db = serializers.FloatField(allow_null=True)
    floor = serializers.IntegerField()
    floors_db = serializers.ListField(child=serializers.FloatField(allow_null=True))
    point = serializers.ListField(child=serializers.FloatField(), help_text="Easting, northing and height.")
    warnings = serializers.ListField(child=serializers.CharField())
    stretches = serializers.ListField(child=serializers.DictField(), help_text="Loudest first, with every CRTN term.")
