# mypy: disable-error-code="assignment"
from rest_framework.fields import BooleanField, CharField, DateField, FileField, FloatField, IntegerField, ListField
from rest_framework.serializers import JSONField, Serializer

from assessments.projects.models import Project
from assessments.registers.serializers import FiniteFloatField, LinkField, RecordSerializer
from construction.vibration.forms import CriteriaForm, GroundForm
from construction.vibration.models import GroundConditions, VibrationCriteria

_CATEGORY = "0 is within Category A, 1 is over Category A, and 2 is over Category B."


def _readings() -> ListField:
    return ListField(child=FiniteFloatField(min_value=1e-6, max_value=1e5), max_length=200, required=False)


class GroundConditionsSerializer(RecordSerializer):
    sensor_distances_m = _readings()
    sensor_ppv_mm_s = _readings()

    class Meta:
        model = GroundConditions
        fields = GroundForm.Meta.fields


class VibrationCriteriaSerializer(RecordSerializer):
    class Meta:
        model = VibrationCriteria
        fields = CriteriaForm.Meta.fields


class ProjectQuerySerializer(Serializer):
    project = LinkField(queryset=Project.objects.all())


class VibrationSetbacksSerializer(Serializer):
    category_a_m = IntegerField(allow_null=True)
    category_b_m = IntegerField(allow_null=True)
    survey_m = IntegerField(allow_null=True)


class LargestChargeSerializer(Serializer):
    largest_kg = FloatField(help_text="Indicative until trial blasts.")
    cautious_kg = FloatField(help_text="If the site gives four times the median vibration.")
    limited_by = CharField()
    receiver_label = CharField()


class VibratingMachineSerializer(Serializer):
    item = IntegerField()
    name = CharField()
    method = CharField()
    reference = CharField()
    setbacks = VibrationSetbacksSerializer(allow_null=True)
    charge = LargestChargeSerializer(allow_null=True)


class VibrationFlagSerializer(Serializer):
    label = CharField()
    reason = CharField()
    distance_m = FloatField()
    free_field_mm_s = FloatField(allow_null=True)
    receiver = IntegerField(allow_null=True)
    service = IntegerField(allow_null=True)


class BuildingAtRiskSerializer(Serializer):
    receiver = IntegerField()
    label = CharField()
    foundation_mm_s = FloatField()
    category = IntegerField(help_text=_CATEGORY)


class SurveyNeededSerializer(BuildingAtRiskSerializer):
    activities = ListField(child=CharField())
    start_date = DateField()
    end_date = DateField()


class VibrationTogetherSerializer(Serializer):
    activity = IntegerField(source="activity.pk")
    receiver = IntegerField()
    sum_mm_s = FloatField(help_text="An upper bound on open ground, which is not judged.")


class VibrationResultSerializer(Serializer):
    summary = CharField()
    stale_reason = CharField(help_text="Empty while the inputs are as they were.")
    complete = BooleanField(help_text="False if any machine or receiver could not be assessed.")
    over = IntegerField(help_text="Receivers over Category A, including those over B.")
    over_b = IntegerField()
    obligations = ListField(child=CharField())
    unassessed = ListField(child=CharField(), help_text="Machines that shake the ground and have no data.")
    machines = VibratingMachineSerializer(many=True)
    survey = BuildingAtRiskSerializer(many=True)
    flags = VibrationFlagSerializer(many=True)
    together = CharField(help_text="The upper bound from this activity's machines running at once.")
    at_the_same_time = VibrationTogetherSerializer(many=True)
    warnings = ListField(child=CharField())


class VibrationRowSerializer(Serializer):
    receiver = IntegerField()
    label = CharField()
    category = IntegerField(help_text=_CATEGORY)
    machine = CharField()
    distance_m = FloatField()
    check = CharField(
        help_text="The one nearest to failing. Airblast and ground-borne noise are in dB, others in mm/s."
    )
    level = FloatField()
    limit_a = FloatField()
    limit_b = FloatField()
    free_field_mm_s = FloatField()
    foundation_mm_s = FloatField()
    floor_mm_s = FloatField()
    perception = CharField()
    together_mm_s = FloatField(allow_null=True)
    airblast_db = FloatField(allow_null=True)
    ground_borne_db = FloatField(allow_null=True)
    needs_survey = BooleanField()


class VibrationStepSerializer(Serializer):
    term = CharField()
    equation = CharField()
    value = JSONField()
    unit = CharField()
    source = CharField()


class VibrationCheckSerializer(Serializer):
    check = CharField()
    level = FloatField()
    limit_a = FloatField(source="limits.a")
    limit_b = FloatField(source="limits.b")
    unit = CharField()
    category = IntegerField(help_text=_CATEGORY)
    source = CharField()


class VibrationWorkingSerializer(Serializer):
    machine = CharField()
    distance_m = FloatField()
    steps = VibrationStepSerializer(many=True)
    verdicts = VibrationCheckSerializer(many=True)
    warnings = ListField(child=CharField())


class FwdHistorySerializer(Serializer):
    file = FileField()


class FwdSensorsSerializer(Serializer):
    sensor_distances_m = ListField(child=FloatField())
    sensor_ppv_mm_s = ListField(child=FloatField())
    notes = ListField(child=CharField())
