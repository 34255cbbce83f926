from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, DateField, FloatField, IntegerField, ListField

from assessments.registers.serializers import FiniteFloatField, RecordSerializer
from assessments.runs.api import RunSerializer
from construction.noise.models import AgreedLimit, Diversion, NoiseRules
from construction.noise.registers import DIVERSION_FIELDS, LIMIT_FIELDS, RULE_FIELDS


class Plain(serializers.Serializer):
    pass


class NoiseRulesSerializer(RecordSerializer):
    class Meta:
        model = NoiseRules
        fields = RULE_FIELDS
        extra_kwargs: dict[str, dict[str, list[object]]] = {"project": {"validators": []}}


class AgreedLimitSerializer(RecordSerializer):
    class Meta:
        model = AgreedLimit
        fields = LIMIT_FIELDS


class DiversionSerializer(RecordSerializer):
    class Meta:
        model = Diversion
        fields = DIVERSION_FIELDS


class AtAReceiver(Plain):
    receiver = IntegerField(source="receiver_id")
    label = CharField()  # type: ignore[assignment]
    x = FloatField(allow_null=True)
    y = FloatField(allow_null=True)


class DiversionRiseSerializer(AtAReceiver):
    from_kerb_m = FloatField()
    before_db = FloatField(help_text="L10(1h) at the façade.")
    during_db = FloatField()
    rise_db = FloatField()


class DiversionEffectSerializer(Plain):
    sentence = CharField()
    before_db = FloatField(help_text="L10(1h) at a façade 10 m from the kerb.")
    during_db = FloatField()
    rise_db = FloatField()
    warnings = ListField(child=CharField())
    receivers = DiversionRiseSerializer(many=True)


class NoiseSetbackSerializer(Plain):
    limit_db = IntegerField()
    lafmax_limit_db = IntegerField(allow_null=True)
    setback_m = IntegerField(allow_null=True)


class NoiseCrewSerializer(Plain):
    id = IntegerField(allow_null=True, help_text="Null for the plant that has no crew.")
    name = CharField()
    lw_db = FloatField(allow_null=True, help_text="Its own working machines together, without passing vehicles.")
    laeq_db = FloatField(source="highest_db", allow_null=True, help_text="The highest at any receiver while it works.")
    with_every_crew = BooleanField()


class NoisePredictionSerializer(Plain):
    activity = IntegerField(source="activity.pk")
    name = CharField(source="activity.name")
    variant_of = IntegerField(source="activity.variant_of_id", allow_null=True)
    sentence = CharField()
    over = IntegerField(help_text="How many receivers are over a limit.")
    dominant = CharField(source="summary.dominant", allow_null=True)
    method = CharField(source="work.method", help_text="`guide` or `detailed`.")
    needs_specialist = CharField(allow_blank=True, help_text="Why one must be named before this is issued.")
    crews = NoiseCrewSerializer(many=True)
    setbacks = NoiseSetbackSerializer(source="summary.setbacks", many=True)
    warnings = ListField(child=CharField())
    vibration = CharField(source="entry.vibration.summary", allow_null=True, default=None)
    stale = BooleanField(source="stale_reason")
    stale_reason = CharField(allow_blank=True)
    fingerprint = CharField()
    calculated_at = serializers.DateTimeField()


class NoiseRowSerializer(AtAReceiver):
    distance_m = FloatField(allow_null=True)
    laeq_db = FloatField(allow_null=True, help_text="Unrounded.")
    level_db = IntegerField(allow_null=True, help_text="As it is judged.")
    unscreened_db = IntegerField(allow_null=True)
    guide_db = IntegerField(allow_null=True, help_text="The guide's level beside a detailed one, within 200 m.")
    limit_db = IntegerField(allow_null=True)
    excess_db = IntegerField(allow_null=True)
    over = BooleanField()
    verdict = CharField()
    period = CharField(allow_null=True)
    duration_days = IntegerField()
    lafmax_db = IntegerField(source="lafmax_shown_db", allow_null=True)
    lafmax_limit_db = IntegerField(allow_null=True)
    lafmax_verdict = CharField()
    lafmax_is_estimate = BooleanField()
    dominant = CharField(allow_blank=True)
    floor = IntegerField(help_text="The loudest, from 0 at the ground.")
    setback_m = IntegerField(allow_null=True)


class NoiseStepSerializer(Plain):
    term = CharField()
    equation = CharField(allow_blank=True)
    value = FloatField()
    source = CharField(allow_blank=True)  # type: ignore[assignment]


