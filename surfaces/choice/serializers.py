from rest_framework import serializers
from rest_framework.fields import BooleanField, CharField, DictField, FloatField, IntegerField, ListField

from assessments.registers.serializers import RecordSerializer
from surfaces.choice.forms import BARRIERS, LIMITS, PRICES, STRESS, TARGET
from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment

Plain = serializers.Serializer[object]


class SurfaceComparisonSerializer(RecordSerializer):
    class Meta:
        model = SurfaceComparison
        fields = ["section", *STRESS, *PRICES, *LIMITS]


class TreatmentSerializer(RecordSerializer):
    class Meta:
        model = Treatment
        fields = ["name", "scenario", *TARGET, *PRICES, *BARRIERS, *LIMITS]


class RoadFeatureSerializer(RecordSerializer):
    class Meta:
        model = RoadFeature
        fields = ["name", "kind", "geometry", "naasra", "surface"]


class SurfaceResultSerializer(Plain):
    run = IntegerField()
    stale = BooleanField()
    correction_set = DictField(child=CharField())
    answer = ListField(child=CharField())


class SurfaceCandidateSerializer(Plain):
    rank = IntegerField(allow_null=True)
    surface = CharField()
    is_present = BooleanField()
    correction_db = FloatField(allow_null=True)
    change_db = FloatField(allow_null=True)
    in_category_a = IntegerField(allow_null=True)
    cost_per_m2 = FloatField(allow_null=True)
    cost = FloatField(allow_null=True)
    life_years = FloatField(allow_null=True)
    whole_of_life = FloatField(allow_null=True)
    extra_cost = FloatField(allow_null=True)
    benefit = FloatField(allow_null=True)
    benefit_cost_ratio = FloatField(allow_null=True)
    reasons = ListField(child=CharField())


class SurfaceComparisonResultSerializer(SurfaceResultSerializer):
    stress_class = IntegerField(source="stress.level")
    ppfs = IntegerField()
    notes = ListField(child=CharField())
    candidates = SurfaceCandidateSerializer(many=True)


class TreatmentPointSerializer(Plain):
    number = IntegerField()
    cost = FloatField()
    in_category_a = IntegerField()
    reduction_db = FloatField(help_text="Summed over the PPFs.")
    benefit = FloatField()
    resurfaced_m = FloatField()
    barrier_m = FloatField()


class TreatmentWorkSerializer(Plain):
    where = CharField()
    what = CharField()
    surface = CharField(allow_blank=True)
    height_m = FloatField(allow_null=True)
    length_m = FloatField()
    cost = FloatField()
    wkt = CharField(source="line.wkt")


class TreatmentLevelsSerializer(Plain):
    id = IntegerField()
    label = CharField()  # type: ignore[assignment]
    before_db = FloatField()
    after_db = FloatField()
    outcome = CharField()


class SurfaceWarningSerializer(serializers.Serializer):
    kind = CharField()
    title = CharField()
    where = CharField()
    message = CharField()
    wkt = CharField(source="shape.wkt")


class TreatmentPlanSerializer(Plain):
    number = IntegerField(source="plan.number")
    works = TreatmentWorkSerializer(many=True)
    ppfs = TreatmentLevelsSerializer(many=True)
    warnings = SurfaceWarningSerializer(many=True)
    cautions = ListField(child=CharField())


class TreatmentConfirmationSerializer(Plain):
    plan = IntegerField()
    scenario = IntegerField(source="scenario.pk")
    expected = IntegerField(help_text="PPFs in Category A, by the search.")
    found = IntegerField(allow_null=True, help_text="By the scenario's full prediction, once it has one.")
    changed = BooleanField()


class TreatmentResultSerializer(SurfaceResultSerializer):
    ppfs = IntegerField()
    best = IntegerField(help_text="The number of the plan that best meets the target.")
    proven = BooleanField()
    confirmed_in_category_a = IntegerField(help_text="For the best plan, by a full CRTN run.")
    confirmed_within_db = FloatField()
    curve = TreatmentPointSerializer(many=True)
    plan = TreatmentPlanSerializer()
    scenarios = TreatmentConfirmationSerializer(many=True)


class PlanChoiceSerializer(Plain):
    plan = IntegerField(required=False, help_text="A plan's number. The default is the best.")


class AdoptedScenarioSerializer(Plain):
    scenario = IntegerField(source="pk")
    name = CharField()