class NoiseBandSerializer(Plain):
    hz = IntegerField()
    power_db = FloatField()
    divergence_db = FloatField()
    air_db = FloatField()
    ground_db = FloatField()
    screening_db = FloatField()
    level_db = FloatField()


class NoiseCutSerializer(Plain):
    start_m = FloatField()
    end_m = FloatField()
    top_m = FloatField()


class NoisePathSerializer(Plain):
    start = ListField(source="source", child=FloatField(), help_text="Easting, northing and height.")
    end = ListField(source="listener", child=FloatField())
    level_db = FloatField(help_text="Of one machine, in the free field.")
    bands = NoiseBandSerializer(many=True)
    ground = ListField(
        source="section.ground", child=ListField(child=FloatField()), help_text="Distance and elevation."
    )
    screens = NoiseCutSerializer(source="section.cuts", many=True)


class NoiseMachineSerializer(Plain):
    name = CharField()
    distance_m = FloatField()
    unscreened_db = FloatField()
    laeq_db = FloatField()
    lafmax_db = FloatField(allow_null=True)
    share_pct = FloatField()
    steps = NoiseStepSerializer(many=True)
    path = NoisePathSerializer(allow_null=True, help_text="By the detailed method.")


class NoiseFloorSerializer(Plain):
    floor = IntegerField()
    height_m = FloatField()
    laeq_db = FloatField()


class NoiseWorkingSerializer(Plain):
    laeq_db = FloatField()
    unscreened_db = FloatField()
    floor = IntegerField()
    crew = CharField(allow_blank=True, help_text="The crew that is judged here.")
    wall = CharField(allow_blank=True, help_text="By the detailed method, the way that the loudest wall faces.")
    machines = NoiseMachineSerializer(many=True)
    floors = NoiseFloorSerializer(many=True)


class NoiseContourSerializer(Plain):
    low_db = FloatField(source="low", allow_null=True)
    high_db = FloatField(source="high", allow_null=True)
    wkt = CharField(source="shape.wkt", help_text="NZTM.")


class NoiseTotalsSerializer(Plain):
    sentence = CharField()
    receivers = IntegerField()
    over = IntegerField()
    over_by_day = IntegerField()
    over_by_night = IntegerField()
    only_together = IntegerField()
    longest_run = IntegerField()
    respite_breached = IntegerField()


class NoiseProgrammeSerializer(Plain):
    project = IntegerField()
    unfinished_run = RunSerializer(allow_null=True, help_text="The newest run, if it is under way or did not succeed.")
    summary = NoiseTotalsSerializer(allow_null=True, help_text="Null until a run is complete.")
    stale = BooleanField()
    stale_reason = CharField(allow_blank=True)
    activities = NoisePredictionSerializer(many=True)


class NoiseExposureSerializer(AtAReceiver):
    verdict = CharField()
    day_db = IntegerField(allow_null=True)
    day_excess_db = IntegerField(allow_null=True)
    night_db = IntegerField(allow_null=True)
    night_excess_db = IntegerField(allow_null=True)
    days_over = IntegerField()
    nights_over = IntegerField()
    longest_run = IntegerField()
    respite_breached_on = DateField(allow_null=True)
    only_together = BooleanField()


class NoiseCalendarSerializer(Plain):
    date = DateField()
    night = BooleanField(help_text="The night that starts on this date.")
    level_db = IntegerField(allow_null=True)
    over = IntegerField()
    respite_breaches = IntegerField()
    activities = ListField(child=IntegerField())
    excess_db = IntegerField(allow_null=True, help_text="Only for one receiver.")
    nights_in_a_row = IntegerField(help_text="Only for one receiver.")


class RowQuery(Plain):
    over = BooleanField(default=False, help_text="Only receivers that are over a limit.")
    q = CharField(default="", allow_blank=True, help_text="Words in the receiver's label.")


class ReceiverQuery(Plain):
    receiver = IntegerField(min_value=1, max_value=2**63 - 1)


class ContourQuery(Plain):
    date = DateField()
    night = BooleanField(default=False, help_text="The night that starts on that date, instead of the day.")


class CalendarQuery(Plain):
    receiver = IntegerField(required=False, min_value=1, max_value=2**63 - 1)


class NoiseCalculationExportSerializer(Plain):
    items = ListField(child=serializers.DictField(), help_text="As for the `construction-noise` calculator.")
    use = serializers.ChoiceField(["residential", "commercial"], default="residential")
    duration_days = FiniteFloatField(default=30, min_value=1, max_value=36_500)
    pdf = BooleanField(default=False, help_text="A PDF instead of an Excel workbook.")
